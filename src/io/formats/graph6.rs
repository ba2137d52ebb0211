//! graph6: the size and the upper triangle, six bits to a printable character.

use crate::io::records::{Records, Request, Value};
use crate::io::text::Text;
use crate::remedy::{Choice, Remedy};
use crate::{Graph, Result};
use std::io::{self, Write};

const HEADER: &[u8] = b">>graph6<<";
const ZERO: u8 = 63;
const LONG_SIZE: u8 = 126;

/// The number of vertices and the characters of the matrix, if all are of graph6.
pub(super) fn parts(line: &[u8]) -> Option<(usize, &[u8])> {
    let line = line.trim_ascii();
    let line = line.strip_prefix(HEADER).unwrap_or(line);
    let (size, matrix) = match line {
        _ if !line.iter().all(|byte| (ZERO..=LONG_SIZE).contains(byte)) => return None,
        [LONG_SIZE, LONG_SIZE, rest @ ..] => rest.split_at_checked(6)?,
        [LONG_SIZE, rest @ ..] => rest.split_at_checked(3)?,
        _ => line.split_at_checked(1)?,
    };
    let n = size.iter().fold(0u64, |n, byte| n << 6 | u64::from(byte - ZERO));
    Some((n.try_into().ok()?, matrix))
}

pub(super) fn bits(characters: &[u8]) -> impl Iterator<Item = u8> {
    characters.iter().flat_map(|byte| (0..6).rev().map(move |bit| (byte - ZERO) >> bit & 1))
}

fn characters_for(n: usize) -> usize {
    n.saturating_mul(n.saturating_sub(1)).div_ceil(12)
}

pub(in crate::io) fn is_graph(line: &[u8]) -> bool {
    parts(line).is_some_and(|(n, matrix)| matrix.len() == characters_for(n))
}

pub(in crate::io) fn is_plausible(start: &[u8], is_whole: bool) -> bool {
    let mut lines = start.split(|byte| b"\r\n".contains(byte)).filter(|line| !line.is_empty());

    // A single word is no graph in any other format, so it is graph6 even when it is cut short.
    let is_one_word = lines.clone().count() == 1 && parts(start).is_some();
    start.starts_with(HEADER)
        || is_one_word
        || lines.next().is_some_and(is_graph) && (!is_whole || lines.all(is_graph))
}

/// Reads a file that has one graph, on one line.
pub(in crate::io) fn read_only<'a>(
    text: &mut Text,
    request: &'a Request,
    read_line: fn(&[u8], &mut Text, &'a Request) -> Result<Records<'a>>,
) -> Result<Records<'a>> {
    text.next_row()?;
    let line = text.field(0).to_vec();
    let records = read_line(&line, text, request)?;
    if text.next_row()? {
        return Err(text.error("the file holds several graphs").settled_by(&[Remedy(
            Choice::Each,
            "",
            "answers them all",
        )]));
    }
    Ok(records)
}

pub(in crate::io) fn read_line<'a>(
    line: &[u8],
    text: &mut Text,
    request: &'a Request,
) -> Result<Records<'a>> {
    let (n, matrix) = parts(line).ok_or_else(|| text.unexpected(line, "graph6"))?;
    if matrix.len() != characters_for(n) {
        let (expected, found) = (characters_for(n), matrix.len());
        return Err(text.error(format!(
            "graph6 of {n} vertices has {expected} characters after the size, not {found}"
        )));
    }
    let mut records = Records::counted(request, n, text)?;
    for ((u, v), _) in pairs(n).zip(bits(matrix)).filter(|&(_, bit)| bit == 1) {
        records.edge(u, v, Value::None, text)?;
    }

    Ok(records)
}

pub(in crate::io) fn write(graph: &Graph, out: &mut dyn Write) -> io::Result<()> {
    let n = graph.vertex_count();
    let character = |bits: usize| ZERO + (bits & 63) as u8;
    let mut line = match n {
        0..=62 => vec![character(n)],
        _ => vec![LONG_SIZE, character(n >> 12), character(n >> 6), character(n)],
    };
    let start = line.len();
    line.resize(start + characters_for(n), ZERO);
    for bit in graph.edges().map(|(u, v)| v * (v - 1) / 2 + u) {
        line[start + bit / 6] += 32 >> (bit % 6);
    }
    line.push(b'\n');
    out.write_all(&line)
}

fn pairs(n: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..n).flat_map(|v| (0..v).map(move |u| (u, v)))
}
