//! A vertex and its neighbours on each line: adjacency lists, and SIF with a relation between.

use super::numbering::Numbering;
use crate::Result;
use crate::io::Format;
use crate::io::records::{Records, Request, Value};
use crate::io::text::fields::Delimiter;
use crate::io::text::{Text, table};
use crate::remedy::{Choice, Remedy};

pub(in crate::io) fn read<'a>(
    text: &mut Text,
    format: Format,
    request: &'a Request,
) -> Result<Records<'a>> {
    let mut records = Records::new(request);
    let is_sif = format == Format::Sif;
    text.delimiter = match is_sif {
        // With a tab anywhere, names may have spaces.
        true if text.ahead().contains(&b'\t') => Delimiter::Byte(b'\t'),
        true => Delimiter::Blanks,
        false if has_colons(text) => Delimiter::Loose,
        false => table::list_delimiter(text),
    };
    let (mut ends, limit, has_colons) =
        (Numbering::default(), text.options.memory_limit, !is_sif && has_colons(text));
    while text.next_row()? {
        let head = text.field(0);
        let head = head.strip_suffix(b":").filter(|_| has_colons).unwrap_or(head).to_vec();
        if head.is_empty() || is_sif && text.width() == 2 {
            return Err(text.error(match is_sif {
                true => "expected a vertex alone, or a vertex, a relation and other vertices",
                false => "the vertex at the start of the line is missing",
            }));
        }
        ends.mention(&head, limit)?;
        let first = 1 + usize::from(is_sif || has_colons && text.field(1) == b":");
        for column in first..text.width() {
            if text.field(column).starts_with(b"{") {
                return Err(text.error("expected a vertex: a multiline adjacency list is not read"));
            }
            if !text.field(column).is_empty()
                && records.admits(text.field(column) == head, Value::None, text)?
            {
                ends.push(&head, text.field(column), limit)?;
            }
        }
    }
    let (labels, pairs) = ends.finish(text)?;
    if labels.len() == 0 {
        let remedy = Remedy(Choice::Comments, "no", "reads every line");
        return Err(text.file_error("there is no vertex in it").settled_by(&[remedy]));
    }
    records.set_pairs(labels, pairs);
    Ok(records)
}

/// Whether each line is like `a: b c`.
pub(in crate::io) fn has_colons(text: &Text) -> bool {
    let (mut ahead, mut rows) = (text.preview(), 0);
    ahead.delimiter = Delimiter::Blanks;
    while rows < 200 && ahead.next_row().unwrap_or(false) {
        if !ahead.field(0).ends_with(b":") && ahead.field(1) != b":" {
            return false;
        }
        rows += 1;
    }
    rows > 1 && memchr::memchr2(b'"', b'{', text.ahead()).is_none()
}
