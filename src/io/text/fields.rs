//! Cutting a line into fields.

use crate::{Error, Result, memory};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::io) enum Delimiter {
    /// For numbers: blanks, semicolons, and commas that are not inside a number.
    Loose,
    /// For names: runs of spaces and tabs.
    Blanks,
    /// As in CSV: every one counts, and fields may be empty.
    Byte(u8),
}

/// In the lines that a workbook becomes, one of these begins each cell. No text can hold them.
pub(super) const NUMBER_CELL: u8 = 0x1e;
pub(super) const TEXT_CELL: u8 = 0x1f;

/// The text with a space for each character that would end its cell.
pub(super) fn one_cell(text: &str) -> String {
    text.replace(['\r', '\n', NUMBER_CELL.into(), TEXT_CELL.into()], " ")
}

/// What stands for a formula that was saved without its value, as openpyxl saves one.
pub(super) const NOT_COMPUTED: &str = "#FORMULA-WITHOUT-VALUE!";

/// What a spreadsheet shows in place of a value that it could not compute.
const CELL_ERRORS: [&str; 10] = [
    NOT_COMPUTED,
    "#N/A",
    "#DIV/0!",
    "#REF!",
    "#VALUE!",
    "#NAME?",
    "#NUM!",
    "#NULL!",
    "#SPILL!",
    "#CALC!",
];

pub(in crate::io) fn is_cell_error(field: &[u8]) -> bool {
    CELL_ERRORS.iter().any(|mark| field == mark.as_bytes())
}

/// The place of the first CR or LF, or the length. Most lines are too short for `memchr` to pay.
#[inline]
pub(in crate::io) fn line_end(bytes: &[u8]) -> usize {
    const ONES: u64 = u64::MAX / 255;
    for (index, word) in bytes.as_chunks::<8>().0.iter().take(3).enumerate() {
        let zero_bytes = |word: u64| word.wrapping_sub(ONES) & !word & (ONES << 7);
        let word = u64::from_le_bytes(*word);
        let found = zero_bytes(word ^ (ONES * 10)) | zero_bytes(word ^ (ONES * 13));
        if found != 0 {
            return 8 * index + found.trailing_zeros() as usize / 8;
        }
    }
    memchr::memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len())
}

/// The end of a line like `v "a name`, which is past the closing quote; for any other line, `end`.
#[cold]
pub(super) fn end_of_long_name(bytes: &[u8], end: usize) -> usize {
    if !bytes.strip_prefix(b"v ").unwrap_or(bytes).starts_with(b"\"") {
        return end;
    }
    let (mut stop, mut is_open) = (0, false);
    loop {
        let next = stop + line_end(&bytes[stop..]);
        is_open ^= memchr::memchr_iter(b'"', &bytes[stop..next]).count() % 2 == 1;
        match (is_open, next < bytes.len()) {
            (false, _) => return next,
            (true, true) => stop = next + 1,
            (true, false) => return end,
        }
    }
}

/// The end of a row of CSV, which is past any line breaks inside its quoted cells.
#[cold]
pub(super) fn end_of_long_cells(bytes: &[u8], delimiter: u8) -> usize {
    let (mut is_open, mut closed_at) = (false, None);
    for at in memchr::memchr3_iter(b'"', b'\n', b'\r', bytes) {
        let before = at.checked_sub(1);
        match bytes[at] {
            b'"' if is_open => (is_open, closed_at) = (false, Some(at)),
            // A quote opens only at the start of a cell, or as the second of a doubled one.
            b'"' => is_open = before.is_none_or(|it| bytes[it] == delimiter) || before == closed_at,
            _ if !is_open => return at,
            _ => {}
        }
    }
    bytes.len()
}

/// In a table, a name may begin with `#` or `%`, so a comment needs a blank after it or no delimiter.
#[inline]
pub(in crate::io) fn is_comment(line: &[u8], delimiter: Delimiter) -> bool {
    match (line.trim_ascii_start(), delimiter) {
        (rest @ [b'#', ..], _)
            if rest.split(|byte| b" \t,;".contains(byte)).take(1).any(is_cell_error) =>
        {
            false
        }
        ([b'#' | b'%', next, rest @ ..], Delimiter::Byte(byte)) => {
            next.is_ascii_whitespace() || !rest.contains(&byte)
        }
        // Text that is pasted from Markdown comes between fences.
        ([b'#' | b'%' | 0x1a, ..] | [b'`', b'`', b'`', ..], _) => true,
        _ => false,
    }
}

