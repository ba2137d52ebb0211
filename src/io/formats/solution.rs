//! Solution files: the DIMACS form, JSON and CSV, and for reading also those of PACE and KaMIS.

use crate::error::check_vertex;
use crate::io::format::extension;
use crate::io::labels::{look_up, unguarded};
use crate::io::text::fields::Delimiter;
use crate::io::text::json::{Document, Json};
use crate::io::text::number::{Shortest, digits};
use crate::io::text::table;
use crate::io::text::{TITLES, Text};
use crate::io::{Format, Labels, Output};
use crate::{Problem, Result, Solution, Stage, Status, memory};
use serde::Serialize;
use std::collections::HashMap;

/// What a solution file says. None of it has been checked against a graph.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SolutionFile {
    /// The chosen vertices, from 0.
    pub vertices: Vec<usize>,
    /// The weight that it claims, if it does.
    pub weight: Option<f64>,
    /// How far rounding to its stated digits can have moved that weight.
    pub weight_rounding: f64,
    /// The problem that it names, if it does.
    pub problem: Option<Problem>,
}

/// The text of one JSON object for `solution`, with the vertices by their labels.
///
/// `problem` and `method` are recorded as they are given.
pub fn solution_json(solution: &Solution, labels: &Labels, problem: &str, method: &str) -> String {
    #[derive(Serialize)]
    #[serde(untagged)]
    enum Field {
        Id(u64),
        Name(Option<String>),
        Integer(i64),
        Real(f64),
    }
    #[derive(Serialize)]
    struct Object<'a> {
        vertices: Vec<Field>,
        weight: Field,
        upper_bound: Option<Field>,
        lower_bound: Field,
        gap: Option<f64>,
        status: Status,
        problem: &'a str,
        sense: &'a str,
        method: &'a str,
        found_by: Stage,
        iterations: u64,
        seconds: f64,
        seconds_to_best: f64,
    }
    // An integer weight is written as one, for readers that tell 3 from 3.0.
    let number = |value: f64| match value.fract() == 0.0 && value.abs() < 9e15 {
        true => Field::Integer(value as i64),
        false => Field::Real(value),
    };
    let label = |&v: &usize| labels.id(v).map_or_else(|| Field::Name(labels.name(v)), Field::Id);
    let object = Object {
        vertices: solution.vertices().iter().map(label).collect(),
        weight: number(solution.weight()),
        upper_bound: solution.upper_bound().map(number),
        lower_bound: number(solution.lower_bound()),
        gap: solution.gap(),
        status: solution.status(),
        problem,
        sense: if solution.minimizes() { "minimize" } else { "maximize" },
        method,
        found_by: solution.found_by(),
        iterations: solution.iterations(),
        seconds: solution.elapsed().as_secs_f64(),
        seconds_to_best: solution.time_to_best().as_secs_f64(),
    };
    serde_json::to_string(&object).unwrap_or_default()
}

/// Writes `solution` as JSON or CSV if the name ends in `.json` or `.csv`, and otherwise in the
/// DIMACS form: `s weight`, then `v id` lines.
///
/// # Errors
///
/// If a vertex has no label, or the output cannot be written.
pub fn write_solution<'a>(
    output: impl Into<Output<'a>>,
    solution: &Solution,
    labels: &Labels,
    problem: &str,
    method: &str,
) -> Result<()> {
    let (output, mut vertices) = (output.into(), solution.vertices().iter());
    vertices.clone().try_for_each(|&v| check_vertex(v, labels.len()))?;
    let extension = extension(output.name().as_ref());
    output.write(|out| match extension.as_str() {
        "json" => writeln!(out, "{}", solution_json(solution, labels, problem, method)),
        "csv" => {
            writeln!(out, "vertex")?;
            vertices.try_for_each(|&v| writeln!(out, "{}", labels.field(v, true)))
        }
        _ => {
            writeln!(
                out,
                "c problem {problem}\nc method {method}\nc status {}",
                solution.status()
            )?;
            writeln!(out, "s {}", Shortest(solution.weight()))?;
            vertices.try_for_each(|&v| writeln!(out, "v {}", labels.field(v, false)))
        }
    })
}

fn is_json(text: &Text) -> bool {
    matches!(text.ahead().trim_ascii_start(), [b'{' | b'[', ..])
}

