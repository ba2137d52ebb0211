//! Telling the format of a graph file from its first lines, and then from its name.

use super::Format;
use super::format::extension;
use super::formats::{dimacs_binary, gml, graph6, gset, lad, lists, metis, sparse6};
use super::records::{EdgeWeights, Purpose, Request};
use super::tables::{edges, header, matrix};
use super::text::{Text, foreign, table};
use crate::Result;

/// What a server sends in place of a file. Read as names, each would make a small graph.
const SERVER_MESSAGES: [&str; 14] = [
    "not found",
    "access denied",
    "forbidden",
    "unauthorized",
    "too many requests",
    "rate limit",
    "bad gateway",
    "bad request",
    "gateway time",
    "service unavailable",
    "server error",
    "error:",
    "no such",
    "does not exist",
];

/// Refuses what a failed download leaves behind, whatever is being read. Plain words are taken for a
/// message only if the caller has not stated what the file is.
pub(super) fn refuse_web_page(text: &Text, is_stated: bool) -> Result<()> {
    let start = text.ahead().trim_ascii_start();
    let start = String::from_utf8_lossy(&start[..start.len().min(400)]).to_lowercase();
    let is_markup = ["<!", "<?xml", "<html", "<head", "<body", "<h1", "<title", "<error"]
        .iter()
        .any(|tag| start.starts_with(tag))
        && xml_format(text).is_none();
    let first_line = start.lines().next().unwrap_or_default();
    // A longer file with such words on top has a title, unless they come with an HTTP status.
    let has_status =
        matches!(first_line.as_bytes(), [b'4' | b'5', b'0'..=b'9', b'0'..=b'9', b' ' | b':', ..]);
    let is_message = !is_stated
        && text.ahead().len() < 400
        && (has_status || start.lines().filter(|line| !line.trim().is_empty()).count() <= 2)
        && !first_line.starts_with(['#', '%'])
        && !first_line.starts_with("c ")
        && xml_format(text).is_none()
        && !first_line.contains(['"', ';', '\t'])
        && SERVER_MESSAGES.iter().any(|message| first_line.contains(message));
    if is_markup {
        let root = xml_root(text).filter(|root| {
            !["html", "head", "body", "h1", "title", "error", "p"].contains(&root.as_str())
        });
        Err(text.file_error(match root {
            Some(root) if start.contains("xgmml") => {
                format!("this is XGMML (<{root}>), which is not read: export it as GraphML")
            }
            Some(root) => {
                format!("this is XML with the root <{root}>, which is neither GraphML nor GEXF")
            }
            None => "this is an HTML or XML page, not data: did the download fail?".to_owned(),
        }))
    } else if is_message
        || start.starts_with("http/1")
        || start.starts_with("version https://git-lfs")
    {
        Err(text.file_error(format!(
            "this is a server's message, not data: did the download fail? ({first_line:?})"
        )))
    } else if text.ahead().is_empty() {
        Err(text.file_error("the file is empty"))
    } else {
        Ok(())
    }
}

/// The name of the first element in lower case, if the file begins as XML does.
fn xml_root(text: &Text) -> Option<String> {
    let mut rest = text.ahead().trim_ascii_start().strip_prefix(b"<")?;
    while let [b'?' | b'!', ..] = rest {
        let comment =
            if rest.starts_with(b"!--") { memchr::memmem::find(rest, b"-->")? } else { 0 };
        rest = &rest[comment + memchr::memchr(b'<', &rest[comment..])? + 1..];
    }
    let name = rest.split(|byte| byte.is_ascii_whitespace() || b"/>".contains(byte)).next()?;
    let local = name.rsplit(|&byte| byte == b':').next()?;
    Some(String::from_utf8_lossy(&local[..local.len().min(40)]).to_lowercase())
}

fn xml_format(text: &Text) -> Option<Format> {
    xml_root(text)?.parse().ok().filter(|format| matches!(format, Format::GraphMl | Format::Gexf))
}

