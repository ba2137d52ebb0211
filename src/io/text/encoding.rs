//! Turning any encoding into UTF-8, without hiding what was malformed.

use crate::io::stream::Stream;
use encoding_rs::{Decoder, DecoderResult, Encoding};
use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Cursor, Read};

/// Stands for a malformed sequence. It is not UTF-8, so a name that has it is refused, while a
/// comment that has it does no harm.
const MALFORMED: u8 = 0xff;

pub(super) struct Transcoder<'a> {
    source: BufReader<Stream<'a>>,
    /// `None` once the source has ended.
    decoder: Option<Decoder>,
    output: Cursor<Vec<u8>>,
}

impl<'a> Transcoder<'a> {
    pub fn new(source: Stream<'a>, encoding: &'static Encoding) -> Self {
        let decoder = Some(encoding.new_decoder_with_bom_removal());
        Self { source: BufReader::new(source), decoder, output: Cursor::default() }
    }
}

impl Read for Transcoder<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.output.read(buffer)?;
            let Some(decoder) = self.decoder.as_mut().filter(|_| count == 0 && !buffer.is_empty())
            else {
                return Ok(count);
            };
            let input = self.source.fill_buf()?;
            let (is_last, output) = (input.is_empty(), self.output.get_mut());
            output.resize(1 << 12, 0);
            let (result, read, written) =
                decoder.decode_to_utf8_without_replacement(input, output, is_last);
            output.truncate(written);
            match result {
                DecoderResult::Malformed(..) => output.push(MALFORMED),
                DecoderResult::InputEmpty if is_last => self.decoder = None,
                _ => {}
            }
            self.source.consume(read);
            self.output.set_position(0);
        }
    }
}

/// The spelling by which names are compared: an accent may be part of its letter, or follow it.
pub(in crate::io) fn composed(name: &str) -> Cow<'_, str> {
    #[cfg(feature = "formats")]
    if !unicode_normalization::is_nfc(name) {
        return unicode_normalization::UnicodeNormalization::nfc(name).collect();
    }
    name.into()
}
