//! Looking inside the default method, for the studies that tune it. None of this is a stable
//! interface, and only the feature `study` exports it.

use super::{Settings, Work};
use crate::parallel::lock;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};
use std::time::Duration;

/// Which engines may run, and what each has taken.
#[derive(Debug, Default)]
pub struct Study {
    /// All, if it is empty.
    only: Vec<String>,
    /// A limit in nominal work, which stands in for one in time.
    pub(crate) work: Option<Work>,
    turns: Mutex<BTreeMap<&'static str, Account>>,
}

/// The turns of one engine, added up.
#[derive(Clone, Copy, Debug, Default)]
pub struct Account {
    /// In nominal nanoseconds.
    pub work: Work,
    /// By the clock.
    pub time: Duration,
}

#[cfg_attr(not(feature = "study"), allow(dead_code))]
impl Study {
    /// Settings in which only these engines run, or all if there are none, and their study. With
    /// `work`, the search ends after that much nominal time.
    pub fn of(
        settings: Settings,
        engines: &[&str],
        work: Option<Duration>,
    ) -> (Settings, Arc<Self>) {
        let only = engines.iter().map(|&name| name.to_owned()).collect();
        let work = work.map(|time| time.as_nanos() as Work);
        let study = Arc::new(Self { only, work, ..Self::default() });
        (Settings { study: Some(study.clone()), ..settings }, study)
    }

    /// The account of each engine that has had a turn.
    pub fn accounts(&self) -> BTreeMap<&'static str, Account> {
        lock(&self.turns).clone()
    }

    pub(crate) fn admits(&self, engine: &str) -> bool {
        self.only.is_empty() || self.only.iter().any(|name| name == engine)
    }

    pub(crate) fn record(&self, engine: &'static str, work: Work, time: Duration) {
        let mut turns = lock(&self.turns);
        let account = turns.entry(engine).or_default();
        (account.work, account.time) = (account.work + work, account.time + time);
    }
}

impl Settings {
    pub(crate) fn work_limit(&self) -> Option<Work> {
        self.study.as_ref()?.work
    }
}
