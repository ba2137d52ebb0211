//! Binary DIMACS: the length of a text preamble, the preamble, then the lower triangle in bits.

use super::dimacs;
use crate::io::records::{Records, Request, Value};
use crate::io::text::number;
use crate::io::text::{DIAGONAL, Text};
use crate::{Graph, Result};
use std::io::{self, Write};

/// A number alone on the first line, and a `c` or `p` line after it.
pub(in crate::io) fn is_plausible(start: &[u8]) -> bool {
    let Some(end) = memchr::memchr(b'\n', start) else { return false };
    number::digits(start[..end].trim_ascii()).is_some()
        && matches!(start[end + 1..], [b'c' | b'p', b' ' | b'\n' | b'\t', ..])
}

pub(in crate::io) fn read<'a>(text: &mut Text, request: &'a Request) -> Result<Records<'a>> {
    text.next_row()?;
    let length = text.count(0, "the length of the preamble")?;
    let bytes = text.bytes(length)?.to_vec();
    if bytes.len() < length {
        return Err(text.file_error("the file is cut short in its preamble"));
    }
    let mut preamble = Text::from_bytes(&text.name, bytes, text.options);
    preamble.line_number = 1;
    let body =
        dimacs::read_lines(&mut preamble, request).map_err(|error| preamble.locate(error))?;
    let dimacs::Body { mut records, promised_edges, edge_lines } = body;
    text.warnings.append(&mut preamble.warnings);
    let (n, mut diagonal, mut edges) = (records.vertex_count(), Vec::new(), edge_lines);
    text.line_number = 0;
    for v in 0..n {
        let row = text.bytes(v / 8 + 1)?.to_vec();
        if row.len() <= v / 8 {
            return Err(text.file_error(format!(
                "the file is cut short: the bit rows end at vertex {} of {n}",
                v + 1
            )));
        }
        for (index, &byte) in row.iter().enumerate() {
            let mut rest = byte.reverse_bits();
            while rest != 0 {
                let u = 8 * index + rest.trailing_zeros() as usize;
                rest &= rest - 1;
                if u < v {
                    records.edge(u, v, Value::None, text)?;
                    edges += 1;
                } else if u == v {
                    diagonal.push(v);
                }
            }
        }
    }
    if !text.bytes(16)?.trim_ascii().is_empty() {
        return Err(text
            .file_error("there is data after the last bit row: was the file converted as text?"));
    }
    // Bits on the diagonal are loops only if the header counts them as edges.
    if promised_edges.is_none_or(|promised| promised == edges) {
        text.warn_of(DIAGONAL, std::mem::take(&mut diagonal).len());
    }
    for &v in &diagonal {
        records.edge(v, v, Value::None, text)?;
    }
    let found = edges + diagonal.len();
    text.check_count(promised_edges.unwrap_or(found), found)?;
    Ok(records)
}

pub(in crate::io) fn write(graph: &Graph, out: &mut dyn Write) -> io::Result<()> {
    let mut preamble = Vec::new();
    dimacs::write_preamble(graph, &mut preamble)?;
    writeln!(out, "{}", preamble.len())?;
    out.write_all(&preamble)?;
    for v in 0..graph.vertex_count() {
        let mut row = vec![0; v / 8 + 1];
        let looped = graph.loops().binary_search(&v).map(|_| v);
        graph
            .neighbors(v)
            .take_while(|&u| u < v)
            .chain(looped)
            .for_each(|u| row[u / 8] |= 0x80 >> (u % 8));
        out.write_all(&row)?;
    }
    Ok(())
}
