//! Matrix Market, as coordinates or as an array. An entry that is not 0 is an edge.

use crate::io::records::{Purpose, Records, Request};
use crate::io::text::Text;
use crate::io::text::number::digits;
use crate::{Graph, Result};
use std::io::{self, Write};

/// What the first line says.
struct Banner {
    is_array: bool,
    is_complex: bool,
    is_general: bool,
    /// What an entry is multiplied by for its mirror image, if that is left out.
    mirror: Option<f64>,
}

impl Banner {
    fn of(text: &Text) -> Self {
        let opening =
            String::from_utf8_lossy(&text.ahead()[..text.ahead().len().min(1024)]).to_lowercase();
        let line = opening.split(['\n', '\r']).find(|line| line.contains("%matrixmarket"));
        let has = |word| line.is_some_and(|line| line.contains(word));
        let mirror =
            (has("symmetric") || has("hermitian")).then(|| if has("skew") { -1.0 } else { 1.0 });
        Self {
            is_array: has("array"),
            is_complex: has("complex"),
            is_general: has("general"),
            mirror,
        }
    }

    /// Reads the value in this column, and gives it to the records with its mirror image.
    fn add(
        &self,
        [u, v]: [usize; 2],
        column: usize,
        records: &mut Records,
        text: &mut Text,
    ) -> Result<()> {
        let is_graph = records.request.purpose == Purpose::Graph;
        let value = match text.width().saturating_sub(column) {
            0 => 1.0,
            2.. if self.is_complex && !is_graph => {
                return Err(text.error("a complex number is no weight"));
            }
            // A complex number is taken by its size, which is 0 only if both parts are.
            2.. if self.is_complex => text.number(column)?.hypot(text.number(column + 1)?),
            _ => text.number(column)?,
        };
        match self.is_array {
            true => records.entry(u, v, value, text)?,
            false => records.listed_entry(u, v, value, text)?,
        }
        // The mirror image adds nothing to a graph, unless its other sign passes a test.
        let is_tested = !records.request.selection.tests.is_empty();
        if let Some(sign) =
            self.mirror.filter(|&sign| u != v && (!is_graph || is_tested && sign < 0.0))
        {
            records.entry(v, u, sign * value, text)?;
        }
        Ok(())
    }
}

pub(in crate::io) fn read<'a>(text: &mut Text, request: &'a Request) -> Result<Records<'a>> {
    let banner = Banner::of(text);
    text.first_numeric_row("line with the size of the matrix")?;
    let commented = commented_size(text).filter(|_| !banner.is_array);
    let n = commented.map_or_else(|| text.count(0, "the number of rows"), |[n, _]| Ok(n))?;
    if commented.is_none() && text.count(1, "the number of columns")? != n {
        return Err(text.error("the matrix is not square, so it is not the matrix of a graph"));
    }
    let mut records = Records::counted(request, n, text)?;
    if banner.is_array {
        read_array(&banner, &mut records, text)?;
        return Ok(records);
    }
    let promised =
        commented.map_or_else(|| text.count(2, "the number of entries"), |[_, m]| Ok(m))?;
    let (mut found, mut is_at_entry) = (0, commented.is_some());
    while std::mem::take(&mut is_at_entry) || text.next_row()? {
        banner.add([text.vertex(0, 1, n)?, text.vertex(1, 1, n)?], 2, &mut records, text)?;
        found += 1;
    }
    text.check_count(promised, found)?;
    let tests = &request.selection.tests;
    let passes_zero = !tests.is_empty() && tests.iter().all(|test| test.passes(0.0));
    text.warn_of(
        "tests that 0 passes, applied only to the entries that are listed",
        passes_zero.into(),
    );
    Ok(records)
}

/// The order and the entries in the last comment, where the current row cannot give them. Some
/// collections have the line of sizes there.
fn commented_size(text: &Text) -> Option<[usize; 2]> {
    let words = text.comments.last()?.1.split(|byte| b"% \t".contains(byte));
    let numbers: Vec<u64> =
        words.filter(|word| !word.is_empty()).map(digits).collect::<Option<_>>()?;
    let is_size = text.width() == 3 && text.field(0) == text.field(1);
    match numbers[..] {
        [rows, columns, entries] if rows == columns && !is_size => {
            Some([rows as usize, entries as usize])
        }
        _ => None,
    }
}

fn read_array(banner: &Banner, records: &mut Records, text: &mut Text) -> Result<()> {
    let (n, parts) = (records.vertex_count(), 1 + usize::from(banner.is_complex));
    let first_row =
        |v: usize| if banner.is_general { 0 } else { v + usize::from(banner.mirror == Some(-1.0)) };
    for place in (0..n).flat_map(|v| (first_row(v)..n).map(move |u| [u, v])) {
        if !text.next_row()? {
            return Err(text.file_error("the file is cut short: the array ends early"));
        }
        if text.width() != parts {
            return Err(text.error("an array has one value on each line"));
        }
        banner.add(place, 0, records, text)?;
    }
    match text.next_row()? {
        true => Err(text
            .error("there are values past the end of the array: is its symmetry stated rightly?")),
        false => Ok(()),
    }
}

pub(in crate::io) fn write(graph: &Graph, out: &mut dyn Write) -> io::Result<()> {
    let (n, m) = (graph.vertex_count(), graph.edge_count());
    writeln!(out, "%%MatrixMarket matrix coordinate pattern symmetric\n{n} {n} {m}")?;
    graph.edges().try_for_each(|(u, v)| writeln!(out, "{} {}", v + 1, u + 1))
}
