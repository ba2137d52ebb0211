//! A table that is held in memory by columns, as lines of marked cells like those of a workbook.

use super::fields::{NUMBER_CELL, TEXT_CELL, one_cell};
use super::number::Shortest;
use std::io::{self, Cursor, Read, Write};

/// The cells of a column. NaN and the empty text are missing values.
#[derive(Clone, Debug)]
pub enum Cells {
    /// Whole numbers.
    Integers(Vec<i64>),
    /// Real numbers.
    Doubles(Vec<f64>),
    /// Real numbers that stand for their shortest decimals, as they would in a file.
    Singles(Vec<f32>),
    /// Anything else.
    Texts(Vec<String>),
}

impl Cells {
    fn len(&self) -> usize {
        match self {
            Self::Integers(cells) => cells.len(),
            Self::Doubles(cells) => cells.len(),
            Self::Singles(cells) => cells.len(),
            Self::Texts(cells) => cells.len(),
        }
    }

    /// Writes a cell behind its mark.
    fn write(&self, row: usize, line: &mut Vec<u8>) -> io::Result<()> {
        line.push(if matches!(self, Self::Texts(_)) { TEXT_CELL } else { NUMBER_CELL });
        match self {
            _ if row >= self.len() => Ok(()),
            Self::Integers(cells) => {
                line.write_all(itoa::Buffer::new().format(cells[row]).as_bytes())
            }
            Self::Doubles(cells) if !cells[row].is_nan() => {
                write!(line, "{}", Shortest(cells[row]))
            }
            Self::Singles(cells) if !cells[row].is_nan() => write!(line, "{}", cells[row]),
            Self::Texts(cells) => line.write_all(one_cell(&cells[row]).as_bytes()),
            _ => Ok(()),
        }
    }
}

/// Writes each line when it is read.
pub(super) struct Lines {
    columns: Vec<Cells>,
    rows: std::ops::Range<usize>,
    line: Cursor<Vec<u8>>,
}

impl Lines {
    pub fn new(columns: Vec<(String, Cells)>) -> Self {
        let (headings, columns): (Vec<String>, Vec<Cells>) = columns.into_iter().unzip();
        let cell = |heading: &String| [&[TEXT_CELL], one_cell(heading).as_bytes()].concat();
        let line = headings.iter().flat_map(cell).chain([b'\n']).collect();
        let rows = 0..columns.iter().map(Cells::len).max().unwrap_or(0);
        Self { columns, rows, line: Cursor::new(line) }
    }
}

impl Read for Lines {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.line.position() == self.line.get_ref().len() as u64
            && let Some(row) = self.rows.next()
        {
            self.line.set_position(0);
            let line = self.line.get_mut();
            line.clear();
            self.columns.iter().try_for_each(|cells| cells.write(row, line))?;
            // Empty cells at the end do not count, but the first does, or the row would be lost.
            while line.len() > 1
                && line.pop_if(|last| [NUMBER_CELL, TEXT_CELL].contains(last)).is_some()
            {
            }
            line.push(b'\n');
        }
        self.line.read(buffer)
    }
}