/// The name of the problem, in lower case.
pub(in crate::io) fn stated_problem(text: &mut Text) -> Result<Option<String>> {
    if is_json(text) {
        let document = Document::read(text)?;
        return Ok(document.root(text)?.object(text)?.get(&["problem"]).map(Json::name));
    }
    let mut ahead = text.preview();
    while ahead.next_line()? {
        let is_comment = |text: &Text| text.field_is(0, "c") || text.field_is(0, "#");
        if ahead.split().is_ok() && is_comment(&ahead) && ahead.field_is(1, "problem") {
            return Ok(Some(String::from_utf8_lossy(ahead.field(2)).to_lowercase()));
        }
    }
    Ok(None)
}

pub(in crate::io) fn read(text: &mut Text, labels: &Labels) -> Result<SolutionFile> {
    let index = labels.index();
    if is_json(text) {
        return read_json(text, &index);
    }
    text.options.has_long_names = true;
    let (mut ahead, mut is_dimacs) = (text.preview(), false);
    while !is_dimacs && ahead.next_line()? {
        let begins_with = |text: &Text, letter| text.field_is(0, letter) && text.width() > 1;
        is_dimacs = ahead.split().is_ok()
            && (begins_with(&ahead, "s") && ahead.is_number(ahead.width() - 1)
                || begins_with(&ahead, "v") && ahead.width() == 2);
    }
    if is_dimacs {
        let problem = stated_problem(text)?.and_then(|name| name.parse().ok());
        return read_dimacs(text, &index, problem);
    }
    let vertices = match read_marks(text, &index)? {
        Some(vertices) => vertices,
        None => read_list(text, &index)?,
    };
    Ok(SolutionFile { vertices, ..SolutionFile::default() })
}

/// Half a unit in the last place of a number with a decimal mark; 0 for any other.
fn rounding(number: &[u8]) -> f64 {
    let number = String::from_utf8_lossy(number).to_lowercase();
    let (digits, exponent) = number.split_once('e').unwrap_or((&number, "0"));
    let decimals = digits.rfind(['.', ',']).map(|mark| (digits.len() - mark - 1) as f64);
    decimals
        .zip(exponent.parse::<f64>().ok())
        .map_or(0.0, |(decimals, exponent)| 0.5 * 10f64.powf(exponent - decimals))
}

/// KaMIS's form: a 0 or a 1 for each vertex. What is also a list of distinct vertices is that.
fn read_marks(text: &mut Text, index: &HashMap<String, usize>) -> Result<Option<Vec<usize>>> {
    text.load()?;
    let (mut ahead, mut marks) = (text.preview(), Vec::new());
    while ahead.next_row().unwrap_or(false) {
        for column in 0..ahead.width() {
            let (b"0" | b"1") = ahead.field(column) else { return Ok(None) };
            marks.push(ahead.field(column) == b"1");
        }
    }
    let ones = marks.iter().filter(|&&mark| mark).count();
    let can_be_id = |(count, id): (usize, &str)| count <= usize::from(index.contains_key(id));
    match [(marks.len() - ones, "0"), (ones, "1")].into_iter().all(can_be_id) {
        false if marks.len() == index.len() => {
            Ok(Some((0..marks.len()).filter(|&v| marks[v]).collect()))
        }
        false if marks.len() > 2 => Err(text.file_error(format!(
            "there is a 0 or 1 for {} vertices, but the graph has {}",
            marks.len(),
            index.len()
        ))),
        _ => Ok(None),
    }
}

fn read_json(text: &mut Text, index: &HashMap<String, usize>) -> Result<SolutionFile> {
    let document = Document::read(text)?;
    let root = document.root(text)?;
    let (object, mut file) = (root.object(text)?, SolutionFile::default());
    let list = Some(root).filter(|root| root.is_list()).or(object.get(&["vertices"]));
    let list = list.ok_or_else(|| text.file_error("there is no list \"vertices\""))?;
    list.each(|label| add(&mut file.vertices, label.name().into_bytes(), text, index))?;
    if let Some(weight) = object.get(&["weight"]) {
        (file.weight, file.weight_rounding) =
            (Some(weight.number(text)?), rounding(weight.name().as_bytes()));
    }
    file.problem = object.get(&["problem"]).and_then(|name| name.name().parse().ok());
    Ok(file)
}

