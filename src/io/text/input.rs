//! Where bytes come from, and undoing their compression and encoding.

use super::encoding::Transcoder;
use super::frame::{Cells, Lines};
use super::{Options, foreign};
use crate::io::compression::Compression;
use crate::io::stream::{Stream, check_expansion, refusal};
use encoding_rs::{UTF_16BE, UTF_16LE};
use std::cell::Cell;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// What a [`Reader`](crate::io::Reader) reads: any path, or a stream with a name.
pub struct Input<'a> {
    pub(super) name: String,
    source: Source<'a>,
}

enum Source<'a> {
    Path(PathBuf),
    Stream(Stream<'a>),
    Frame(Lines),
}

impl<'a> Input<'a> {
    /// A stream. Its `name` appears in messages, and its extension is a hint to the format.
    pub fn stream(name: &str, stream: impl Read + 'a) -> Self {
        Self { name: name.to_owned(), source: Source::Stream(Box::new(stream)) }
    }

    pub(in crate::io) fn frame(columns: Vec<(String, Cells)>) -> Self {
        Self { name: "the table".to_owned(), source: Source::Frame(Lines::new(columns)) }
    }

    pub(super) fn is_stream(&self) -> bool {
        matches!(self.source, Source::Stream(_))
    }

    /// The unpacked bytes, as UTF-8 if the encoding is known, without a byte-order mark. A workbook
    /// becomes lines of cells. The `options` learn what the file itself settles.
    pub(super) fn open(self, options: &mut Options) -> io::Result<Stream<'a>> {
        let source: Stream = match self.source {
            Source::Path(path) => Box::new(std::fs::File::open(path)?),
            Source::Stream(stream) => stream,
            Source::Frame(lines) => {
                let encoding = Some(encoding_rs::UTF_8);
                *options = Options {
                    encoding,
                    header: Some(true),
                    has_cells: true,
                    is_frame: true,
                    ..*options
                };
                return Ok(Box::new(lines));
            }
        };
        let packed = Rc::new(Cell::new(0));
        let counter = packed.clone();
        let mut stream = counted(source, move |total| {
            counter.set(total);
            Ok(())
        });
        let mut first = peek(&mut stream, options)?;
        // Web servers sometimes compress a file that already is.
        for _ in 0..2 {
            if let Some(compression) = Compression::of_content(&first) {
                let packed = packed.clone();
                let unpacked = compression.unpack(stream, options.memory_limit)?;
                stream = counted(unpacked, move |total| check_expansion(packed.get(), total));
                first = peek(&mut stream, options)?;
            }
        }
        if let Some(reason) = foreign::binary(&first) {
            return Err(refusal(reason));
        }
        options.has_byte_order_mark =
            matches!(first[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0xef, 0xbb, 0xbf, ..]);
        let encoding = match first[..] {
            #[cfg(feature = "formats")]
            [b'P', b'K', 3, 4, ..] => {
                (options.encoding, options.has_cells) = (Some(encoding_rs::UTF_8), true);
                let (lines, size) = super::workbook::first_sheet(stream, options.memory_limit)?;
                return Ok(counted(lines, move |total| check_expansion(size, total)));
            }
            #[cfg(not(feature = "formats"))]
            [b'P', b'K', 3, 4, ..] => {
                return Err(refusal(crate::io::stream::needs_feature("a zip or xlsx file")));
            }
            [0xff, 0xfe, ..] | [1..=127, 0, 1..=255, 0, ..] => Some(UTF_16LE),
            [0xfe, 0xff, ..] | [0, 1..=127, 0, 1..=255, ..] => Some(UTF_16BE),
            [0xef, 0xbb, 0xbf, ..] => {
                stream.read_exact(&mut [0; 3])?;
                options.encoding = options.encoding.and(Some(encoding_rs::UTF_8));
                return Ok(stream);
            }
            _ => options.encoding,
        };
        options.encoding = encoding;
        Ok(match encoding {
            Some(encoding) => Box::new(Transcoder::new(stream, encoding)),
            None => stream,
        })
    }
}

impl<P: AsRef<Path>> From<P> for Input<'_> {
    fn from(path: P) -> Self {
        let path = path.as_ref();
        Self { name: path.display().to_string(), source: Source::Path(path.to_owned()) }
    }
}

/// Tells `check` the bytes so far after each read.
fn counted<'a>(stream: Stream<'a>, check: impl Fn(u64) -> io::Result<()> + 'a) -> Stream<'a> {
    struct Counted<'a, F>(Stream<'a>, u64, F);
    impl<F: Fn(u64) -> io::Result<()>> Read for Counted<'_, F> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            let count = self.0.read(buffer)?;
            self.1 += count as u64;
            self.2(self.1).map(|()| count)
        }
    }
    Box::new(Counted(stream, 0, check))
}

/// Appends up to `most` bytes, but waits for no more once a line has ended. Returns their number.
pub(super) fn read_lines(
    stream: &mut Stream,
    most: usize,
    buffer: &mut Vec<u8>,
) -> io::Result<usize> {
    let (held, mut piece) = (buffer.len(), [0; 1 << 14]);
    while let room @ 1.. = (held + most - buffer.len()).min(piece.len()) {
        let count = match stream.read(&mut piece[..room]) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            outcome => outcome?,
        };
        buffer.extend(&piece[..count]);
        if count == 0 || piece[..count].contains(&b'\n') {
            break;
        }
    }
    Ok(buffer.len() - held)
}

/// The first bytes, as far as the mark of a tar archive. They stay in the stream.
fn peek(stream: &mut Stream<'_>, options: &Options) -> io::Result<Vec<u8>> {
    const MARKS: usize = 264;
    let mut first = Vec::new();
    read_lines(stream, MARKS, &mut first)?;
    if !options.is_stream || !first.is_ascii() || first.contains(&0) {
        stream.take((MARKS - first.len()) as u64).read_to_end(&mut first)?;
    }
    let rest = std::mem::replace(stream, Box::new(io::empty()));
    *stream = Box::new(Cursor::new(first.clone()).chain(rest));
    Ok(first)
}
