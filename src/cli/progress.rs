//! Following a search as it runs.

use super::{signals, terminal};
use indicatif::ProgressBar;
use qualex::{Progress, Settings};
use std::sync::{Arc, Mutex};

/// The seconds, the best weight and the bound at each improvement.
pub type History = Arc<Mutex<Vec<(f64, f64, Option<f64>)>>>;

/// Runs `search` with the signals as its cancel handle and, on a terminal, a progress line. If a
/// proof is written too, the line names no stage, since the last one would stand all that time.
pub fn watch<T>(
    settings: Settings,
    quiet: bool,
    writes_proof: bool,
    history: Option<History>,
    search: impl FnOnce(&Settings) -> T,
) -> T {
    let line = terminal::progress_line(quiet);
    let shown = line.clone();
    let observer = move |progress: &Progress| {
        if let Some(Ok(mut history)) = history.as_ref().map(|history| history.lock()) {
            history.push((progress.elapsed.as_secs_f64(), progress.weight, progress.bound));
        }
        if let Some(line) = &shown {
            let bound = progress.bound.map_or("none".to_owned(), |bound| bound.to_string());
            let task = match writes_proof {
                true => "working on the proof".to_owned(),
                false => format!("stage {}", progress.stage),
            };
            line.set_message(format!("best {}  bound {bound}  {task}", progress.weight));
        }
    };
    let settings = settings.cancel_handle(signals::cancel_on_interrupt());
    let result = search(&settings.observer(observer.clone()).bound_observer(observer));
    line.inspect(ProgressBar::finish_and_clear);
    result
}
