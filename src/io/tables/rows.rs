//! The rows of a table of points, kept so that the chosen ones can be written back.

use crate::error::check_vertex;
use crate::io::labels::guarded;
use crate::io::output::Output;
use crate::io::text::Text;
use crate::{Result, memory};

/// The lines of a table of points as its file has them, from [`Reader::take_rows`](crate::io::Reader::take_rows).
#[derive(Clone, Debug)]
pub struct Rows {
    /// The lines above the points, and then that of each point.
    bytes: Vec<u8>,
    /// Where the line of each point begins.
    starts: Vec<usize>,
}

impl Rows {
    /// Makes `text` keep each line, since splitting one changes it.
    pub(super) fn of(text: &mut Text) -> Self {
        text.kept_line = Some(Vec::new());
        // A spreadsheet needs the mark to know the encoding.
        let mark = if text.options.has_byte_order_mark { "\u{feff}" } else { "" };
        Self { bytes: mark.into(), starts: Vec::new() }
    }

    pub(super) fn add_heading(&mut self, text: &Text) -> Result<()> {
        let cells = text.options.has_cells.then(|| as_csv(text));
        let line = cells.as_ref().or(text.kept_line.as_ref()).map_or(&[][..], Vec::as_slice);
        line.iter()
            .try_for_each(|&byte| memory::push(&mut self.bytes, byte, text.options.memory_limit))
    }

    pub(super) fn add_row(&mut self, text: &Text) -> Result<()> {
        memory::push(&mut self.starts, self.bytes.len(), text.options.memory_limit)?;
        self.add_heading(text)
    }

    /// Writes the header and the rows of `vertices`, in the order of the file. The rows of a text are
    /// unchanged, except that they are UTF-8 if it had another known encoding. A workbook's become CSV.
    ///
    /// # Errors
    ///
    /// If a vertex has no row, or the output fails.
    ///
    /// ```
    /// use qualex::io::{Input, Output, Reader};
    ///
    /// let table = "town,lat,lon\nOslo,59.91,10.75\nLima,-12.05,-77.04\n";
    /// let mut reader = Reader::default().within("10km".parse()?)?.keep_table();
    /// reader.graph(Input::stream("towns.csv", table.as_bytes()))?;
    /// let mut chosen = Vec::new();
    /// reader.take_rows().unwrap().write(Output::stream("memory", &mut chosen), &[1])?;
    /// assert_eq!(chosen, b"town,lat,lon\nLima,-12.05,-77.04\n");
    /// # Ok::<(), qualex::Error>(())
    /// ```
    pub fn write<'a>(&self, output: impl Into<Output<'a>>, vertices: &[usize]) -> Result<()> {
        vertices.iter().try_for_each(|&vertex| check_vertex(vertex, self.starts.len()))?;
        let mut vertices = vertices.to_vec();
        vertices.sort_unstable();
        let start = |vertex: usize| self.starts.get(vertex).copied().unwrap_or(self.bytes.len());
        output.into().write(|out| {
            out.write_all(&self.bytes[..start(0)])?;
            vertices.iter().try_for_each(|&v| out.write_all(&self.bytes[start(v)..start(v + 1)]))
        })
    }
}

/// The current row of a workbook. Its text must not become a formula.
fn as_csv(text: &Text) -> Vec<u8> {
    let cell = |column: usize| {
        let field = String::from_utf8_lossy(text.field(column));
        if field.is_empty() || text.is_number(column) {
            field.into_owned()
        } else {
            guarded(&field)
        }
    };
    ((0..text.width()).map(cell).collect::<Vec<_>>().join(",") + "\n").into_bytes()
}
