//! The rows of a table that a person or a spreadsheet wrote, and what parts their fields.

use super::Text;
use super::fields::{self, Delimiter};
use super::number::{digits, is_number};
use crate::io::Format;

/// The lines that are looked at.
const SAMPLE: usize = 200;

const CELLS: Delimiter = Delimiter::Byte(fields::TEXT_CELL);

pub(in crate::io) type Row = Vec<Vec<u8>>;

/// The first rows, up to `most` of those that are in memory.
pub(in crate::io) fn rows(text: &Text, most: usize) -> Vec<Row> {
    let (mut ahead, mut rows) = (text.preview(), Vec::new());
    while rows.len() < most && ahead.next_row().unwrap_or(false) {
        rows.push((0..ahead.width()).map(|column| ahead.field(column).to_vec()).collect());
    }
    rows
}

/// A copy to look ahead in, whose fields are parted as those of a table in this format.
pub(in crate::io) fn preview(text: &Text, format: Format) -> Text<'static> {
    let mut ahead = text.preview();
    ahead.delimiter = delimiter(text, format);
    ahead
}

/// Whether `fields` count up from 0 or 1.
pub(in crate::io) fn counts<'a>(fields: impl Iterator<Item = &'a [u8]> + Clone) -> bool {
    [0, 1]
        .into_iter()
        .any(|first| fields.clone().zip(first..).all(|(field, count)| digits(field) == Some(count)))
}

/// Whether spreadsheets and R give this name to a row or column of totals.
pub(in crate::io) fn is_total(name: &[u8]) -> bool {
    let names = ["total", "totals", "sum", "grand total"];
    names.iter().any(|total| name.eq_ignore_ascii_case(total.as_bytes()))
}

/// Whether `total` is `sum`, to the few digits that a table may show.
pub(in crate::io) fn is_sum(total: f64, sum: f64) -> bool {
    (total - sum).abs() <= 1e-3 * sum.abs()
}

fn sample(text: &Text) -> Vec<Vec<u8>> {
    let (mut ahead, mut lines) = (text.preview(), Vec::new());
    while lines.len() < SAMPLE && ahead.next_line().unwrap_or(false) {
        let line = outside_names(ahead.line());
        if !line.trim_ascii().is_empty() && !ahead.is_comment(Delimiter::Blanks) {
            lines.push(line);
        }
    }
    lines
}

/// What parts the fields of lines that may have only one.
pub(in crate::io) fn list_delimiter(text: &Text) -> Delimiter {
    if text.options.has_cells {
        return CELLS;
    }
    let lines = sample(text);
    let parts = |byte: &u8| {
        lines.iter().any(|line| line.contains(byte))
            && lines.iter().all(|line| line.contains(byte) || !line.trim_ascii().contains(&b' '))
    };
    [b'\t', b';', b','].into_iter().find(parts).map_or(Delimiter::Blanks, Delimiter::Byte)
}

/// The byte that parts the fields in most lines, or else blanks.
pub(in crate::io) fn delimiter(text: &Text, format: Format) -> Delimiter {
    if text.options.has_cells {
        return CELLS;
    }
    let lines = sample(text);
    let is_common = |test: &dyn Fn(&[u8]) -> bool| {
        let count = lines.iter().filter(|line| test(line)).count();
        2 * count > lines.len()
            || lines.last().is_some_and(|line| test(line)) && count + 2 >= lines.len()
    };
    // In "1 2 0,5" the comma is a decimal mark, and in "1 2" a tab elsewhere is one more blank.
    let begins_with_two_numbers = |line: &[u8]| {
        let mut words = line.split(|&byte| byte == b' ').filter(|word| !word.is_empty());
        let is_id = |word: &[u8]| word.iter().all(u8::is_ascii_digit);
        words.next().is_some_and(is_id) && words.next().is_some_and(is_number)
    };
    let has_spaced_pairs =
        lines.iter().skip(usize::from(lines.len() > 1)).any(|line| begins_with_two_numbers(line));
    let parts_fields =
        |&byte: &u8| is_common(&|line| line.contains(&byte)) && !is_inside_fields(byte, &lines);
    match ([b';', b'\t', b',', b'|'].into_iter().find(parts_fields), format) {
        (Some(b';'), _) if !has_spaced_pairs && commas_outrank_semicolons(&lines) => {
            Delimiter::Byte(b',')
        }
        (_, Format::Tsv) if !has_spaced_pairs && is_common(&|line| line.contains(&b'\t')) => {
            Delimiter::Byte(b'\t')
        }
        (Some(b'\t'), _)
            if lines.iter().any(|line| line.starts_with(b"\t")) && format != Format::Matrix =>
        {
            Delimiter::Blanks
        }
        (Some(byte), _) if !has_spaced_pairs => Delimiter::Byte(byte),
        _ => Delimiter::Blanks,
    }
}

