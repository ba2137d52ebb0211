//! The signals that end a search, and input that stops waiting when one comes.

use qualex::CancelHandle;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;
use std::io::{self, Cursor, Read};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

/// The exit status that shells give to a program ended by Ctrl-C.
const INTERRUPTED: i32 = 130;

/// A pipe looks for a signal this often, which is sooner than a person notices.
const POLL_PERIOD: Duration = Duration::from_millis(20);

/// A pipe holds this many bytes on Linux, so one read seldom gets more.
const CHUNK: usize = 1 << 16;

static IS_SIGNALLED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// Ctrl-C, SIGTERM or the limit on CPU time cancels the returned handle, and a second Ctrl-C ends
/// the program at once. A second SIGTERM does not, since `timeout` sends two. SIGHUP is left alone
/// for `nohup`'s sake.
pub fn cancel_on_interrupt() -> CancelHandle {
    // Without a handler, a signal still ends the program.
    let _ = flag::register_conditional_shutdown(SIGINT, INTERRUPTED, IS_SIGNALLED.clone());
    for signal in [
        SIGINT,
        SIGTERM,
        #[cfg(unix)]
        signal_hook::consts::SIGXCPU,
    ] {
        let _ = flag::register(signal, IS_SIGNALLED.clone());
    }
    IS_SIGNALLED.clone().into()
}

/// Makes a write past the limit on the size of files fail as on a full disk. Its signal would end
/// the program, and lose the answer.
pub fn survive_file_size_limit() {
    #[cfg(unix)]
    let _ = flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
}

/// A source that can keep its reader waiting for ever. A thread of its own reads it, so that a
/// signal can end the wait with an error.
pub struct Pipe {
    chunks: Receiver<io::Result<Vec<u8>>>,
    current: Cursor<Vec<u8>>,
}

impl Pipe {
    pub fn new<R: Read>(open: impl FnOnce() -> io::Result<R> + Send + 'static) -> io::Result<Self> {
        let (sender, chunks) = sync_channel(2);
        std::thread::Builder::new().spawn(move || {
            let copied = open().and_then(|mut source| {
                let mut buffer = vec![0; CHUNK];
                loop {
                    match source.read(&mut buffer) {
                        Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                        Ok(count @ 1..) if sender.send(Ok(buffer[..count].to_vec())).is_ok() => {}
                        outcome => return outcome,
                    }
                }
            });
            copied.err().map(|error| sender.send(Err(error)))
        })?;
        Ok(Self { chunks, current: Cursor::default() })
    }
}

impl Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.current.position() == self.current.get_ref().len() as u64 {
            match self.chunks.recv_timeout(POLL_PERIOD) {
                Ok(chunk) => self.current = Cursor::new(chunk?),
                Err(RecvTimeoutError::Disconnected) => break,
                Err(RecvTimeoutError::Timeout) if IS_SIGNALLED.load(Relaxed) => {
                    return Err(io::Error::other("interrupted"));
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
        self.current.read(buffer)
    }
}
