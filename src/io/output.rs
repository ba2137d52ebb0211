//! Where bytes go. A file is replaced whole or not at all.

use super::compression::Compression;
use crate::{Error, Result};
use std::fs;
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

/// What a writer writes to: any path, or a stream with a name.
///
/// A file is replaced atomically, and compressed if its name ends in `.gz`, `.xz` or `.bz2`. A device,
/// a pipe or the target of a link is written to.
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
    ///
    /// # Errors
    ///
    /// If the output cannot be written, or `content` fails.
    pub fn write(self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let result = match self.sink {
            Sink::Stream(mut stream) => buffered(&mut stream, content),
            Sink::Path(path) => {
                replace(&path, |file| match Compression::of_name(&self.name.to_lowercase()) {
                    Some((compression, _)) => {
                        compression.pack(file, |packed| buffered(packed, content))
                    }
                    None => buffered(file, content),
                })
            }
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
    if let Some(mut stream) = existing.as_ref().and_then(standard_stream) {
        return content(&mut stream);
    }
    let (path, is_descriptor) = follow_links(path)?;
    if is_descriptor || existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return content(&mut fs::File::options().append(true).open(path)?);
    }
    let folder = folder_of(&path);
    let create =
        |name: &Path| fs::File::options().read(true).write(true).create_new(true).open(name);
    let (mut file, name) = match nameless::create(folder) {
        Some(file) => (file, None),
        None => {
            let (file, name) = tempfile::Builder::new().make_in(folder, create)?.into_parts();
            (file, Some(name))
        }
    };
    content(&mut file)?;
    if existing.as_ref().is_some_and(has_other_names) {
        // A rename would leave them with the old content.
        file.rewind()?;
        return io::copy(&mut file, &mut fs::File::create(path)?).map(drop);
    }
    if let Some(metadata) = existing {
        file.set_permissions(metadata.permissions())?;
    }
    file.sync_all()?;
    let link = || tempfile::Builder::new().make_in(folder, |name| nameless::link(&file, name));
    let name = name.map_or_else(|| link().map(|linked| linked.into_temp_path()), Ok)?;
    name.persist(path).map_err(|failure| failure.error)
}

/// A file that gets its name only when it is whole, so that no signal can leave half of it behind.
#[cfg(target_os = "linux")]
mod nameless {
    use rustix::fs::{AtFlags, CWD, Mode, OFlags};
    use std::os::fd::AsRawFd;
    use std::{fs::File, io, path::Path};

    pub fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666)).ok()?);
        Path::new(&handle(&file)).exists().then_some(file)
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn handle(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use std::{fs::File, io, path::Path};

    pub fn create(_: &Path) -> Option<File> {
        None
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Where symbolic links lead, though nothing may be there yet, and whether that is one of the
/// process's open files, such as `/dev/fd/3`.
fn follow_links(path: &Path) -> io::Result<(PathBuf, bool)> {
    let mut path = path.to_owned();
    for _ in 0..40 {
        let folder = fs::canonicalize(folder_of(&path))?;
        if folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd") {
            return Ok((path, true));
        }
        match fs::read_link(&path) {
            Ok(target) => path = folder.join(target),
            Err(_) => return Ok((path, false)),
        }
    }
    Err(io::Error::other("its symbolic links go in a circle"))
}

/// Standard output or error, if that is this file. Opening it again would lose its place.
#[cfg(unix)]
fn standard_stream(file: &fs::Metadata) -> Option<fs::File> {
    use std::os::{fd::AsFd, unix::fs::MetadataExt};
    let streams =
        [io::stdout().as_fd().try_clone_to_owned(), io::stderr().as_fd().try_clone_to_owned()];
    let is_same = |stream: &fs::File| {
        stream.metadata().is_ok_and(|own| (own.dev(), own.ino()) == (file.dev(), file.ino()))
    };
    streams.into_iter().flatten().map(fs::File::from).find(is_same)
}

#[cfg(unix)]
fn has_other_names(file: &fs::Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(file) > 1
}

#[cfg(not(unix))]
fn standard_stream(_: &fs::Metadata) -> Option<fs::File> {
    None
}

#[cfg(not(unix))]
fn has_other_names(_: &fs::Metadata) -> bool {
    false
}
