//! A stream of bytes, and the reasons to refuse one.

use std::io::{self, Read};

pub(super) type Stream<'a> = Box<dyn Read + 'a>;

/// Past the first size, a file may unpack to this many times its own. One gzip cannot reach that.
const FREELY_UNPACKED: u64 = 64 << 20;
const MAX_EXPANSION: u64 = 2000;

/// An error in the file itself, as opposed to one of the system.
pub(super) fn refusal(reason: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::Unsupported, reason.into())
}

pub(super) fn check_expansion(packed: u64, unpacked: u64) -> io::Result<()> {
    if unpacked > FREELY_UNPACKED && unpacked / MAX_EXPANSION > packed {
        let limit = format!("it unpacks to more than the limit of {MAX_EXPANSION} times its size");
        return Err(refusal(format!("{limit}: if you trust it, unpack it first")));
    }
    Ok(())
}

#[cfg(not(feature = "formats"))]
pub(super) fn needs_feature(what: &str) -> String {
    format!("{what} needs a build with the feature formats")
}