/// The first words in lower case, past any comments, with one space between them.
fn first_words(text: &Text) -> String {
    let (mut ahead, mut words, mut in_block) = (text.preview(), String::new(), false);
    while words.len() < 1024 && ahead.next_line().unwrap_or(false) {
        let line = ahead.line().trim_ascii();
        in_block |= line.starts_with(b"/*");
        if !in_block
            && !matches!(line, [b'#' | b'%', ..] | [b'/', b'/', ..] | [b'`', b'`', b'`', ..])
        {
            let line = String::from_utf8_lossy(&line[..line.len().min(1024)]).to_lowercase();
            words.extend(line.split_whitespace().flat_map(|word| [word, " "]));
        }
        in_block &= !line.ends_with(b"*/");
    }
    words
}

/// Refuses a text in a format that is known and not read, with this advice.
pub(super) fn refuse_foreign(text: &Text, advice: &str) -> Result<()> {
    let reason = foreign::text(&first_words(text), &extension(text.name.as_ref()), advice);
    reason.map_or(Ok(()), |reason| Err(text.file_error(reason)))
}

/// The formats that say what they are.
pub(super) fn by_signature(text: &Text, request: &Request) -> Result<Option<Format>> {
    let (start, words) = (text.ahead().trim_ascii_start(), first_words(text));
    let opening = start[..start.len().min(1024)].to_ascii_lowercase();
    let is_json = start.starts_with(b"{")
        || words.starts_with("{\"")
        || words.starts_with("{ \"")
        || start.starts_with(b"[") && Format::from_path(&text.name) != Some(Format::Csv);
    let advice =
        if request.purpose == Purpose::Qubo { foreign::AS_TERMS } else { foreign::AS_GRAPH };
    Ok(Some(if dimacs_binary::is_plausible(text.ahead()) {
        Format::DimacsBinary
    } else if let Some(format) = xml_format(text) {
        format
    } else if memchr::memmem::find(&opening, b"%matrixmarket").is_some() {
        Format::MatrixMarket
    } else if graph6::is_plausible(start, text.is_whole()) {
        Format::Graph6
    } else if sparse6::is_plausible(start) {
        Format::Sparse6
    } else if is_json {
        Format::NodeLink
    } else if let Err(refusal) = refuse_foreign(text, advice) {
        return Err(refusal);
    } else if gml::is_plausible(text) {
        Format::Gml
    } else if words.starts_with("*network")
        || words.split(' ').take(40).any(|word| word == "*vertices")
    {
        Format::Pajek
    } else {
        return Ok(None);
    }))
}

/// What the first rows have in common.
#[derive(Default)]
struct Survey {
    widths: Vec<usize>,
    numeric_rows: usize,
    has_problem_line: bool,
    /// Rows that begin with a letter of DIMACS: `c` with anything, `e` or `n` with two numbers.
    comment_rows: usize,
    dimacs_rows: usize,
    begins_square: bool,
}

impl Survey {
    fn of(mut text: Text) -> Self {
        let mut survey = Self::default();
        // A line that cannot be split is the chosen reader's to report.
        while let Some(split) = text.next_row().map_or(Some(false), |more| more.then_some(true)) {
            if !split {
                continue;
            }
            let all_numbers =
                |from: usize| (from..text.width()).all(|column| text.is_number(column));
            let names_problem =
                ["edge", "edges", "col", "clq"].iter().any(|word| text.field_is(1, word));
            survey.has_problem_line |= text.field_is(0, "p")
                && survey.numeric_rows == 0
                && (names_problem || text.width() == 4 && !text.is_number(1) && all_numbers(2));
            if survey.has_problem_line {
                break;
            }
            survey.comment_rows += usize::from(text.field_is(0, "c"));
            let is_entry = ["e", "n", "v", "p"].iter().any(|letter| text.field_is(0, letter));
            survey.dimacs_rows += usize::from(is_entry && text.width() >= 3 && all_numbers(1));
            survey.numeric_rows += usize::from(all_numbers(0));
            survey.begins_square |=
                survey.widths.is_empty() && text.width() == 3 && text.field(0) == text.field(1);
            // The heading of an index is empty, so its row only seems shorter.
            let is_indexed = survey.widths.is_empty() && text.line().starts_with(b",");
            survey.widths.push(text.width() + usize::from(is_indexed));
        }
        survey
    }
}