/// Whether `byte` is part of the fields that blanks or tabs part, as in `sp|Q1|A sp|Q2|B` or `0,5 3,5`.
fn is_inside_fields(byte: u8, lines: &[Vec<u8>]) -> bool {
    let is_in_each_word = |line: &Vec<u8>| {
        let words: Vec<_> =
            line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).collect();
        let has_it_inside =
            |word: &&[u8]| word.contains(&byte) && word[0] != byte && word[word.len() - 1] != byte;
        let ends_in_numbers =
            words.len() > 2 && words[words.len() - 2..].iter().all(|word| is_number(word));
        match byte {
            b'|' if ends_in_numbers => true,
            b',' => {
                words.iter().filter(|word| has_it_inside(word)).count() > 1
                    && words.iter().all(|word| is_number(word) || !word.contains(&byte))
            }
            _ => {
                words.len() > 1
                    && words[..2].iter().all(has_it_inside)
                    && !is_number(&words[1][..1])
            }
        }
    };
    // After a separator there may be a tab as padding, but then after each.
    let has_tabs_between = |line: &Vec<u8>| {
        let line = line.trim_ascii();
        line.contains(&b'\t')
            && line.windows(2).any(|pair| pair[0] == byte && !pair[1].is_ascii_whitespace())
    };
    let with_it = || lines.iter().filter(|line| line.contains(&byte));
    byte != b'\t'
        && (with_it().all(is_in_each_word) || byte == b';' && with_it().all(has_tabs_between))
}

/// Whether every line has the same number of commas, which are neither decimal marks nor part of a
/// name, while the semicolons are fewer or not in every line.
fn commas_outrank_semicolons(lines: &[Vec<u8>]) -> bool {
    let count = |line: &[u8], byte| line.iter().filter(|&&found| found == byte).count();
    let commas = lines.first().map_or(0, |line| count(line, b','));
    let parts_fields = |line: &[u8]| {
        let is_separator = |at| line[at] == b',' && !fields::is_between_digits(line, at);
        !line.contains(&b';') || (0..line.len()).any(is_separator)
    };
    commas > 0
        && lines.iter().all(|line| count(line, b',') == commas && parts_fields(line))
        && lines
            .iter()
            .any(|line| count(line, b';') < commas && memchr::memmem::find(line, b", ").is_none())
}

/// The line with each quoted text or tuple made one letter, and without networkx's attributes.
fn outside_names(line: &[u8]) -> Vec<u8> {
    let begins_dict = |&at: &usize| {
        at > 0 && b" \t,;".contains(&line[at - 1]) && fields::dict_length(&line[at..]) > 0
    };
    let line = memchr::memchr_iter(b'{', line).find(begins_dict).map_or(line, |at| &line[..at - 1]);
    let unquoted = line.split(|&byte| byte == b'"').step_by(2).collect::<Vec<_>>().join(&b'q');
    let (mut plain, mut at) = (Vec::new(), 0);
    while at < unquoted.len() {
        let begins_field = plain.last().is_none_or(|byte| b" \t,;".contains(byte));
        let tuple = if begins_field { fields::tuple_length(&unquoted[at..]) } else { 0 };
        plain.push(if tuple > 0 { b'q' } else { unquoted[at] });
        at += tuple.max(1);
    }
    plain
}
