//! The flags that several subcommands share.

use super::failure::{Failure, Outcome};
use super::summary::Summary;
use super::terminal;
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use qualex::io::{Format, GraphFile, Radius, Reader, Rows, Warning};
use qualex::{Problem, Settings};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// A problem, and what its file was read as.
pub type Read<T> = (T, Option<Summary>);

/// Parses one of the library's named values, and lists them in the help and the completions.
pub fn one_of<T>(all: &'static [T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + std::str::FromStr<Err = qualex::Error> + 'static,
{
    PossibleValuesParser::new(all.iter().map(|&value| name(value)))
        .try_map(|text| text.parse::<T>())
}

#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub struct Reading {
    /// The encoding of a file without a byte-order mark, such as windows-1251
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The decimal mark, where a number like 1,234 leaves it open
    #[arg(long, value_parser = ["point", "comma"])]
    decimal: Option<String>,
    /// Whether lines that begin with # or % are comments, where they could be names
    #[arg(long, value_parser = ["yes", "no"])]
    comments: Option<String>,
    /// The most memory to plan for: bytes, or with K, M or G
    #[arg(long, value_name = "SIZE", default_value = "4G", value_parser = size)]
    pub memory_limit: u64,
    /// Show no progress and no warnings
    #[arg(long, short, help_heading = None)]
    pub quiet: bool,
}

impl Reading {
    /// Runs `read` with a reader that has these options, and shows its warnings.
    pub fn with<T>(&self, read: impl FnOnce(&mut Reader) -> qualex::Result<T>) -> Outcome<T> {
        Ok(self.by(self.reader()?, Problem::Clique, read)?.0)
    }

    /// Runs `read` with `reader`, and shows the warnings that matter to `problem`.
    pub fn by<T>(
        &self,
        mut reader: Reader,
        problem: Problem,
        read: impl FnOnce(&mut Reader) -> qualex::Result<T>,
    ) -> Outcome<Read<T>> {
        let value = read(&mut reader)?;
        self.warn(reader.take_warnings(), problem);
        Ok((value, Summary::of(&reader)))
    }

    /// Shows the warnings that matter to `problem`.
    pub fn warn(&self, mut warnings: Vec<Warning>, problem: Problem) {
        warnings.retain(|warning| !self.quiet && warning.applies_to(problem));
        terminal::warn(warnings);
    }

    pub fn reader(&self) -> Outcome<Reader> {
        let mut reader = Reader::default().memory_limit(self.memory_limit);
        if let Some(label) = &self.encoding {
            reader = reader.encoding(label)?;
        }
        if let Some(comments) = &self.comments {
            reader = reader.comments(comments == "yes");
        }
        if let Some(mark) = &self.decimal {
            reader = reader.decimal_comma(mark == "comma");
        }
        Ok(reader)
    }
}

#[derive(Clone)]
pub enum Weights {
    Modular(usize),
    File(PathBuf),
}

impl Weights {
    pub fn parse(text: &str) -> Result<Self, String> {
        match text.strip_prefix("mod:").map(str::parse) {
            // Any i mod 1 + 1 is 1.
            None if text == "unit" => Ok(Self::Modular(1)),
            None => Ok(Self::File(text.into())),
            Some(Ok(modulus @ 1..)) => Ok(Self::Modular(modulus)),
            Some(_) => Err("mod:K needs a whole number K of at least 1".to_owned()),
        }
    }

    pub fn apply(&self, mut file: GraphFile, reader: &mut Reader) -> qualex::Result<GraphFile> {
        match self {
            Self::Modular(modulus) => file.graph = file.graph.with_modular_weights(*modulus)?,
            Self::File(path) => reader.weights(terminal::input(path), &mut file)?,
        }
        Ok(file)
    }
}

/// The flags of every command that reads a table of pairs.
#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub struct TableReading {
    /// Whether a list begins with a row of headings or counts
    #[arg(long, value_parser = ["yes", "no"])]
    header: Option<String>,
    /// The columns of a table that hold the two ends of an edge: headings, or numbers from 1;
    /// A+B,C+D makes each end of two columns. With --radius, those of the coordinates
    #[arg(long, value_name = "A,B")]
    columns: Option<String>,
    /// Read a table of points, and join those that are at most this far apart; with km, m or mi,
    /// the points are latitudes and longitudes
    #[arg(long, value_name = "R", conflicts_with = "conditions", allow_negative_numbers = true)]
    radius: Option<Radius>,
    /// Make edges only of the rows that pass this test, with >, >=, < or <=; may be repeated. The
    /// entries of a matrix are value, or abs(value)
    #[arg(long = "where", value_name = "COLUMN>NUMBER")]
    conditions: Vec<String>,
    #[command(flatten)]
    pub reading: Reading,
}

