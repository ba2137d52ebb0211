//! The files of a QUBO, each by the convention of the program that it comes from.

#[cfg(feature = "formats")]
mod json;

use crate::graph::check_vertex_count;
use crate::io::format::extension;
use crate::io::formats::gset::{FirstId, read_triples, sizes};
use crate::io::records::{Records, Request, Terms};
use crate::io::text::number::{Shortest, digits, is_number};
use crate::io::text::warning::Oddity;
use crate::io::text::{TITLES, Text, table};
use crate::io::whole::records_of;
use crate::io::{Format, Labels, Output, detect};
use crate::named::named_enum;
use crate::remedy::{Choice, Remedy};
use crate::{Qubo, Result};

named_enum! {
    /// A file format for a QUBO.
    "QUBO format" QuboFormat {
        /// `n entries`, then `i j q` from 1. A pair counts twice. Maximised. A count of models may
        /// come first.
        OrLibrary = "or-library",
        /// The same, minimised.
        BiqMac = "biq-mac",
        /// The same, minimised, with a comment `# ObjectiveOffset c`.
        Qoblib = "qoblib",
        /// `p qubo 0 n nodes couplers`, then `i j q` from 0. A pair counts once. Minimised.
        Qbsolv = "qbsolv",
        /// dimod's COO: `i j bias` with any ids, over bits or spins. A pair counts once. Minimised.
        Dimod = "dimod",
        /// `n terms`, then `i j bias`, over spins. A pair counts once. Minimised.
        Qubist = "qubist",
        /// The JSON of dimod's `to_serializable`, with the feature `formats`. Minimised.
        DimodJson = "dimod-json",
        /// bqpjson, with the feature `formats`. Minimised.
        BqpJson = "bqpjson",
        /// Q itself, dense or as Matrix Market. It need not be symmetric. Maximised.
        Matrix = "matrix",
        /// A graph in any other [`Format`]. The weight of a vertex is a linear term, and that of an
        /// edge a quadratic one that counts once. Maximised.
        Graph = "graph",
    }
}

named_enum! {
    /// The values that a variable takes.
    "vartype" Vartype {
        /// 0 and 1.
        Binary = "binary",
        /// −1 and +1. A term of one variable is then a field.
        Spin = "spin",
    }
}

/// What the caller has said of a model's file.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Choices {
    pub format: Option<QuboFormat>,
    pub vartype: Option<Vartype>,
    /// One of several models, from 1.
    pub instance: Option<usize>,
}

/// What a file says beside its terms.
struct Statements {
    pub vartype: Option<Vartype>,
    pub minimizes: Option<bool>,
    pub offset: f64,
    /// A factor of the terms and the offset.
    pub scale: f64,
}

/// A QUBO with the ids that its file gives to the variables.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct QuboFile {
    /// The model, with the file's sense and offset. A spin of +1 is a variable that is 1.
    pub qubo: Qubo,
    /// What the file calls each variable.
    pub labels: Labels,
    /// The format that it was read in.
    pub format: QuboFormat,
}

/// Writes `n entries`, then `i j q` for the upper triangle, with variables from 1. A model that is
/// minimised or has an offset says so in comments above that.
///
/// # Errors
///
/// If the output cannot be written.
pub fn write_qubo<'a>(output: impl Into<Output<'a>>, qubo: &Qubo) -> Result<()> {
    output.into().write(|out| {
        if qubo.minimizes() || qubo.offset() != 0.0 {
            let sense = if qubo.minimizes() { "minimize" } else { "maximize" };
            writeln!(
                out,
                "# ObjectiveOffset {}\n# ObjectiveSense {sense}",
                Shortest(qubo.offset())
            )?;
        }
        writeln!(out, "{} {}", qubo.variable_count(), qubo.entries().count())?;
        qubo.entries()
            .try_for_each(|(i, j, q)| writeln!(out, "{} {} {}", i + 1, j + 1, Shortest(q)))
    })
}

