//! The options of reading, and the warnings that it collects.

use super::formats::{
    dimacs, dimacs_binary, edge_list, gml, graph6, lists, matrix, matrix_market, max_cut, metis,
    pajek, problems, qubo, sparse6, weights,
};
use super::text::selection::{Selection, Test};
use super::text::{Options, Text};
use super::{Format, GraphFile, Input, MaxCutFile, QuboFile, QuboFormat, Warning, detect};
use crate::error::require;
use crate::{Certificate, EdgeClique, Error, Qubo, Result, SetPacking};

/// Reads files of every kind. Its options settle what a file leaves ambiguous.
///
/// The [module's documentation](super) has an example.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    format: Option<Format>,
    qubo_format: Option<QuboFormat>,
    instance: Option<usize>,
    options: Options,
    selection: Selection,
    warnings: Vec<Warning>,
}

impl Reader {
    /// Reads graphs in this format, in place of detecting it.
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Reads a QUBO in this format, in place of detecting it.
    pub fn qubo_format(self, format: QuboFormat) -> Self {
        Self { qubo_format: Some(format), ..self }
    }

    /// Reads this model, counted from 1, of an OR-Library file that has several.
    pub fn instance(self, place: usize) -> Self {
        Self { instance: Some(place), ..self }
    }

    /// Says whether an edge list begins with a row that is not an edge.
    pub fn header(mut self, present: bool) -> Self {
        self.options.header = Some(present);
        self
    }

    /// Says whether a line that begins with `#` or `%` is a comment, where it could be a name.
    pub fn comments(mut self, present: bool) -> Self {
        self.options.comments = Some(present);
        self
    }

    /// Takes the two ends of each edge from these columns of a table: headings, or numbers from 1.
    pub fn columns(mut self, first: &str, second: &str) -> Self {
        self.selection.ends = Some([first, second].map(str::to_owned));
        self
    }

    /// Makes edges only of the rows that pass a test such as `score>0.3`, with `>`, `>=`, `<` or
    /// `<=`. Any other row still names its vertices. With several tests, a row must pass all.
    ///
    /// ```
    /// use qualex::io::{Input, Reader};
    ///
    /// let table = "score,a,b\n0.9,ash,elm\n0.1,elm,oak\n";
    /// let mut reader = Reader::default().columns("a", "b").keep_rows("score>=0.5")?;
    /// let graph = reader.graph(Input::stream("scores.csv", table.as_bytes()))?.graph;
    /// assert_eq!((graph.vertex_count(), graph.edge_count()), (3, 1));
    /// # Ok::<(), qualex::Error>(())
    /// ```
    pub fn keep_rows(mut self, condition: &str) -> Result<Self> {
        self.selection.tests.push(Test::parse(condition)?);
        Ok(self)
    }

    /// Says whether `1,234` is a little more than one, or more than a thousand.
    pub fn decimal_comma(mut self, comma: bool) -> Self {
        self.options.decimal_comma = Some(comma);
        self
    }

    /// Names the encoding of files without a byte-order mark, such as `windows-1251`.
    pub fn encoding(mut self, label: &str) -> Result<Self> {
        let encoding = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        let unknown = || Error::InvalidArgument(format!("unknown encoding {label:?}"));
        self.options.encoding = Some(encoding.ok_or_else(unknown)?);
        Ok(self)
    }

    /// The most bytes that a file, unpacked, or its graph may take; 4 GiB by default.
    pub fn memory_limit(mut self, bytes: u64) -> Self {
        self.options.memory_limit = bytes;
        self
    }

