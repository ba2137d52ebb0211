//! The text layer under every reader: lines, their numbers, errors and warnings.

pub(super) mod dict;
pub(super) mod encoding;
pub(super) mod fields;
pub(super) mod foreign;
pub(super) mod frame;
pub(super) mod input;
#[cfg(feature = "serde")]
pub(super) mod json;
pub(super) mod number;
pub(super) mod roles;
pub(super) mod selection;
pub(super) mod table;
pub(super) mod warning;
#[cfg(feature = "formats")]
mod workbook;

use super::stream::Stream;
use crate::remedy::{Choice, Remedy};
use crate::{CancelHandle, DEFAULT_MEMORY_LIMIT, Error, Result, memory};
use encoding_rs::{Encoding, WINDOWS_1252};
use fields::Delimiter;
use input::Input;
use std::io::{ErrorKind, Read};
use std::ops::Range;
use warning::{Oddity, Warning};

/// The longest line that a text file may have: 64 MiB.
pub const MAX_LINE_BYTES: usize = 64 << 20;

/// The most blank space in a row. It takes no memory, so nothing else would stop a bomb of it soon.
const MAX_BLANK_BYTES: usize = 128 << 20;

/// The comments that are kept, and their greatest length.
const KEPT_COMMENTS: usize = 1000;

/// The first read, which is what detection sees, and each later one.
const CHUNK: usize = 1 << 17;

/// Enough for a title, a header and the first rows, if each ends in CR and LF.
const LINE_ENDS_AHEAD: usize = 12;

#[derive(Clone, Copy, Debug)]
pub(in crate::io) struct Options {
    pub header: Option<bool>,
    pub comments: Option<bool>,
    pub decimal_comma: Option<bool>,
    pub encoding: Option<&'static Encoding>,
    pub memory_limit: u64,
    /// Whether the lines are the rows of a workbook or a frame.
    pub has_cells: bool,
    /// Whether the cells come from a table in memory, whose first row is always its headings.
    pub is_frame: bool,
    pub has_byte_order_mark: bool,
    /// Whether a name in quotes may go on in the next line.
    pub has_long_names: bool,
    /// The delimiter of a table in which any cell may do so.
    pub long_cells: Option<u8>,
    /// Whether each line stands alone, so that it is wanted as soon as it comes, and there may be any
    /// number of them.
    pub is_stream: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            header: None,
            comments: None,
            decimal_comma: None,
            encoding: None,
            memory_limit: DEFAULT_MEMORY_LIMIT,
            has_cells: false,
            is_frame: false,
            has_byte_order_mark: false,
            has_long_names: false,
            long_cells: None,
            is_stream: false,
        }
    }
}

/// A file, streamed a line at a time.
pub(in crate::io) struct Text<'a> {
    pub name: String,
    pub options: Options,
    pub warnings: Vec<Warning>,
    /// What each column of a table was read as.
    pub columns: Vec<roles::Column>,
    /// If it is wanted, the current row as it was before it was split, with its line end.
    pub kept_line: Option<Vec<u8>>,
    pub delimiter: Delimiter,
    /// The number of the current line.
    pub line_number: u64,
    /// Whether the current line has a line end. Without one it may have been cut short.
    pub is_terminated: bool,
    /// Whether a number has shown that the file uses decimal commas.
    pub has_decimal_commas: bool,
    /// Whether it comes from another program, and not from a path.
    pub is_pipe: bool,
    /// The first comments that were skipped, each with the number of its line.
    pub comments: Vec<(u64, Vec<u8>)>,
    /// Ends the reading with an error.
    pub cancel: Option<CancelHandle>,
    /// `None` once it has been read to its end.
    stream: Option<Stream<'a>>,
    buffer: Vec<u8>,
    unread: usize,
    total: u64,
    blank: usize,
    line: Range<usize>,
    fields: Vec<Range<usize>>,
}

impl<'a> Text<'a> {
    pub fn open(input: Input<'a>, options: Options) -> Result<Self> {
        let mut text = Self::from_bytes(&input.name, Vec::new(), options);
        text.is_pipe = input.is_stream();
        text.stream = Some(input.open(&mut text.options).map_err(|error| text.failure(error))?);
        text.refill()?;
        Ok(text)
    }