impl TableReading {
    pub fn reader(&self) -> Outcome<Reader> {
        let mut reader = self.reading.reader()?;
        if let Some(header) = &self.header {
            reader = reader.header(header == "yes");
        }
        let columns: Vec<&str> =
            self.columns.iter().flat_map(|it| it.split(',')).map(str::trim).collect();
        let are_distinct = (0..columns.len()).all(|at| !columns[..at].contains(&columns[at]));
        reader = match (self.radius, &columns[..]) {
            (None, []) => reader,
            (Some(radius), _) if are_distinct => reader.within(radius)?.coordinates(columns),
            (None, &[a, b]) if are_distinct && !columns.contains(&"") => reader.columns(a, b),
            _ => {
                let rule = "--columns needs two different columns, such as IID1,IID2 or 2,4";
                return Err(Failure::Usage(rule.to_owned()));
            }
        };
        Ok(self.conditions.iter().try_fold(reader, |reader, test| reader.keep_rows(test))?)
    }
}

#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub struct GraphReading {
    /// Replace the file's weights; mod:K gives vertex i, from 1, the weight i mod K + 1
    #[arg(long, value_name = "unit|mod:K|FILE", value_parser = Weights::parse)]
    pub weights: Option<Weights>,
    /// The format of the graph, if it should not be detected
    #[arg(long, value_name = "NAME", value_parser = one_of(Format::READABLE, Format::name))]
    format: Option<Format>,
    #[command(flatten)]
    table: TableReading,
}

impl GraphReading {
    pub fn reading(&self) -> &Reading {
        &self.table.reading
    }

    /// Reads a graph, and shows the warnings that matter to `problem`.
    pub fn read(&self, path: &Path, problem: Problem) -> Outcome<Read<GraphFile>> {
        let read = |reader: &mut Reader| read_graph(reader, path, self.weights.as_ref());
        self.reading().by(self.reader()?, problem, read)
    }

    /// The same, with the rows of a table of points.
    pub fn read_with_rows(
        &self,
        path: &Path,
        problem: Problem,
    ) -> Outcome<Read<(GraphFile, Option<Rows>)>> {
        let read = |reader: &mut Reader| {
            Ok((read_graph(reader, path, self.weights.as_ref())?, reader.take_rows()))
        };
        self.reading().by(self.reader()?.keep_table(), problem, read)
    }

    pub fn reader(&self) -> Outcome<Reader> {
        Ok(self.format.into_iter().fold(self.table.reader()?, Reader::format))
    }
}

pub fn read_graph(
    reader: &mut Reader,
    path: &Path,
    weights: Option<&Weights>,
) -> qualex::Result<GraphFile> {
    let file = reader.graph(terminal::input(path))?;
    weights.into_iter().try_fold(file, |file, weights| weights.apply(file, reader))
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// Stop after this long [default: 10 for auto and the local searches, if no limit is given]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Stop after this many moves, stationary points or search nodes
    #[arg(long, value_name = "N")]
    max_iterations: Option<u64>,
    /// Stop at the first answer this good; an exact method can prove that there is none
    #[arg(long, value_name = "WEIGHT", allow_negative_numbers = true)]
    pub target: Option<f64>,
    /// The seed of every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl Limits {
    pub fn settings(&self, reading: &Reading) -> Settings {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from).min(1024);
        let threads = self.threads.map_or_else(cores, usize::from);
        let settings =
            Settings::default().seed(self.seed).threads(threads).memory_limit(reading.memory_limit);
        let settings = self.time_limit.into_iter().fold(settings, Settings::time_limit);
        let settings = self.max_iterations.into_iter().fold(settings, Settings::max_iterations);
        self.target.into_iter().fold(settings, Settings::target)
    }
}

/// Finds a mistyped output path before the work is done, not after.
pub fn check_writable(path: &Path) -> Outcome {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    match folder {
        _ if path.is_dir() => Err(Failure::Input(format!("{}: this is a folder", path.display()))),
        Some(folder) if !folder.is_dir() => {
            Err(Failure::Input(format!("{}: there is no such folder", path.display())))
        }
        _ => Ok(()),
    }
}

pub fn at_least_one(text: &str) -> Result<usize, String> {
    text.parse()
        .ok()
        .filter(|&count| count > 0)
        .ok_or("expected a whole number of at least 1".into())
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse::<f64>().ok().filter(|seconds| *seconds >= 0.0);
    let seconds = seconds.ok_or("expected a number of seconds that is not negative")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

fn size(text: &str) -> Result<u64, String> {
    let upper = text.to_uppercase();
    let (number, unit) = upper.split_at(upper.find(char::is_alphabetic).unwrap_or(upper.len()));
    let power = ["", "K", "M", "G", "T"]
        .iter()
        .position(|&prefix| prefix == unit.trim_end_matches(['B', 'I']));
    let number = number.trim().parse::<f64>().ok().filter(|number| *number > 0.0);
    let bytes = number.zip(power).map(|(number, power)| number * 1024f64.powi(power as i32));
    Ok(bytes.ok_or("expected a size such as 500M or 8G")? as u64)
}
