//! The first visible sheet of an xlsx workbook as lines of marked cells, so that every reader of
//! tables takes it and none has to guess where a cell ends.

use super::fields::{NOT_COMPUTED, NUMBER_CELL, TEXT_CELL, one_cell};
use super::number::Shortest;
use crate::io::stream::{Stream, check_expansion, refusal};
use crate::memory::{self, Ledger};
use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use std::fmt::Display;
use std::io::{self, Cursor, Read};

/// What a cell takes beside its text.
const CELL_BYTES: usize = 64;

/// What the reader of the workbook may hold for each byte of a part that is not a sheet.
const SHARED_GROWTH: f64 = 12.0;

fn damaged(error: impl Display) -> io::Error {
    refusal(format!("the zip archive or xlsx workbook is cut short or damaged ({error})"))
}

fn check_size(bytes: u64, limit: u64) -> io::Result<()> {
    if bytes > limit {
        return Err(refusal(format!(
            "unpacked, it is larger than the memory limit of {limit} bytes"
        )));
    }
    Ok(())
}

fn too_large(error: crate::Error) -> io::Error {
    refusal(error.to_string())
}

/// Returns the size of the workbook too.
pub(super) fn first_sheet<'a>(stream: Stream, limit: u64) -> io::Result<(Stream<'a>, u64)> {
    let (mut bytes, mut stream, mut held) = (Vec::new(), stream, Ledger::default());
    while let count @ 1.. = stream.by_ref().take(1 << 16).read_to_end(&mut bytes)? {
        held.charge(count, limit, || "the workbook".to_owned()).map_err(too_large)?;
    }
    check_archive(&bytes, limit)?;
    let mut workbook = Xlsx::new(Cursor::new(&bytes)).map_err(damaged)?;
    let mut sheets = workbook.sheets_metadata().iter();
    let shown =
        sheets.find(|s| s.visible == SheetVisible::Visible && s.typ == SheetType::WorkSheet);
    let name = shown.ok_or_else(|| damaged("it shows no sheet"))?.name.clone();
    let mut sheet = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
    let (mut cells, mut size) = (Vec::new(), 0);
    while let Some(cell) = sheet.next_cell_with_formula_metadata().map_err(damaged)? {
        let lacks_value = cell.formula.is_some() && cell.value == DataRef::Empty;
        let value = if lacks_value { DataRef::SharedString(NOT_COMPUTED) } else { cell.value };
        let Some(marked) = marked(&value) else { continue };
        size += (CELL_BYTES + marked.len()) as u64;
        check_expansion(bytes.len() as u64, size)?;
        let what = || format!("a sheet of more than {} cells", cells.len());
        held.charge(CELL_BYTES + marked.len(), limit, what).map_err(too_large)?;
        cells.push((cell.pos, marked));
    }
    cells.sort_unstable_by_key(|&(position, _)| std::cmp::Reverse(position));
    // The table may begin in any column.
    let left = cells.iter().map(|((_, column), _)| *column).min().unwrap_or(0);
    let lines = Lines { cells, left, at: (0, left), piece: Cursor::default(), has_ended: false };
    Ok((Box::new(lines), bytes.len() as u64))
}

/// The cell behind its mark, unless it is empty.
fn marked(value: &DataRef) -> Option<Vec<u8>> {
    let number = |number: f64| (NUMBER_CELL, Shortest(number).to_string());

    let text = |text: &str| (TEXT_CELL, one_cell(text));
    let (mark, content) = match value {
        DataRef::Empty => return None,
        DataRef::Int(whole) => (NUMBER_CELL, whole.to_string()),
        DataRef::Float(real) => number(*real),
        DataRef::DateTime(date) => number(date.as_f64()),
        DataRef::Bool(truth) => number(f64::from(*truth)),
        DataRef::SharedString(shared) => text(shared),
        DataRef::String(own) | DataRef::DateTimeIso(own) | DataRef::DurationIso(own) => text(own),
        DataRef::Error(error) => text(&error.to_string()),
    };
    (!content.is_empty()).then(|| [&[mark], content.as_bytes()].concat())
}

/// Writes the cells out as they are read, since the gaps between them can be far larger than they
/// are. Empty rows stay, so that a line's number is its row's.
struct Lines {
    /// The last comes first.
    cells: Vec<((u32, u32), Vec<u8>)>,
    left: u32,
    /// The place of the next cell to be written.
    at: (u32, u32),
    piece: Cursor<Vec<u8>>,
    has_ended: bool,
}

impl Read for Lines {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        const LONGEST_GAP: u32 = 1 << 16;
        if self.piece.position() == self.piece.get_ref().len() as u64 && !self.has_ended {
            let gap = |from: u32, to: u32| (to - from).min(LONGEST_GAP);
            let (row, column) = &mut self.at;
            self.piece = Cursor::new(match self.cells.last().map(|cell| cell.0) {
                Some((next, _)) if next > *row => {
                    let count = gap(*row, next);
                    (*row, *column) = (*row + count, self.left);
                    vec![b'\n'; count as usize]
                }
                Some((_, next)) if next > *column => {
                    let count = gap(*column, next);
                    *column += count;
                    vec![TEXT_CELL; count as usize]
                }
                Some(_) => {
                    *column = column.saturating_add(1);
                    self.cells.pop().unwrap_or_default().1
                }
                None => {
                    self.has_ended = true;
                    vec![b'\n'; usize::from(self.at != (0, self.left))]
                }
            });
        }
        self.piece.read(buffer)
    }
}

/// Refuses any other kind of zip archive, and one that would unpack past the limits.
fn check_archive(bytes: &[u8], limit: u64) -> io::Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let has = |name| archive.index_for_name(name).is_some();
    if !has("xl/workbook.xml") {
        return Err(refusal(match (has("xl/workbook.bin"), has("content.xml")) {
            (true, _) => "this is an xlsb workbook, which is not read: save it as xlsx or CSV",
            (_, true) => "this is OpenDocument (ods), which is not read: save it as xlsx or CSV",
            _ => "this is a zip archive, which is not read: unpack it first",
        }));
    }
    let mut total = 0u64;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let stated = part.size();
        total = total.saturating_add(stated);
        check_size(total, limit).and(check_expansion(bytes.len() as u64, total))?;
        if !part.name().is_ok_and(|name| name.starts_with("xl/worksheets/")) {
            let what = || "the text of the workbook".to_owned();
            memory::check(SHARED_GROWTH * stated as f64, u64::MAX, what).map_err(too_large)?;
        }
        if io::copy(&mut part.take(stated.saturating_add(1)), &mut io::sink()).map_err(damaged)?
            > stated
        {
            return Err(damaged("a part is larger than it says"));
        }
    }
    Ok(())
}
