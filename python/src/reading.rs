//! Reading a file with Python's options.

use crate::errors::{as_argument, exception};
use crate::producer::Producer;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use qualex::Problem;
use qualex::io::{Labels, Radius, Reader, Warning};

/// What was read, the labels of its vertices, and the reader's warnings.
pub type Read<T> = (T, Vec<Py<PyAny>>, Vec<String>);

/// Runs `read` without the GIL, until Ctrl-C. It returns what it has read, with the labels.
pub fn with_reader<T: Send + 'static>(
    options: &Bound<PyDict>,
    problem: Problem,
    read: impl FnOnce(&mut Reader) -> qualex::Result<(T, Labels)> + Send + 'static,
) -> PyResult<Read<T>> {
    let (py, reader) = (options.py(), reader_of(options)?);
    let producer = Producer::start(move |cancel, sender| {
        let mut reader = reader.cancel_handle(cancel);
        let _ = sender.send((read(&mut reader), reader.take_warnings()));
    })?;
    let (outcome, warnings) =
        producer.next(py)?.ok_or_else(|| PyRuntimeError::new_err("the reading failed"))?;
    let (value, labels) = outcome.map_err(exception)?;
    Ok((value, labels_of(py, &labels)?, warnings_for(problem, warnings)))
}

pub fn reader_of(options: &Bound<PyDict>) -> PyResult<Reader> {
    let mut given = options.iter().filter(|(_, value)| !value.is_none());
    given.try_fold(Reader::default(), |reader, (name, value)| set(reader, name.extract()?, &value))
}

pub fn labels_of(py: Python, labels: &Labels) -> PyResult<Vec<Py<PyAny>>> {
    let label = |v| match labels.id(v) {
        Some(id) => id.into_py_any(py),
        None => labels.name(v).into_py_any(py),
    };
    (0..labels.len()).map(label).collect()
}

pub fn warnings_for(problem: Problem, warnings: Vec<Warning>) -> Vec<String> {
    warnings.iter().filter(|warning| warning.applies_to(problem)).map(worded).collect()
}

pub fn worded(warning: &Warning) -> String {
    warning.worded(as_argument)
}

/// A number, or a text like `10km`.
pub fn radius_of(value: &Bound<PyAny>) -> PyResult<Radius> {
    match value.extract::<&str>() {
        Ok(text) => text.parse().map_err(exception),
        Err(_) => value.extract().map(Radius::Euclidean),
    }
}

fn set(reader: Reader, name: &str, value: &Bound<PyAny>) -> PyResult<Reader> {
    let word = value.str()?.to_str()?.to_owned();
    let choice = |yes: &str, no: &str| match value.extract::<bool>() {
        Ok(truth) if yes == "yes" => Ok(truth),
        _ if word == yes || word == no => Ok(word == yes),
        _ => Err(PyValueError::new_err(format!("{name} must be {yes:?} or {no:?}"))),
    };
    Ok(match name {
        "format" => reader.format(word.parse().map_err(exception)?),
        "qubo_format" => reader.qubo_format(word.parse().map_err(exception)?),
        "vartype" => reader.vartype(word.parse().map_err(exception)?),
        "encoding" => reader.encoding(&word).map_err(exception)?,
        "header" => reader.header(choice("yes", "no")?),
        "comments" => reader.comments(choice("yes", "no")?),
        "decimal" => reader.decimal_comma(choice("comma", "point")?),
        "radius" => reader.within(radius_of(value)?).map_err(exception)?,
        "coordinates" => reader.coordinates(value.extract::<Vec<String>>()?),
        "instance" => reader.instance(value.extract()?),
        "edge_weights" => reader.edge_weights(&word),
        "memory_limit" => {
            let bytes =
                value.extract().map_err(|_| PyValueError::new_err("memory_limit is out of range"));
            reader.memory_limit(bytes?)
        }
        "columns" => value.extract::<[String; 2]>().map(|[a, b]| reader.columns(&a, &b))?,
        "where" => {
            let tests: Vec<String> = value.extract()?;
            tests
                .iter()
                .try_fold(reader, |reader, test| reader.keep_rows(test))
                .map_err(exception)?
        }
        _ => return Err(PyValueError::new_err(format!("{name:?} is no option of reading"))),
    })
}
