//! Walking through JSON without building it, which would take many times the file's size.

use super::Text;
use crate::{Error, Result, memory};
use serde::Deserializer;
use serde::de::{self, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;
use std::fmt;

/// How deep lists and objects may be nested.
const MAX_DEPTH: usize = 128;

/// A longer list or object is no name of a vertex.
const LONGEST_NAME: usize = 1 << 16;

/// The rest of a file, as strict JSON.
pub(in crate::io) struct Document(Vec<u8>);

/// One value in a document.
#[derive(Clone, Copy)]
pub(in crate::io) struct Json<'a>(&'a RawValue);

/// The fields of an object that are not null.
#[derive(Default)]
pub(in crate::io) struct Object<'a>(pub Vec<(String, Json<'a>)>);

impl Document {
    /// Python writes `NaN` and `Infinity`, which JSON does not have. They become strings.
    pub fn read(text: &mut Text) -> Result<Self> {
        let bytes = text.take_rest()?;
        // No line is known from here on.
        text.line_number = 0;
        let (mut strict, mut copied) = (Vec::new(), 0);
        let (mut at, mut depth, mut in_string) = (0, 0usize, false);
        while at < bytes.len() {
            match (in_string, bytes[at]) {
                (_, b'"') => in_string = !in_string,
                (true, b'\\') => at += 1,
                (false, b'[' | b'{') => depth += 1,
                (false, b']' | b'}') => depth = depth.saturating_sub(1),
                (false, b'N' | b'I' | b'-') => {
                    let words = [&b"NaN"[..], b"Infinity", b"-Infinity"];
                    if let Some(word) = words.into_iter().find(|word| bytes[at..].starts_with(word))
                    {
                        [&bytes[copied..at], b"\"", word, b"\""]
                            .iter()
                            .for_each(|part| strict.extend(*part));
                        (at, copied) = (at + word.len() - 1, at + word.len());
                    }
                }
                _ => {}
            }
            if depth > MAX_DEPTH {
                return Err(
                    text.error(format!("it is nested past the recursion limit of {MAX_DEPTH}"))
                );
            }
            at += 1;
        }
        if copied == 0 {
            return Ok(Self(bytes));
        }
        strict.extend(&bytes[copied..]);
        Ok(Self(strict))
    }

    pub fn root(&self, text: &Text) -> Result<Json<'_>> {
        let invalid = |error: serde_json::Error| {
            let lines = self.0.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
            let is_value = |line: &[u8]| serde_json::from_slice::<&RawValue>(line).is_ok();
            let cause = match lines.take(2).filter(|line| is_value(line)).count() {
                2 => "this is JSON Lines, which is not read: save it as CSV".to_owned(),
                _ => format!("not valid JSON: {error}"),
            };
            text.error_at(Some(error.line() as u64), cause)
        };
        serde_json::from_slice(&self.0).map(Json).map_err(invalid)
    }
}

impl<'a> Json<'a> {
    pub fn is_list(self) -> bool {
        self.0.get().starts_with('[')
    }

    pub fn is_string(self) -> bool {
        self.0.get().starts_with('"')
    }

    pub fn is_true(self) -> bool {
        self.0.get() == "true"
    }

    /// A string without its quotes, or any other value as JSON. networkx writes a tuple as a list.
    pub fn name(self) -> String {
        let raw = self.0.get();
        let is_nested = raw.starts_with(['[', '{']) && raw.len() <= LONGEST_NAME;
        match serde_json::from_str::<serde_json::Value>(if is_nested { raw } else { "" }) {
            Ok(nested) => nested.to_string(),
            Err(_) if self.is_string() => serde_json::from_str(raw).unwrap_or_else(|_| raw.into()),
            Err(_) => raw.to_owned(),
        }
    }

    /// A finite number, which may be written as a string.
    pub fn number(self, text: &mut Text) -> Result<f64> {
        match self.0.get().parse::<f64>() {
            Ok(number) if number.abs() < 9e15 => Ok(number),
            _ => text.parse_number(self.name().as_bytes()),
        }
    }

    /// The fields; none if it is no object.
    pub fn object(self, text: &Text) -> Result<Object<'a>> {
        let (mut fields, limit) = (Vec::new(), text.options.memory_limit);
        if self.0.get().starts_with('{') {
            self.walk(&mut |key, value| match value.0.get() {
                "null" => Ok(()),
                _ => memory::push(&mut fields, (key, value), limit),
            })?;
        }
        Ok(Object(fields))
    }

    /// Visits the items of a list.
    pub fn each(self, mut visit: impl FnMut(Json<'a>) -> Result<()>) -> Result<()> {
        if !self.is_list() {
            let found: String = self.0.get().chars().take(40).collect();
            return Err(Error::InvalidArgument(format!("expected a list, found {found}")));
        }
        self.walk(&mut |_, item| visit(item))
    }

    fn walk(self, visit: &mut dyn FnMut(String, Json<'a>) -> Result<()>) -> Result<()> {
        let mut failure = None;
        let walked = self.0.deserialize_any(Walk { visit, failure: &mut failure });
        walked.map_err(|error| failure.unwrap_or_else(|| Error::InvalidArgument(error.to_string())))
    }
}

impl<'a> Object<'a> {
    /// The first of these fields that it has.
    pub fn get(&self, keys: &[&str]) -> Option<Json<'a>> {
        let find = |key: &&str| self.0.iter().find(|(own, _)| own == key).map(|field| field.1);
        keys.iter().find_map(find)
    }
}

struct Walk<'v, 'a> {
    visit: &'v mut dyn FnMut(String, Json<'a>) -> Result<()>,
    /// serde has room only for its own errors.
    failure: &'v mut Option<Error>,
}

impl<'a> Walk<'_, 'a> {
    fn step<E: de::Error>(
        &mut self,
        key: String,
        value: &'a RawValue,
    ) -> std::result::Result<(), E> {
        *self.failure = (self.visit)(key, Json(value)).err();
        if self.failure.is_some() { Err(E::custom("stopped")) } else { Ok(()) }
    }
}

impl<'a> Visitor<'a> for Walk<'_, 'a> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a list or an object")
    }

    fn visit_seq<A: SeqAccess<'a>>(mut self, mut items: A) -> std::result::Result<(), A::Error> {
        while let Some(item) = items.next_element()? {
            self.step(String::new(), item)?;
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut fields: A) -> std::result::Result<(), A::Error> {
        while let Some((key, value)) = fields.next_entry()? {
            self.step(key, value)?;
        }
        Ok(())
    }
}