fn read_dimacs(
    text: &mut Text,
    index: &HashMap<String, usize>,
    problem: Option<Problem>,
) -> Result<SolutionFile> {
    let (mut file, mut size) = (SolutionFile { problem, ..SolutionFile::default() }, None);
    let mut may_be_size = false;
    while text.next_line()? {
        if matches!(text.line().trim_ascii_start(), [b'c' | b'C' | b'#', ..]) {
            continue;
        }
        let has_empty_name = text.line() == b"v \"\"";
        text.split()?;
        if text.field_is(0, "s") && text.field_is(1, "vc") && text.width() == 4 {
            // PACE gives the vertices of the graph and of the cover, then bare ids.
            let n = text.count(2, "the number of vertices")?;
            if n != index.len() {
                return Err(
                    text.error(format!("it is for a graph of {n} vertices, not {}", index.len()))
                );
            }
            (file.problem, size) =
                (Some(Problem::VertexCover), Some(text.count(3, "the size of the cover")?));
        } else if text.field_is(0, "s") {
            file.weight = Some(text.number(text.width() - 1)?);
            file.weight_rounding = rounding(text.field(text.width() - 1));
            may_be_size = text.field_is(1, "clq");
        } else if text.field_is(0, "b") && text.is_number(1)
            || text.field_is(0, "x") && text.width() > 1
        {
            // DIMACS's lines for a bound and for a program's parameters.
        } else if size.is_some() && text.width() == 1 {
            add(&mut file.vertices, text.field(0).to_vec(), text, index)?;
        } else if text.field_is(0, "v") {
            for column in 1..text.width() + usize::from(has_empty_name) {
                add(&mut file.vertices, text.field(column).to_vec(), text, index)?;
            }
        } else if text.width() > 0
            && file.weight.is_none()
            && size.is_none()
            && file.vertices.is_empty()
        {
            text.warn(TITLES);
        } else if text.width() > 0 {
            return Err(text.unexpected(text.field(0), "a line that begins with s, v or c"));
        }
    }
    let found = file.vertices.len();
    if let Some(size) = size.filter(|&size| size != found) {
        return Err(text.file_error(format!("it states {size} vertices, but lists {found}")));
    }
    // Programs that ignore weights state the size after `s clq`.
    file.weight.take_if(|weight| may_be_size && *weight == found as f64);
    Ok(file)
}

/// A column under the heading `vertex`, or just vertices.
fn read_list(text: &mut Text, index: &HashMap<String, usize>) -> Result<Vec<usize>> {
    text.delimiter = table::delimiter(text, Format::Csv);
    let (mut ahead, mut rows) = (text.preview(), 0);
    let heading =
        std::iter::from_fn(|| ahead.next_row().ok()?.then(|| ahead.field_is(0, "vertex")))
            .take(8)
            .position(|is| is);
    if heading.is_some() && text.delimiter == Delimiter::Blanks {
        text.delimiter = Delimiter::Byte(b',');
    }
    if heading.is_none() && begins_with_size(&table::rows(text, index.len() + 2)) {
        return Err(text.file_error(
            "its first line may be the size of the solution or a vertex: take it out, or put all the vertices on one line",
        ));
    }
    let mut vertices = Vec::new();
    while text.next_row()? {
        rows += 1;
        let columns = heading.map_or(text.width(), |heading| usize::from(rows > heading + 1));
        for column in 0..columns {
            add(&mut vertices, unguarded(text.field(column)).to_vec(), text, index)?;
        }
    }
    // A name may begin with `#`.
    for (line, comment) in std::mem::take(&mut text.comments) {
        let name = String::from_utf8_lossy(comment.trim_ascii());
        if text.options.comments.is_none() && look_up(index, &name).is_some() {
            let doubt = format!("{name:?} could be a comment or a vertex");
            return Err(text
                .error_at(Some(line), doubt)
                .settled_by(crate::io::text::COMMENT_OR_NAME));
        }
    }
    Ok(vertices)
}

/// Whether a number stands alone above that many vertices, and out of their order or their layout.
fn begins_with_size(rows: &[table::Row]) -> bool {
    let Some((first, below)) = rows.split_first().filter(|(first, _)| first.len() == 1) else {
        return false;
    };
    let ids: Vec<Option<u64>> = below.iter().flatten().map(|field| digits(field)).collect();
    let size = digits(&first[0]);
    size == Some(ids.len() as u64)
        && (ids.len() > below.len() || ids.len() > 1 && ids.is_sorted() && size >= ids[0])
}

fn add(
    vertices: &mut Vec<usize>,
    name: Vec<u8>,
    text: &mut Text,
    index: &HashMap<String, usize>,
) -> Result<()> {
    let name = text.decode(&name)?;
    let vertex =
        look_up(index, &name).ok_or_else(|| text.error(format!("there is no vertex {name:?}")))?;
    memory::push(vertices, vertex, text.options.memory_limit)
}
