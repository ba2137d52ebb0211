//! The graphs of a file, one after another.

use super::formats::{graph6, sparse6};
use super::records::Request;
use super::text::Text;
use super::text::fields::Delimiter;
use super::whole::{graph_of, read_whole};
use super::{Column, Contents, Format, GraphFile, Warning, detect};
use crate::{Error, Result};

/// The graphs of a file, from [`Reader::graphs`](super::Reader::graphs).
pub struct Graphs<'a> {
    state: State<'a>,
    request: Request,
    contents: Option<Contents>,
    columns: Vec<Column>,
    warnings: Vec<Warning>,
}

enum State<'a> {
    Lines(Box<Text<'a>>),
    Whole(Box<Text<'a>>),
    Failed(Error),
    Done,
}

impl<'a> Graphs<'a> {
    pub(super) fn new(opened: Result<Text<'a>>, request: Request) -> Self {
        let state = match opened {
            Ok(text) if has_lines(&text, &request) => State::Lines(text.into()),
            Ok(text) => State::Whole(text.into()),
            Err(error) => State::Failed(error),
        };
        Self { state, request, contents: None, columns: Vec::new(), warnings: Vec::new() }
    }

    /// What the latest graph had in it.
    pub fn contents(&self) -> Option<Contents> {
        self.contents
    }

    /// What each column was read as, if the latest graph came from a table.
    pub fn roles(&self) -> &[Column] {
        &self.columns
    }

    /// The warnings of all graphs since the last call.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.warnings)
    }

    fn note(&mut self, read: Result<(GraphFile, Contents)>, text: &mut Text) -> Result<GraphFile> {
        self.warnings.append(&mut text.warnings);
        self.columns = std::mem::take(&mut text.columns);
        self.contents = read.as_ref().ok().map(|read| read.1);
        read.map(|read| read.0).map_err(|error| text.locate(error))
    }
}

impl Iterator for Graphs<'_> {
    type Item = Result<GraphFile>;

    fn next(&mut self) -> Option<Self::Item> {
        match std::mem::replace(&mut self.state, State::Done) {
            State::Lines(mut text) => {
                if let Err(error) = next_graph_line(&mut text)? {
                    return Some(Err(error));
                }
                let read = read_line(&mut text, &self.request);
                let file = self.note(read, &mut text);
                self.state = State::Lines(text);
                Some(file)
            }
            State::Whole(mut text) => {
                let begun = text
                    .end_streaming()
                    .and_then(|()| detect::refuse_web_page(&text, self.request.is_stated()));
                let read = begun.and_then(|()| read_whole(&mut text, &self.request, graph_of));
                Some(self.note(read.map(|whole| (whole.problem, whole.contents)), &mut text))
            }
            State::Failed(error) => Some(Err(error)),
            State::Done => None,
        }
    }
}

/// Whether there is a graph on each line. One bad line must not hide that, and a stream may have none.
fn has_lines(text: &Text, request: &Request) -> bool {
    let is_six = |format| matches!(format, Format::Graph6 | Format::Sparse6);
    let (mut ahead, mut graphs, mut others) = (text.preview(), 0, 0);
    while graphs + others < 20 && matches!(next_graph_line(&mut ahead), Some(Ok(()))) {
        let is_graph = graph6::is_graph(ahead.line()) || sparse6::is_plausible(ahead.line());
        *(if is_graph { &mut graphs } else { &mut others }) += 1;
    }
    let is_shown = graphs >= others.max(1) || Format::from_path(&text.name).is_some_and(is_six);
    let is_idle = text.ahead().is_empty() && text.is_pipe;
    request.points.radius.is_none() && request.format.map_or(is_shown || is_idle, is_six)
}

fn next_graph_line(text: &mut Text) -> Option<Result<()>> {
    loop {
        match text.next_line() {
            Ok(true)
                if text.line().trim_ascii().is_empty() || text.is_comment(Delimiter::Blanks) => {}
            outcome => return outcome.map(|has_line| has_line.then_some(())).transpose(),
        }
    }
}

fn read_line(text: &mut Text, request: &Request) -> Result<(GraphFile, Contents)> {
    let line = text.line().trim_ascii().to_vec();
    let (format, records) = match line.starts_with(b":") || sparse6::is_plausible(&line) {
        true => (Format::Sparse6, sparse6::read_line(&line, text, request)?),
        false => (Format::Graph6, graph6::read_line(&line, text, request)?),
    };
    graph_of(records, text).map(|(file, sizes)| (file, Contents::new(format.name(), sizes)))
}