/// Whether the caller has chosen columns, as only a table has.
fn names_columns(text: &Text, request: &Request) -> bool {
    let tests = &request.selection.tests;
    let is_headed = || {
        header::is_headed(
            &table::preview(text, Format::Csv),
            tests.iter().map(|test| test.column()),
        )
    };
    request.selection.ends.is_some()
        || matches!(request.edge_weights, EdgeWeights::Named(_))
        || tests.iter().any(|test| !test.is_of_weight())
        || !tests.is_empty() && is_headed()
}

/// The format that the caller has named, or else the one that the file shows.
pub(super) fn format(text: &Text, request: &Request) -> Result<Format> {
    if let Some(format) =
        request.format.map_or_else(|| by_signature(text, request), |named| Ok(Some(named)))?
    {
        return Ok(format);
    }
    let named = Format::from_path(&text.name);
    let survey = Survey::of(text.preview());
    let rows = survey.widths.len();
    let only_dimacs = survey.comment_rows + survey.dimacs_rows == rows && rows > 0;
    if survey.has_problem_line || only_dimacs && (survey.dimacs_rows > 0 || !text.is_whole()) {
        return Ok(Format::Dimacs);
    }
    if names_columns(text, request) || edges::is_konect(text) {
        return Ok(named.filter(|format| format.is_table()).unwrap_or(Format::EdgeList));
    }
    if let Some(format @ (Format::Sif | Format::AdjacencyList | Format::Lad)) = named {
        return Ok(format);
    }
    if lists::has_colons(text) {
        return Ok(Format::AdjacencyList);
    }
    if header::is_headed(&table::preview(text, Format::Csv), std::iter::empty()) {
        // Vertices may be called `from` and `to` too.
        let table = named.filter(|format| format.is_table()).unwrap_or(Format::EdgeList);
        let is_matrix = named == Some(Format::Matrix) || matrix::is_symmetric(text);
        return Ok(if is_matrix { Format::Matrix } else { table });
    }
    if metis::is_plausible(text) {
        return match named {
            _ if survey.widths.iter().any(|&width| width != 2) => Ok(Format::Metis),
            Some(format @ (Format::Metis | Format::EdgeList | Format::Csv | Format::Tsv)) => Ok(format),
            _ => Err(text.file_error("this could be METIS or an edge list: say which with --format metis or --format edge-list")),
        };
    }
    if lad::is_plausible(text) {
        return Ok(Format::Lad);
    }
    let may_be_gset = named != Some(Format::Metis) || request.purpose != Purpose::Graph;
    if may_be_gset && gset::is_plausible(text, request)? {
        return Ok(Format::Gset);
    }
    if named != Some(Format::Matrix) && matrix::is_plausible(text, request)? {
        return Ok(Format::Matrix);
    }
    let is_numeric = survey.numeric_rows == rows && rows > 0;
    let all_pairs = is_numeric && survey.widths.iter().all(|&width| width == 2);
    let pairs_follow = is_numeric && rows > 1 && survey.widths[1..].iter().all(|&width| width == 2);
    let (narrowest, widest) = (survey.widths.iter().min(), survey.widths.iter().max());
    match named {
        Some(format @ (Format::Metis | Format::Matrix | Format::Graph6 | Format::Sparse6)) => Ok(format),
        Some(format @ (Format::Dimacs | Format::DimacsBinary | Format::MatrixMarket | Format::Gml | Format::GraphMl | Format::Gexf)) if !all_pairs => Ok(format),
        _ if survey.begins_square && pairs_follow => Ok(Format::MatrixMarket),
        _ if is_numeric && widest > Some(&3) && narrowest != widest => Err(text.file_error(
            "the rows differ in length, but are not valid METIS: --format metis says what is wrong, --format adjacency-list reads a vertex and its neighbours, and --format edge-list reads two columns",
        )),
        Some(format @ (Format::Csv | Format::Tsv)) => Ok(format),
        _ => Ok(Format::EdgeList),
    }
}