    pub fn from_bytes(name: &str, buffer: Vec<u8>, options: Options) -> Self {
        Self {
            name: name.to_owned(),
            options,
            warnings: Vec::new(),
            columns: Vec::new(),
            kept_line: None,
            delimiter: Delimiter::Loose,
            line_number: 0,
            is_terminated: true,
            has_decimal_commas: false,
            is_pipe: false,
            cancel: None,
            stream: None,
            buffer,
            unread: 0,
            total: 0,
            blank: 0,
            comments: Vec::new(),
            line: 0..0,
            fields: Vec::new(),
        }
    }

    /// The bytes that are in memory and not yet read.
    pub fn ahead(&self) -> &[u8] {
        &self.buffer[self.unread..]
    }

    /// Whether those are all the rest of the file.
    pub fn is_whole(&self) -> bool {
        self.stream.is_none()
    }

    /// A copy of the lines that are in memory, to look ahead in.
    pub fn preview(&self) -> Text<'static> {
        let cut = memchr::memrchr2(b'\n', b'\r', self.ahead()).filter(|_| !self.is_whole());
        let lines = &self.ahead()[..cut.map_or(self.ahead().len(), |end| end + 1)];
        Text {
            delimiter: self.delimiter,
            ..Text::from_bytes(&self.name, lines.to_vec(), self.options)
        }
    }

    /// Moves to the next line, whatever ends it: LF, CR, CRLF, or CRLF converted twice.
    #[inline]
    pub fn next_line(&mut self) -> Result<bool> {
        let end = loop {
            let mut end = fields::line_end(self.ahead());
            if self.options.has_long_names {
                end = fields::end_of_long_name(self.ahead(), end);
            } else if let Some(delimiter) = self.options.long_cells {
                end = fields::end_of_long_cells(self.ahead(), delimiter);
            }
            let has_ended = self.options.is_stream && self.ahead().get(end) == Some(&b'\n');
            if end + 2 < self.ahead().len() || self.is_whole() || has_ended {
                break end;
            }
            if end > MAX_LINE_BYTES {
                self.line_number += 1;
                return Err(self.error("the line is longer than the limit of 64 MiB"));
            }
            self.refill()?;
        };
        let ending = match self.ahead()[end..] {
            [] if end == 0 => return Ok(false),
            [] => 0,
            [b'\r', b'\n', ..] => 2,
            [b'\r', b'\r', b'\n', ..] => 3,
            _ => 1,
        };
        self.line = self.unread..self.unread + end;
        self.unread += end + ending;
        self.line_number += 1;
        if self.options.long_cells.is_some() {
            self.line_number += memchr::memchr_iter(b'\n', self.line()).count() as u64;
        }
        self.is_terminated = ending > 0;
        Ok(true)
    }

    /// The current line as it stands.
    #[inline]
    pub fn line(&self) -> &[u8] {
        &self.buffer[self.line.clone()]
    }

    /// Cuts the current line into fields. Empty ones at its end are left out.
    #[inline]
    pub fn split(&mut self) -> Result<()> {
        let line = &mut self.buffer[self.line.clone()];
        if self.options.has_cells {
            fields::split_cells(line, self.delimiter, &mut self.fields);
            return Ok(());
        }
        let split =
            fields::split(line, self.delimiter, &mut self.fields, self.options.memory_limit);
        split.map_err(|error| self.locate(error))
    }

    #[inline]
    pub fn is_comment(&self, delimiter: Delimiter) -> bool {
        fields::is_comment(self.line(), delimiter) && self.options.comments != Some(false)
    }

    /// Moves to the next line that has a field and is no comment, and splits it.
    #[inline]
    pub fn next_row(&mut self) -> Result<bool> {
        while self.next_line()? {
            if !self.is_comment(self.delimiter) {
                if let Some(kept) = &mut self.kept_line {
                    self.buffer[self.line.start..self.unread].clone_into(kept);
                }
                self.split()?;
                if self.width() > 0 {
                    return Ok(true);
                }
            } else if self.comments.len().max(self.line.len()) < KEPT_COMMENTS {
                self.comments.push((self.line_number, self.line().to_vec()));
            }
        }
        self.fields.clear();
        Ok(false)
    }

    /// Moves to the first row that begins with a number, past any title.
    pub fn first_numeric_row(&mut self, expected: &str) -> Result<()> {
        while self.next_row()? {
            if self.is_number(0) {
                return Ok(());
            }
            self.warn(TITLES);
        }
        Err(self.file_error(format!("there is no {expected}")))
    }

    /// The number of fields in the current row.
    #[inline]
    pub fn width(&self) -> usize {
        self.fields.len()
    }

    /// A field of the current row; past the last, an empty one.
    #[inline]
    pub fn field(&self, column: usize) -> &[u8] {
        self.fields.get(column).map_or(&[], |field| &self.line()[field.clone()])
    }

    /// Whether the current row may have had empty cells at its end. Only a separator or a workbook can
    /// show that.
    pub fn may_end_in_empty_cells(&self) -> bool {
        let last = self.line().last();
        self.options.has_cells || last.is_some_and(|&last| self.delimiter == Delimiter::Byte(last))
    }

    /// Whether a workbook holds the field as a number, which has no decimal mark to settle.
    fn is_number_cell(&self, column: usize) -> bool {
        let is_marked = |field: &Range<usize>| self.line()[field.start - 1] == fields::NUMBER_CELL;
        self.options.has_cells && self.fields.get(column).is_some_and(is_marked)
    }

    pub fn field_is(&self, column: usize, word: &str) -> bool {
        self.field(column).eq_ignore_ascii_case(word.as_bytes())
    }

    /// Bytes as a name: UTF-8, or failing that and any known encoding the commonest code page.
    pub fn decode(&mut self, bytes: &[u8]) -> Result<String> {
        match (str::from_utf8(bytes), self.options.encoding) {
            #[cfg(not(feature = "formats"))]
            (Ok(name), _) if name.contains(|c| ('\u{300}'..'\u{370}').contains(&c)) => {
                self.warn_of(
                    "names with separate accents, which only the feature formats joins",
                    1,
                );
                Ok(name.to_owned())
            }
            (Ok(name), _) => Ok(name.to_owned()),
            (Err(fault), Some(encoding)) => {
                let at = fault.valid_up_to();
                let near = String::from_utf8_lossy(
                    &bytes[at.saturating_sub(20)..bytes.len().min(at + 20)],
                );
                let cause = format!("{near:?} has bytes that are not {}", encoding.name());
                Err(self.file_error(cause).settled_by(OTHER_ENCODING))
            }
            (Err(_), None) => {
                self.warn_of(
                    Oddity("names that are not UTF-8 were read as windows-1252", OTHER_ENCODING),
                    1,
                );
                Ok(WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned())
            }
        }
    }

    /// Reads ahead as far as it would have for a file that is no stream.
    pub fn end_streaming(&mut self) -> Result<()> {
        self.options.is_stream = false;
        self.refill()
    }

    /// Reads on until a few whole lines are in memory, however long those of a matrix are.
    pub fn look_ahead(&mut self) -> Result<()> {
        let lines = |text: &Self| {
            memchr::memchr2_iter(b'\n', b'\r', text.ahead()).take(LINE_ENDS_AHEAD).count()
        };
        while !self.is_whole()
            && lines(self) < LINE_ENDS_AHEAD
            && self.ahead().len() < MAX_LINE_BYTES / 4
        {
            self.refill()?;
        }
        Ok(())
    }

    /// Reads all the rest into memory, with room for a copy of it.
    pub fn load(&mut self) -> Result<()> {
        let mut held = memory::Ledger::default();
        while !self.is_whole() {
            let before = self.total;
            self.refill()?;
            let bytes = 2 * (self.total - before) as usize;
            held.charge(bytes, self.options.memory_limit.saturating_mul(2), || "the file".into())?;
        }
        Ok(())
    }

    /// All the rest, for a format that is not made of lines.
    pub fn take_rest(&mut self) -> Result<Vec<u8>> {
        self.load()?;
        self.buffer.drain(..std::mem::take(&mut self.unread));
        (self.line, self.line_number) = (0..0, self.line_number + 1);
        Ok(std::mem::take(&mut self.buffer))
    }

    /// Counts the lines in a piece of what was taken.
    pub fn pass_over(&mut self, piece: &[u8]) {
        self.line_number += piece.iter().filter(|&&byte| byte == b'\n').count() as u64;
    }

    /// The next `count` raw bytes, or fewer at the end of the file.
    pub fn bytes(&mut self, count: usize) -> Result<&[u8]> {
        while self.ahead().len() < count && !self.is_whole() {
            self.refill()?;
        }
        let start = self.unread;
        self.unread += count.min(self.ahead().len());
        Ok(&self.buffer[start..self.unread])
    }

    /// Counts an oddity of the current line.
    #[cold]
    pub fn warn(&mut self, oddity: impl Into<Oddity>) {
        self.record(oddity.into(), 1, Some(self.line_number).filter(|&line| line > 0));
    }

    #[inline]
    pub fn warn_if(&mut self, is_odd: bool, oddity: impl Into<Oddity>) {
        if is_odd {
            self.warn(oddity);
        }
    }

    /// Counts oddities of the file as a whole.
    pub fn warn_of(&mut self, oddity: impl Into<Oddity>, count: usize) {
        if count > 0 {
            self.record(oddity.into(), count, None);
        }
    }

    /// Checks the entries that a header promised against those found. Too few, in a file that
    /// stops in the middle of a line, are the mark of a broken download.
    pub fn check_count(&mut self, promised: usize, found: usize) -> Result<()> {
        if found < promised && !self.is_terminated && 2 * found != promised {
            return Err(self.error(format!(
                "the file is cut short: it ends after {found} of {promised} entries"
            )));
        }
        self.warn_of(
            "fewer entries than the header promises; missing",
            promised.saturating_sub(found),
        );
        self.warn_of(
            "more entries than the header promises; extra",
            found.saturating_sub(promised),
        );
        Ok(())
    }

    /// An error at the current line.
    #[cold]
    pub fn error(&self, message: impl Into<String>) -> Error {
        self.error_at(Some(self.line_number).filter(|&line| line > 0), message)
    }

    pub fn file_error(&self, message: impl Into<String>) -> Error {
        self.error_at(None, message)
    }

    pub fn error_at(&self, line: Option<u64>, message: impl Into<String>) -> Error {
        Error::Parse {
            file: self.name.clone(),
            line,
            message: message.into(),
            remedies: Vec::new(),
        }
    }

    /// Gives an error from the rest of the library this file's name and the current line.
    pub fn locate(&self, error: Error) -> Error {
        match error {
            Error::Parse { .. } | Error::Io { .. } | Error::Cancelled => error,
            other => self.error(other.to_string()),
        }
    }

    fn record(&mut self, oddity: Oddity, count: usize, line: Option<u64>) {
        match self.warnings.iter_mut().find(|warning| warning.oddity == oddity) {
            Some(warning) => warning.count += count,
            None => self.warnings.push(Warning::new(&self.name, oddity, count, line)),
        }
    }

    /// Reads at least as much again as is held, so that a long line is searched only a few times.
    #[cold]
    fn refill(&mut self) -> Result<()> {
        if self.cancel.as_ref().is_some_and(CancelHandle::is_cancelled) {
            return Err(Error::Cancelled);
        }
        self.buffer.drain(..std::mem::take(&mut self.unread));
        self.line = 0..0;
        let (held, limit) = (self.buffer.len(), self.options.memory_limit);
        let wanted = held.clamp(CHUNK, MAX_LINE_BYTES / 4);
        memory::check((held + wanted) as f64, u64::MAX, || "a line".to_owned())?;
        self.buffer.reserve_exact(wanted);
        let Some(stream) = &mut self.stream else { return Ok(()) };
        let read = match self.options.is_stream {
            true => input::read_lines(stream, wanted, &mut self.buffer),
            false => stream.take(wanted as u64).read_to_end(&mut self.buffer),
        };
        let read = read.map_err(|error| self.failure(error))?;
        self.total += read as u64;
        if self.total > limit && !self.options.is_stream && !self.options.is_frame {
            return Err(self.file_error(format!(
                "unpacked, it is larger than the memory limit of {limit} bytes"
            )));
        }
        let is_blank = self.buffer[held..].iter().all(u8::is_ascii_whitespace);
        self.blank = if is_blank { self.blank + read } else { 0 };
        if self.blank > MAX_BLANK_BYTES {
            return Err(
                self.file_error("it has more blank space in a row than the limit of 128 MiB")
            );
        }
        if read < wanted && (read == 0 || !self.options.is_stream) {
            self.stream = None;
        }
        Ok(())
    }

    fn failure(&self, source: std::io::Error) -> Error {
        match source.kind() {
            ErrorKind::Unsupported => self.file_error(source.to_string()),
            _ => Error::Io { file: self.name.clone(), source },
        }
    }
}

const OTHER_ENCODING: &[Remedy] = &[Remedy(Choice::Encoding, "NAME", "names another")];

pub(in crate::io) const COMMENT_OR_NAME: &[Remedy] =
    &[Remedy(Choice::Comments, "yes", "skips it"), Remedy(Choice::Comments, "no", "reads it")];

pub(in crate::io) const TITLES: &str = "lines above the data skipped as a title or header";
pub(in crate::io) const LOOPS: &str = "loops ignored";
pub(in crate::io) const DIAGONAL: &str = "entries on the diagonal ignored, as they are not loops";
pub(in crate::io) const EXTRA_COLUMNS: &str =
    "lines whose extra columns (edge weights?) were ignored";
