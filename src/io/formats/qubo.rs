//! The files of a QUBO, each by the convention of the program that it comes from.

use super::numbering::Numbering;
use super::problems::{Entry, read_entry, repeats, sizes};
use crate::graph::check_vertex_count;
use crate::io::text::number::{Shortest, is_number};
use crate::io::text::{TITLES, Text, table};
use crate::io::{Labels, Output};
use crate::named::named_enum;
use crate::{Qubo, Result, memory};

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
    }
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

/// `instance` picks one of several models, from 1.
pub(in crate::io) fn read(
    text: &mut Text,
    format: Option<QuboFormat>,
    instance: Option<usize>,
) -> Result<QuboFile> {
    let format = format.map_or_else(|| detect(text), Ok)?;
    let offset = stated(text, "objectiveoffset").map(|number| text.parse_number(number.as_bytes()));
    let offset = offset.transpose()?.unwrap_or(0.0);
    let minimizes = match stated(text, "objectivesense") {
        None => format != QuboFormat::OrLibrary,
        Some(sense) if sense.starts_with("min") || sense.starts_with("max") => &sense[..3] == "min",
        Some(sense) => return Err(text.unexpected(sense.as_bytes(), "minimize or maximize")),
    };
    let (qubo, labels) = match format {
        QuboFormat::Qbsolv | QuboFormat::Dimod if instance.is_some_and(|place| place != 1) => {
            return Err(text.file_error(format!("a {format} file has only one model")));
        }
        QuboFormat::Qbsolv => read_qbsolv(text)?,
        QuboFormat::Dimod => read_dimod(text)?,
        _ => read_triangle(text, instance)?,
    };
    let offset = offset + qubo.offset();
    Ok(QuboFile { qubo: qubo.with_offset(offset)?.minimize(minimizes), labels, format })
}

fn detect(text: &Text) -> Result<QuboFormat> {
    let mut ahead = text.preview();
    while ahead.next_line()? {
        if ahead.split().is_ok() && is_program_line(&ahead) {
            return Ok(QuboFormat::Qbsolv);
        }
    }
    let rows = table::rows(text, 100);
    let first = rows.iter().find(|row| is_number(&row[0]));
    match first.map(Vec::len) {
        Some(3) if stated(text, "%matrixmarket").is_some() => Err(text.file_error(
            "this is Matrix Market, which does not say how a pair counts: write \"n entries\" above \"i j q\"",
        )),
        Some(3) => Ok(QuboFormat::Dimod),
        None | Some(4..) if stated(text, "vartype").is_some() => Ok(QuboFormat::Dimod),
        _ if stated(text, "objectiveoffset").is_some() => Ok(QuboFormat::Qoblib),
        _ => Ok(QuboFormat::OrLibrary),
    }
}

/// The word after `key` in the first lines, in lower case, without what a spreadsheet adds.
fn stated(text: &Text, key: &str) -> Option<String> {
    let opening = String::from_utf8_lossy(text.ahead()).to_lowercase();
    let is_filler = |c: char| c.is_whitespace() || "\"=:,;".contains(c);
    let rest = opening.split_once(key)?.1.split(['\r', '\n']).next()?.trim_matches(is_filler);
    Some(rest.split([' ', '\t']).next().unwrap_or_default().to_owned())
}

fn is_program_line(text: &Text) -> bool {
    text.field_is(0, "p") && text.field_is(1, "qubo")
}