pub(super) fn read(text: &mut Text, request: &Request, choices: Choices) -> Result<QuboFile> {
    use QuboFormat::*;
    if request.points.radius.is_some() {
        return Err(text
            .file_error("a radius joins points, which have no coefficients, so it makes no QUBO"));
    }
    text.look_ahead()?;
    #[cfg_attr(not(feature = "formats"), allow(unused_mut))]
    let mut stated = Statements::of(text)?;
    let vartype = choices.vartype.or(stated.vartype);
    let format = choices.format.map_or_else(|| detect(text, request, vartype), Ok)?;
    let count_twice = matches!(format, OrLibrary | BiqMac | Qoblib);
    if !count_twice && choices.instance.is_some_and(|place| place != 1) {
        return Err(text.file_error(format!("a {format} file has only one model")));
    }
    let records = match format {
        OrLibrary | BiqMac | Qoblib | Qubist => {
            read_counted(text, request, format, choices.instance)?
        }
        Qbsolv => read_qbsolv(text, request)?,
        Dimod => records_of(text, Format::EdgeList, request)?,
        Matrix if detect::by_signature(text, request)?.is_none() => {
            records_of(text, Format::Matrix, request)?
        }
        Matrix | Graph => records_of(text, detect::format(text, request)?, request)?,
        #[cfg(feature = "formats")]
        DimodJson | BqpJson => {
            let records;
            (records, stated) = json::read(text, format, request)?;
            records
        }
        #[cfg(not(feature = "formats"))]
        DimodJson | BqpJson => {
            return Err(text.file_error(crate::io::stream::needs_feature(format.name())));
        }
    };
    if let Some((chosen, own)) = choices.vartype.zip(stated.vartype).filter(|(a, b)| a != b) {
        let remedy = Remedy(Choice::Vartype, own.name(), "agrees with the file");
        return Err(text
            .file_error(format!("its variables are {own}, not {chosen}"))
            .settled_by(&[remedy]));
    }
    let vartype = choices.vartype.or(stated.vartype);
    text.warn_of(
        Oddity(
            "files without sizes or a line \"# vartype=\", read as dimod's COO of BINARY variables",
            &[Remedy(Choice::Vartype, "binary", "confirms it")],
        ),
        usize::from(vartype.is_none() && format == Dimod),
    );
    let are_of_spins = vartype.map_or(format == Qubist, |vartype| vartype == Vartype::Spin);
    let (labels, qubo) =
        records.into_qubo(Terms { count_twice, are_of_spins, scale: stated.scale }, text)?;
    let offset = stated.scale * stated.offset + qubo.offset();
    let minimizes = stated.minimizes.unwrap_or(!matches!(format, OrLibrary | Matrix | Graph));
    Ok(QuboFile { qubo: qubo.with_offset(offset)?.minimize(minimizes), labels, format })
}

fn detect(text: &Text, request: &Request, vartype: Option<Vartype>) -> Result<QuboFormat> {
    let mentions = |key: &str| memchr::memmem::find(text.ahead(), key.as_bytes()).is_some();
    match detect::by_signature(text, request)? {
        Some(Format::NodeLink) if mentions("\"variable_labels\"") || mentions("_biases\"") => {
            return Ok(QuboFormat::DimodJson);
        }
        Some(Format::NodeLink) if mentions("\"variable_ids\"") || mentions("_terms\"") => {
            return Ok(QuboFormat::BqpJson);
        }
        Some(Format::MatrixMarket) => return Ok(QuboFormat::Matrix),
        Some(_) => return Ok(QuboFormat::Graph),
        None => {}
    }
    let mut ahead = text.preview();
    while ahead.next_line()? {
        if ahead.split().is_ok() && is_program_line(&ahead) {
            return Ok(QuboFormat::Qbsolv);
        }
    }
    if has_sizes(text) && request.selection.ends.is_none() {
        let is_of_spins = vartype == Some(Vartype::Spin) || extension(text.name.as_ref()) == "qh";
        return Ok(match comment(text, "objectiveoffset") {
            _ if is_of_spins => QuboFormat::Qubist,
            Some(_) => QuboFormat::Qoblib,
            None => QuboFormat::OrLibrary,
        });
    }
    let is_triple = |row: &table::Row| row.len() == 3;
    if comment(text, "vartype").is_some() && table::rows(text, 4).iter().all(is_triple) {
        return Ok(QuboFormat::Dimod);
    }
    Ok(match detect::format(text, request)? {
        Format::Matrix => QuboFormat::Matrix,
        format if format.is_table() => QuboFormat::Dimod,
        _ => QuboFormat::Graph,
    })
}

/// Whether the numbers begin with `n entries`, perhaps after a count of models or ZIMPL's `p`.
fn has_sizes(text: &Text) -> bool {
    let rows = table::rows(text, 100);
    let counts = |row: &table::Row| {
        let numbers = &row[usize::from(row.len() == 3 && row[0] == b"p")..];
        numbers.iter().all(|field| digits(field).is_some()).then_some(numbers.len())
    };
    let rows: Vec<_> =
        rows.iter().skip_while(|row| !is_number(&row[0]) && counts(row).is_none()).collect();
    let shape: Vec<_> = rows.iter().take(2).map(|row| (counts(row), row.len())).collect();
    let is_square = matches!(shape[..], [(_, 2), (_, 2)]) && rows.len() == 2;
    text.options.header != Some(false)
        && !is_square
        && matches!(shape[..], [(Some(2), _), ..] | [(Some(1), _), (Some(2), _)])
}

impl Statements {
    /// Those in the comments of a text.
    fn of(text: &mut Text) -> Result<Self> {
        let minimizes = match comment(text, "objectivesense") {
            Some(sense) if !sense.starts_with("min") && !sense.starts_with("max") => {
                return Err(text.unexpected(sense.as_bytes(), "minimize or maximize"));
            }
            sense => sense.map(|sense| sense.starts_with("min")),
        };
        // These words may begin a sentence too.
        let numeric = |key| comment(text, key).filter(|word| is_number(word.as_bytes()));
        let (offset, scale) =
            (comment(text, "objectiveoffset").or(numeric("offset")), numeric("scale"));
        let mut number = |word: Option<String>, default| {
            word.map_or(Ok(default), |word| text.parse_number(word.as_bytes()))
        };
        let (offset, scale) = (number(offset, 0.0)?, number(scale, 1.0)?);
        let vartype =
            comment(text, "vartype").map(|word| Vartype::stated(&word, text)).transpose()?;
        Ok(Self { vartype, minimizes, offset, scale })
    }
}

