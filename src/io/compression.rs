//! gzip, xz and bzip2, in both directions.

use super::stream::{Stream, refusal};
#[cfg(feature = "formats")]
use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;
use std::io::{self, BufRead, BufReader, Read, Write};

#[derive(Clone, Copy)]
pub(super) enum Compression {
    Gzip,
    Xz,
    Bzip2,
}

const EXTENSIONS: [(&str, Compression); 3] =
    [(".gz", Compression::Gzip), (".xz", Compression::Xz), (".bz2", Compression::Bzip2)];

impl Compression {
    pub fn of_content(start: &[u8]) -> Option<Self> {
        match start {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [0xfd, b'7', b'z', b'X', b'Z', ..] => Some(Self::Xz),
            [b'B', b'Z', b'h', _, b'1', b'A', ..] | [b'B', b'Z', b'h', _, 0x17, b'r', ..] => {
                Some(Self::Bzip2)
            }
            _ => None,
        }
    }

    /// The compression that a name in lower case ends in, and the name before it.
    pub fn of_name(name: &str) -> Option<(Self, &str)> {
        EXTENSIONS.iter().find_map(|&(ending, kind)| Some((kind, name.strip_suffix(ending)?)))
    }

    fn name(self) -> &'static str {
        ["gzip", "xz", "bzip2"][self as usize]
    }

    #[cfg_attr(not(feature = "formats"), allow(unused_variables))]
    pub fn unpack<'a>(self, stream: Stream<'a>, memory_limit: u64) -> io::Result<Stream<'a>> {
        let packed = BufReader::with_capacity(1 << 15, stream);
        let stream: Stream = match self {
            Self::Gzip => Members::of(packed, GzDecoder::new, GzDecoder::into_inner),
            #[cfg(feature = "formats")]
            Self::Xz => {
                // The usual dictionaries, of up to 64 MiB, are allowed under any limit.
                let kibibytes = (memory_limit >> 10).clamp(1 << 17, u32::MAX.into()) as u32;
                Box::new(lzma_rust2::XzReader::new_mem_limit(packed, true, kibibytes))
            }
            #[cfg(feature = "formats")]
            Self::Bzip2 => Members::of(packed, BzDecoder::new, BzDecoder::into_inner),
            #[cfg(not(feature = "formats"))]
            _ => return Err(refusal(super::stream::needs_feature(self.name()))),
        };
        Ok(Box::new(Named(self, stream)))
    }

    pub fn pack(
        self,
        sink: &mut dyn Write,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        fn fill<W: Write>(
            mut sink: W,
            content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
        ) -> io::Result<W> {
            content(&mut sink).map(|()| sink)
        }
        match self {
            Self::Gzip => {
                fill(flate2::write::GzEncoder::new(sink, Default::default()), content)?.finish()
            }
            #[cfg(feature = "formats")]
            Self::Xz => {
                fill(lzma_rust2::XzWriter::new(sink, Default::default())?, content)?.finish()
            }
            #[cfg(feature = "formats")]
            Self::Bzip2 => {
                fill(bzip2::write::BzEncoder::new(sink, Default::default()), content)?.finish()
            }
            #[cfg(not(feature = "formats"))]
            _ => Err(refusal(super::stream::needs_feature(self.name()))),
        }
        .map(drop)
    }
}

/// Says which compression a fault is in.
struct Named<'a>(Compression, Stream<'a>);

impl Read for Named<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.read(buffer).map_err(|error| match error.kind() {
            io::ErrorKind::Unsupported | io::ErrorKind::Interrupted => error,
            _ if error.raw_os_error().is_some() => error,
            _ => refusal(format!("the {} stream is cut short or damaged ({error})", self.0.name())),
        })
    }
}

type Packed<'a> = BufReader<Stream<'a>>;

/// The members of a packed file one after another. Tapes and archivers pad them with zeros.
struct Members<'a, D> {
    current: Option<D>,
    open: fn(Packed<'a>) -> D,
    close: fn(D) -> Packed<'a>,
}

impl<'a, D: Read + 'a> Members<'a, D> {
    fn of(packed: Packed<'a>, open: fn(Packed<'a>) -> D, close: fn(D) -> Packed<'a>) -> Stream<'a> {
        Box::new(Self { current: Some(open(packed)), open, close })
    }
}

impl<D: Read> Read for Members<'_, D> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = self.current.as_mut().filter(|_| !buffer.is_empty()) {
            if let count @ 1.. = member.read(buffer)? {
                return Ok(count);
            }
            let Some(mut rest) = self.current.take().map(self.close) else { break };
            while let zeros @ 1.. = rest.fill_buf()?.iter().take_while(|&&byte| byte == 0).count() {
                rest.consume(zeros);
            }
            self.current = (!rest.fill_buf()?.is_empty()).then(|| (self.open)(rest));
        }
        Ok(0)
    }
}