/// The form of OR-Library, Biq Mac and QOBLIB.
fn read_triangle(text: &mut Text, instance: Option<usize>) -> Result<(Qubo, Labels)> {
    const MEANINGS: [&str; 2] = ["the number of variables", "the number of entries"];
    text.first_numeric_row("line with the numbers of variables and entries")?;
    let mut models = 1;
    if text.width() == 1 {
        models = text.count(0, "the number of models")?;
        text.first_numeric_row("line with the numbers of variables and entries")?;
    }
    let Some(place) =
        instance.or((models == 1).then_some(1)).filter(|at| (1..=models).contains(at))
    else {
        let choice = format!("it has {models} models: choose one with --instance, from 1");
        return Err(text.file_error(choice));
    };
    let mut current = 1;
    while current < place {
        if !text.next_row()? {
            return Err(text.file_error(format!("it ends before model {place} of {models}")));
        }
        current += usize::from(text.width() == 2);
    }
    let [n, promised] = sizes(text, MEANINGS)?;
    let mut entries = Vec::new();
    while text.next_row()? && (place == models || text.width() != 2) {
        let (i, j, q) = read_entry(text, 1, n)?;
        memory::push(&mut entries, (i.min(j), i.max(j), q), text.options.memory_limit)?;
    }
    text.check_count(promised, entries.len())?;
    entries.sort_by_key(|entry| (entry.0, entry.1));
    text.warn_of("entries added to an earlier one of the same pair (each counts on both sides of the diagonal)", repeats(&entries));
    Ok((Qubo::from_entries(n, entries)?, Labels::counting(1, n)))
}

fn read_qbsolv(text: &mut Text) -> Result<(Qubo, Labels)> {
    let (mut sizes, mut entries) = (None, Vec::new());
    while text.next_line()? {
        if matches!(text.line().trim_ascii_start(), [b'c' | b'C' | b'#', ..] | [b'"', b'c', ..]) {
            continue;
        }
        text.split()?;
        match sizes {
            _ if text.width() == 0 => {}
            None if is_program_line(text) => {
                let n = text.count(3, "the number of variables")?;
                check_vertex_count(n, text.options.memory_limit)?;
                let nodes = text.count(4, "the number of nodes")?;
                sizes = Some((n, nodes.saturating_add(text.count(5, "the number of couplers")?)));
            }
            None if text.is_number(0) => break,
            None => text.warn(TITLES),
            Some((n, _)) => {
                let entry = counted_once(read_entry(text, 0, n)?);
                memory::push(&mut entries, entry, text.options.memory_limit)?;
            }
        }
    }
    let missing = || text.error("expected \"p qubo 0 variables nodes couplers\" above the entries");
    let (n, promised) = sizes.ok_or_else(missing)?;
    text.check_count(promised, entries.len())?;
    entries.sort_by_key(|entry| (entry.0, entry.1));
    text.warn_of("entries added to an earlier one of the same pair", repeats(&entries));
    Ok((Qubo::from_entries(n, entries)?, Labels::counting(0, n)))
}

fn read_dimod(text: &mut Text) -> Result<(Qubo, Labels)> {
    let vartype = stated(text, "vartype");
    let (mut ends, mut biases, limit) =
        (Numbering::default(), Vec::new(), text.options.memory_limit);
    while text.next_row()? {
        if biases.is_empty() && !text.is_number(0) {
            text.warn(TITLES);
            continue;
        }
        let (i, j, bias) = read_entry(text, 0, usize::MAX)?;
        ends.push(i.to_string().as_bytes(), j.to_string().as_bytes(), limit)?;
        memory::push(&mut biases, bias, limit)?;
    }
    let (labels, pairs) = ends.finish(text)?;
    let entries = pairs.into_iter().zip(biases).map(|((i, j), q)| (i as usize, j as usize, q));
    let qubo = match vartype.as_deref() {
        Some("spin") => Qubo::from_spins(labels.len(), entries)?,
        Some("binary") | None => Qubo::from_entries(labels.len(), entries.map(counted_once))?,
        Some(other) => {
            return Err(
                text.file_error(format!("the vartype {other:?} is neither BINARY nor SPIN"))
            );
        }
    };
    text.warn_of(
        "files without sizes or a line \"# vartype=\", read as dimod's COO of BINARY variables",
        usize::from(vartype.is_none()),
    );
    Ok((qubo, labels))
}

/// The entry of Q for a term that is given once.
fn counted_once((i, j, term): Entry) -> Entry {
    (i.min(j), i.max(j), if i == j { term } else { term / 2.0 })
}
