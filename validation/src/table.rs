//! A table that is printed as Markdown while it grows.

use anyhow::Result;
use std::fmt::Display;
use std::path::Path;

pub struct Table {
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(columns: &[&str]) -> Self {
        println!("| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
        Self { rows: vec![columns.iter().map(ToString::to_string).collect()] }
    }

    pub fn row(&mut self, cells: &[&dyn Display]) {
        let cells: Vec<String> = cells.iter().map(ToString::to_string).collect();
        println!("| {} |", cells.join(" | "));
        self.rows.push(cells);
    }

    /// Ends the table with a line of summary.
    pub fn finish(self, summary: impl Display) -> Result<Self> {
        println!("\n{summary}");
        Ok(self)
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        let mut writer = csv::Writer::from_path(path)?;
        self.rows.iter().try_for_each(|row| writer.write_record(row))?;
        Ok(writer.flush()?)
    }
}