/// Finds the fields of `line`. Quoted ones are unescaped in place.
#[inline]
pub(in crate::io) fn split(
    line: &mut [u8],
    delimiter: Delimiter,
    fields: &mut Vec<Range<usize>>,
    limit: u64,
) -> Result<()> {
    fields.clear();
    let commas_in_numbers =
        delimiter == Delimiter::Loose && line.contains(&b',') && has_other_separator(line);
    let separates = |line: &[u8], at: usize| match (delimiter, line[at]) {
        (Delimiter::Byte(byte), found) => found == byte,
        (Delimiter::Loose, b',') => !(commas_in_numbers && is_between_digits(line, at)),
        (Delimiter::Loose, b';') | (_, b' ' | b'\t') => true,
        _ => false,
    };
    let keeps_empty = matches!(delimiter, Delimiter::Byte(_));
    let mut at = 0;
    while at < line.len() {
        while at < line.len()
            && blank_length(&line[at..]) > 0
            && !(keeps_empty && separates(line, at))
        {
            at += blank_length(&line[at..]);
        }
        let mut field = at..at;
        let quoted = line.get(at) == Some(&b'"');
        if quoted {
            (field.end, at) = unquote(line, at)?;
        }
        let rest = at;
        if !quoted && delimiter != Delimiter::Loose && line.get(at) == Some(&b'(') {
            at += tuple_length(&line[at..]);
        } else if !quoted && line.get(at) == Some(&b'{') && !fields.is_empty() {
            at += dict_length(&line[at..]);
        }
        while at < line.len() && !separates(line, at) {
            at += 1;
        }
        let length = trim_end(&line[rest..at]).len();
        if !quoted {
            field.end += length;
        } else if length > 0 {
            return Err(Error::InvalidArgument("there is text after a closing quote".to_owned()));
        }
        if keeps_empty || !field.is_empty() {
            memory::push(fields, field, limit)?;
        }
        at += 1;
    }
    while fields.pop_if(|field| Range::is_empty(field)).is_some() {}
    Ok(())
}

/// Finds the cells in a row of a workbook.
pub(super) fn split_cells(line: &[u8], delimiter: Delimiter, fields: &mut Vec<Range<usize>>) {
    let mut marks = memchr::memchr2_iter(NUMBER_CELL, TEXT_CELL, line).peekable();
    fields.clear();
    while let Some(mark) = marks.next() {
        let cell = mark + 1..marks.peek().map_or(line.len(), |&next| next);
        fields.extend(Some(cell).filter(|cell| !cell.is_empty() || delimiter != Delimiter::Loose));
    }
}

/// The length of the `{'weight': 2}` that `bytes` begin with, or 0. networkx ends a line so.
pub(in crate::io) fn dict_length(bytes: &[u8]) -> usize {
    let is_dict = matches!(bytes, [b'{', rest @ ..] if matches!(rest.trim_ascii_start(), [b'}' | b'\'' | b'"', ..]));
    memchr::memrchr(b'}', bytes).filter(|_| is_dict).map_or(0, |end| end + 1)
}

/// The length of the `(1, 2)` that `bytes` begin with, or 0. networkx writes a tuple so.
pub(super) fn tuple_length(bytes: &[u8]) -> usize {
    const LONGEST: usize = 256;
    let mut depth = 0;
    let end = bytes.iter().take(LONGEST).position(|&byte| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth <= 0
    });
    let ends_field =
        |end: &usize| *end > 0 && bytes.get(end + 1).is_none_or(|next| b" \t,;".contains(next));
    end.filter(ends_field).map_or(0, |end| end + 1)
}

/// A space, a tab, or the no-break space of a spreadsheet or a web page.
#[inline]
fn blank_length(bytes: &[u8]) -> usize {
    match bytes {
        [b' ' | b'\t', ..] => 1,
        [0xc2, 0xa0, ..] => 2,
        _ => 0,
    }
}

#[inline]
fn trim_end(mut bytes: &[u8]) -> &[u8] {
    while let [rest @ .., b' ' | b'\t'] | [rest @ .., 0xc2, 0xa0] = bytes {
        bytes = rest;
    }
    bytes
}

/// Moves the text of the quoted field at `start` to `start`; returns its end and the quote's.
fn unquote(line: &mut [u8], start: usize) -> Result<(usize, usize)> {
    let (mut end, mut at) = (start, start + 1);
    loop {
        match line[at.min(line.len())..] {
            [] => {
                return Err(Error::InvalidArgument("a quote is not closed on its line".to_owned()));
            }
            [b'"', b'"', ..] => at += 1,
            [b'"', ..] => return Ok((end, at + 1)),
            _ => {}
        }
        line[end] = line[at];
        (end, at) = (end + 1, at + 1);
    }
}

/// Whether a semicolon or a blank parts two fields, so that commas need not.
fn has_other_separator(line: &[u8]) -> bool {
    let parts_fields = |pair: &[u8]| {
        pair[0] != b',' && !pair[0].is_ascii_whitespace() && pair[1].is_ascii_whitespace()
    };
    line.contains(&b';') || line.trim_ascii().windows(2).any(parts_fields)
}

pub(super) fn is_between_digits(line: &[u8], at: usize) -> bool {
    at > 0 && line[at - 1].is_ascii_digit() && line.get(at + 1).is_some_and(u8::is_ascii_digit)
}
