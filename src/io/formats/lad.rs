//! LAD: the number of vertices, then for each its degree and its neighbours, from 0.

use crate::Result;
use crate::io::Labels;
use crate::io::records::{Records, Repeats, Request, Value};
use crate::io::text::Text;

/// Whether the lines in memory are consistent as LAD, and are not just pairs below a count.
pub(in crate::io) fn is_plausible(text: &Text) -> bool {
    let (mut ahead, mut rows, mut are_pairs) = (text.preview(), 0, true);
    let has_count = ahead.next_row().unwrap_or(false) && ahead.width() == 1;
    let Some(n) = ahead.count(0, "").ok().filter(|_| has_count) else { return false };
    while ahead.next_row().unwrap_or(false) {
        let is_vertex = |column| ahead.vertex(column, 0, n).is_ok();
        if ahead.count(0, "").ok() != Some(ahead.width() - 1) || !(1..ahead.width()).all(is_vertex)
        {
            return false;
        }
        (rows, are_pairs) = (rows + 1, are_pairs && ahead.width() == 2);
    }
    !are_pairs && (rows == n || rows < n && !text.is_whole())
}

pub(in crate::io) fn read<'a>(text: &mut Text, request: &'a Request) -> Result<Records<'a>> {
    text.first_numeric_row("line with the number of vertices")?;
    let n = text.count(0, "the number of vertices")?;
    let mut records = Records::counted(request, n, text)?;
    (records.labels, records.repeats) = (Labels::counting(0, n), Repeats::Mirrored);
    for v in 0..n {
        if !text.next_row()? {
            let reason = format!("the file is cut short: it has lines for {v} of {n} vertices");
            return Err(text.file_error(reason));
        }
        if text.count(0, "the degree of a vertex")? != text.width() - 1 {
            return Err(text
                .error("expected a degree and that many neighbours: LAD with labels is not read"));
        }
        for column in 1..text.width() {
            records.edge(v, text.vertex(column, 0, n)?, Value::None, text)?;
        }
    }
    match text.next_row()? {
        true => {
            Err(text.error(format!("there are more lines than the {n} vertices of the header")))
        }
        false => Ok(records),
    }
}