    /// The warnings of all reads since the last call.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.warnings)
    }

    /// Reads a graph.
    pub fn graph<'a>(&mut self, input: impl Into<Input<'a>>) -> Result<GraphFile> {
        let (chosen, selection) = (self.format, self.selection.clone());
        self.read(input.into(), |text| read_graph(text, chosen, &selection))
    }

    /// Reads weights for `file`: a number for each vertex, or on each line a name and a number.
    ///
    /// An edge list cannot show a vertex without edges, so a new name becomes such a vertex.
    pub fn weights<'a>(&mut self, input: impl Into<Input<'a>>, file: &mut GraphFile) -> Result<()> {
        self.read(input.into(), |text| weights::read(text, file))
    }

    /// Reads a QUBO in any [`QuboFormat`], without its labels.
    pub fn qubo<'a>(&mut self, input: impl Into<Input<'a>>) -> Result<Qubo> {
        Ok(self.qubo_file(input)?.qubo)
    }

    /// Reads a QUBO. What does not show its format is read as [`QuboFormat::OrLibrary`].
    ///
    /// ```
    /// use qualex::io::{Input, Reader};
    ///
    /// let text = "# vartype=SPIN\n3 3 0.5\n3 7 1\n";
    /// let file = Reader::default().qubo_file(Input::stream("pair.coo", text.as_bytes()))?;
    /// let solution = file.qubo.solve(&Default::default())?;
    /// assert_eq!((file.labels.id(solution.vertices()[0]), solution.weight()), (Some(7), -1.5));
    /// # Ok::<(), qualex::Error>(())
    /// ```
    pub fn qubo_file<'a>(&mut self, input: impl Into<Input<'a>>) -> Result<QuboFile> {
        let (format, instance) = (self.qubo_format, self.instance);
        self.read(input.into(), |text| qubo::read(text, format, instance))
    }

    /// Reads Gset's `n m` above `i j weight`, Matrix Market, or an edge list with a column of
    /// weights. In any other graph file each edge weighs 1.
    pub fn max_cut<'a>(&mut self, input: impl Into<Input<'a>>) -> Result<MaxCutFile> {
        let selection = self.selection.clone();
        require(selection.tests.is_empty(), "the rows of a maximum cut problem cannot be tested")?;
        self.read(input.into(), |text| {
            max_cut::read(text, &selection, |text| read_graph(text, None, &selection))
        })
    }

    /// Reads `n b`, then `i j weight` with vertices from 0.
    pub fn edge_clique<'a>(&mut self, input: impl Into<Input<'a>>) -> Result<EdgeClique> {
        self.read(input.into(), problems::read_edge_clique)
    }

    /// Reads `m n`, the n weights, then for each constraint a count and its variables, from 1.
    pub fn set_packing<'a>(&mut self, input: impl Into<Input<'a>>) -> Result<SetPacking> {
        self.read(input.into(), problems::read_set_packing)
    }

    /// Reads a solution in any form that [`write_solution`](super::write_solution) writes, in
    /// those of PACE and KaMIS, or as a plain list of vertices.
    #[cfg(feature = "serde")]
    pub fn solution<'a>(
        &mut self,
        input: impl Into<Input<'a>>,
        labels: &super::Labels,
    ) -> Result<super::SolutionFile> {
        self.read(input.into(), |text| super::formats::solution::read(text, labels))
    }

    /// Reads the certificate of a bound. [`Certificate::check`] says what it proves.
    pub fn certificate<'a>(&mut self, input: impl Into<Input<'a>>) -> Result<Certificate> {
        self.read(input.into(), super::formats::certificate::read)
    }

    fn read<T>(&mut self, input: Input, parse: impl FnOnce(&mut Text) -> Result<T>) -> Result<T> {
        let mut text = Text::open(input, self.options)?;
        detect::refuse_web_page(&text)?;
        let value = parse(&mut text).map_err(|error| text.locate(error))?;
        self.warnings.append(&mut text.warnings);
        Ok(value)
    }
}

fn read_graph(text: &mut Text, chosen: Option<Format>, selection: &Selection) -> Result<GraphFile> {
    let is_table = !selection.is_empty();
    match chosen.map_or_else(|| detect::format(text, is_table), Ok)? {
        format @ (Format::EdgeList | Format::Csv | Format::Tsv) => {
            edge_list::read(text, format, chosen.is_some(), selection)
        }
        format if is_table => {
            Err(text
                .file_error(format!("--columns and --where are for tables, and this is {format}")))
        }
        Format::Dimacs => dimacs::read(text).map(GraphFile::from),
        Format::DimacsBinary => dimacs_binary::read(text).map(GraphFile::from),
        Format::MatrixMarket => matrix_market::read(text).map(GraphFile::from),
        Format::Metis => metis::read(text).map(GraphFile::from),
        Format::Graph6 => graph6::read(text).map(GraphFile::from),
        Format::Matrix => matrix::read(text),
        Format::Gml => gml::read(text),
        Format::Pajek => pajek::read(text),
        format @ (Format::Sif | Format::AdjacencyList) => lists::read(text, format),
        Format::Sparse6 => sparse6::read(text).map(GraphFile::from),
        #[cfg(feature = "formats")]
        Format::GraphMl | Format::Gexf => super::formats::xml::read(text),
        #[cfg(feature = "formats")]
        Format::NodeLink => super::formats::node_link::read(text),
        #[cfg(not(feature = "formats"))]
        Format::NodeLink => Err(text.file_error(super::text::needs_feature("node-link JSON"))),
        #[cfg(not(feature = "formats"))]
        format => Err(text.file_error(super::text::needs_feature(format.name()))),
    }
}
