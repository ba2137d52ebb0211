//! What a file was read as, for the report and the JSON.

use super::terminal;
use qualex::io::{Column, Contents, Reader, Role};
use serde::Serialize;

/// The report names this many columns of one role, which keeps that of a wide table short.
const MOST_SHOWN: usize = 6;

#[derive(Serialize)]
pub struct Summary {
    #[serde(flatten)]
    contents: Contents,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    columns: Vec<Column>,
}

impl Summary {
    pub fn new(contents: Option<Contents>, columns: &[Column]) -> Option<Self> {
        contents.map(|contents| Self { contents, columns: columns.to_vec() })
    }

    /// Of the latest problem that `reader` has read.
    pub fn of(reader: &Reader) -> Option<Self> {
        Self::new(reader.contents(), reader.roles())
    }

    /// The last lines of a report, each with its key.
    pub fn lines(&self) -> Vec<(&'static str, String)> {
        let of_role = |&role: &Role| {
            let columns = self.columns.iter().filter(|column| column.role == role);
            let mut names: Vec<String> = columns.map(Column::to_string).collect();
            if names.len() > MOST_SHOWN + 1 {
                let more = names.drain(MOST_SHOWN..).count();
                names.push(format!("and {more} more"));
            }
            (!names.is_empty()).then(|| format!("{role}: {}", names.join(", ")))
        };
        let roles = Role::ALL.iter().filter_map(of_role).collect::<Vec<_>>().join("; ");
        let roles = (!roles.is_empty()).then(|| ("columns", terminal::escaped(&roles)));
        roles.into_iter().chain([("read", self.contents.to_string())]).collect()
    }
}
