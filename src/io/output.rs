//! Where bytes go. A file is replaced whole or not at all.

use crate::{Error, Result};
use flate2::{Compression, write::GzEncoder};
use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

/// What a writer writes to: any path, or a stream with a name.
///
/// A path is written atomically, and with gzip if it ends in `.gz`.
pub struct Output<'a> {
    name: String,
    sink: Sink<'a>,
}

enum Sink<'a> {
    Path(PathBuf),
    Stream(Box<dyn Write + 'a>),
}

impl<'a> Output<'a> {
    /// A stream. Its `name` appears in messages.
    pub fn stream(name: &str, stream: impl Write + 'a) -> Self {
        Self { name: name.to_owned(), sink: Sink::Stream(Box::new(stream)) }
    }

    pub(super) fn name(&self) -> &str {
        &self.name
    }

    /// Writes whatever `content` does. If that fails, a file that was there stays as it was.
    pub fn write(self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let result = match self.sink {
            Sink::Stream(mut stream) => buffered(&mut stream, content),
            Sink::Path(path) if self.name.to_lowercase().ends_with(".gz") => {
                replace(&path, |file| {
                    let mut encoder = GzEncoder::new(file, Compression::default());
                    buffered(&mut encoder, content)?;
                    encoder.try_finish()
                })
            }
            Sink::Path(path) => replace(&path, |file| buffered(file, content)),
        };
        result.map_err(|source| Error::Io { file: self.name, source })
    }
}

impl<P: AsRef<Path>> From<P> for Output<'_> {
    fn from(path: P) -> Self {
        let path = path.as_ref();
        Self { name: path.display().to_string(), sink: Sink::Path(path.to_owned()) }
    }
}

fn buffered(
    sink: &mut dyn Write,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut writer = BufWriter::with_capacity(1 << 16, sink);
    content(&mut writer)?;
    writer.flush()
}

/// Writes beside `path`, then renames.
fn replace(path: &Path, content: impl FnOnce(&mut fs::File) -> io::Result<()>) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        // A device or a pipe must be written to, not replaced.
        return content(&mut fs::File::create(path)?);
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut temporary =
        tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    content(temporary.as_file_mut())?;
    if let Some(metadata) = existing {
        temporary.as_file().set_permissions(metadata.permissions())?;
    }
    temporary.as_file().sync_all()?;
    temporary.persist(path).map(drop).map_err(|failure| failure.error)
}