impl Vartype {
    /// From a word of a file, in lower case.
    fn stated(word: &str, text: &Text) -> Result<Self> {
        match word {
            "spin" => Ok(Self::Spin),
            "binary" | "boolean" => Ok(Self::Binary),
            _ => Err(text.file_error(format!("the vartype {word:?} is neither BINARY nor SPIN"))),
        }
    }
}

/// The word after `key` in a comment that begins with it, in lower case and without what a
/// spreadsheet adds.
fn comment(text: &Text, key: &str) -> Option<String> {
    let is_filler = |c: char| c.is_whitespace() || c.is_control() || "\"=:,;".contains(c);
    text.ahead().split(|byte| b"\r\n".contains(byte)).find_map(|line| {
        let start = line.iter().position(|&byte| !is_filler(byte.into()))?;
        let [b'#' | b'%' | b'c' | b'C', rest @ ..] = &line[start..] else { return None };
        let rest = String::from_utf8_lossy(rest).to_lowercase();
        let is_marked = !line[start].is_ascii_alphabetic() || rest.starts_with(' ');
        let rest = rest.trim_start_matches(|c| is_filler(c) || c == '#').strip_prefix(key)?;
        let word = rest.trim_matches(is_filler).split([' ', '\t']).next()?;
        (is_marked && rest.starts_with(is_filler)).then(|| word.to_owned())
    })
}

fn is_program_line(text: &Text) -> bool {
    text.field_is(0, "p") && text.field_is(1, "qubo")
}

/// The form of OR-Library, Biq Mac, QOBLIB and Qubist.
fn read_counted<'a>(
    text: &mut Text,
    request: &'a Request,
    format: QuboFormat,
    instance: Option<usize>,
) -> Result<Records<'a>> {
    let to_sizes = |text: &mut Text| loop {
        if !text.next_row()? {
            return Err(
                text.file_error("there is no line with the numbers of variables and entries")
            );
        }
        if text.is_number(0) || text.field_is(0, "p") && text.is_number(1) {
            return Ok(());
        }
        text.warn(TITLES);
    };
    to_sizes(text)?;
    let mut models = 1;
    if text.width() == 1 {
        models = text.count(0, "the number of models")?;
        to_sizes(text)?;
    }
    let Some(place) =
        instance.or((models == 1).then_some(1)).filter(|at| (1..=models).contains(at))
    else {
        let remedy = Remedy(Choice::Instance, "K", "chooses one, from 1");
        return Err(text.file_error(format!("it has {models} models")).settled_by(&[remedy]));
    };
    let mut current = 1;
    while current < place {
        if !text.next_row()? {
            return Err(text.file_error(format!("it ends before model {place} of {models}")));
        }
        current += usize::from(text.width() == 2);
    }
    let from = usize::from(text.field_is(0, "p"));
    let [n, promised] = sizes(text, from, ["the number of variables", "the number of entries"])?;
    // A file with an id of 0 is not from these libraries, and may count its pairs otherwise.
    let first = match (format, text.options.header) {
        (QuboFormat::Qubist, _) => FirstId::Usually(0),
        (_, Some(true)) => FirstId::Usually(1),
        _ => FirstId::Always(1),
    };
    let next_row = |text: &mut Text| Ok(text.next_row()? && (place == models || text.width() != 2));
    let (records, found) = read_triples(text, request, n, first, next_row)?;
    text.check_count(promised, found)?;
    Ok(records)
}

fn read_qbsolv<'a>(text: &mut Text, request: &'a Request) -> Result<Records<'a>> {
    let next_row = |text: &mut Text| {
        while text.next_line()? {
            if !matches!(
                text.line().trim_ascii_start(),
                [b'c' | b'C' | b'#', ..] | [b'"', b'c', ..]
            ) {
                text.split()?;
                if text.width() > 0 && !text.field_is(0, "c") && !text.field(0).starts_with(b"c ") {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    };
    while next_row(text)? && !is_program_line(text) && !text.is_number(0) {
        text.warn(TITLES);
    }
    if !is_program_line(text) {
        return Err(text.error("expected \"p qubo 0 variables nodes couplers\" above the entries"));
    }
    let n = text.count(3, "the number of variables")?;
    check_vertex_count(n, text.options.memory_limit)?;
    let nodes = text.count(4, "the number of nodes")?;
    let promised = nodes.saturating_add(text.count(5, "the number of couplers")?);
    let (records, found) = read_triples(text, request, n, FirstId::Always(0), next_row)?;
    text.check_count(promised, found)?;
    Ok(records)
}
