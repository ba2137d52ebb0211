//! The vertices that an answer must have, and those that it must not.

use super::Settings;
use crate::error::check_vertex;
use crate::{Error, Result};

pub(crate) struct Restriction {
    /// Both are in order, without repeats.
    pub include: Vec<usize>,
    pub exclude: Vec<usize>,
}

impl Restriction {
    /// That of `settings`, for `count` vertices. Their start must keep to it.
    pub fn of(settings: &Settings, count: usize) -> Result<Self> {
        let [include, exclude, start] =
            [&settings.include[..], &settings.exclude, settings.start.as_deref().unwrap_or(&[])]
                .map(sorted_set);
        include
            .last()
            .into_iter()
            .chain(exclude.last())
            .try_for_each(|&v| check_vertex(v, count))?;
        let refuse = |set: &[usize], other: &[usize], is_in: bool, reason| {
            let fault = set.iter().find(|v| other.binary_search(v).is_ok() == is_in);
            fault.map_or(Ok(()), |&first| Err(Error::Restriction { first, second: None, reason }))
        };
        refuse(&include, &exclude, true, "is both included and excluded")?;
        if settings.start.is_some() {
            refuse(&include, &start, false, "is included, but is not in the start")?;
            refuse(&exclude, &start, true, "is excluded, but is in the start")?;
        }
        Ok(Self { include, exclude })
    }

    pub fn is_empty(&self) -> bool {
        self.include.is_empty() && self.exclude.is_empty()
    }

    pub fn is_open(&self, v: usize) -> bool {
        self.include.binary_search(&v).is_err() && self.exclude.binary_search(&v).is_err()
    }
}

fn sorted_set(vertices: &[usize]) -> Vec<usize> {
    let mut set = vertices.to_vec();
    set.sort_unstable();
    set.dedup();
    set
}
