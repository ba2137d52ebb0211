//! The layouts of a table: a list of edges, a matrix, or points.
//!
//! A layout gives each cell a role. It is read only if it explains the first rows, which its `fit`
//! says. No layout is the one that is left when the others fail.

mod coordinates;
pub(super) mod edges;
mod ends;
pub(super) mod header;
pub(super) mod matrix;
mod misfits;
mod outline;
pub(super) mod points;
mod resemblance;
mod row_names;
pub(super) mod rows;
mod words;

pub(super) use outline::is_margin;
pub(super) use resemblance::fit as matrix_fit;

use crate::Error;

const TOTALS: &str = "rows of totals left out";

/// How well a layout explains a text. The file is read in the layout of the highest rank.
pub(super) enum Fit {
    No,
    /// It explains the cells absurdly, or leaves some unexplained.
    Misfit(Error),
    /// It can be read so, but so could much else.
    Possible,
    /// The extension or some other weak sign suggests it.
    Suggested,
    /// It has the signs of this layout, and a fault. A weaker layout would only hide that.
    Flawed(Error),
    /// It has a structure that chance would not give it.
    Shown,
    /// It says so, or passes a check that nothing else would.
    Certain,
}

impl Fit {
    pub fn rank(&self) -> u8 {
        match self {
            Self::No => 0,
            Self::Misfit(_) => 1,
            Self::Possible => 2,
            Self::Suggested => 3,
            Self::Flawed(_) => 4,
            Self::Shown => 5,
            Self::Certain => 6,
        }
    }

    /// This fit if the text has the layout's signs, and otherwise none.
    pub fn given(self, has_signs: bool) -> Self {
        if has_signs { self } else { Self::No }
    }
}
