//! The progress line, and Ctrl-C.

use indicatif::{ProgressBar, ProgressStyle};
use qualex::{CancelHandle, Settings};
use std::io::IsTerminal;
use std::time::Duration;

/// The exit status that shells give to a program ended by Ctrl-C.
const INTERRUPTED: i32 = 130;

/// The first Ctrl-C cancels the returned handle. The second ends the program at once, since an
/// eigendecomposition cannot be cancelled.
pub fn cancel_on_interrupt() -> CancelHandle {
    let handle = CancelHandle::new();
    let held = handle.clone();
    // Without a handler, Ctrl-C still ends the program.
    let _ = ctrlc::set_handler(move || {
        if held.is_cancelled() { std::process::exit(INTERRUPTED) } else { held.cancel() }
    });
    handle
}

/// Runs `search` with Ctrl-C as its cancel handle and, on a terminal, a progress line.
pub fn watch<T>(settings: Settings, quiet: bool, search: impl FnOnce(&Settings) -> T) -> T {
    let settings = settings.cancel_handle(cancel_on_interrupt());
    if quiet || !std::io::stderr().is_terminal() {
        return search(&settings);
    }
    let style = ProgressStyle::with_template("{spinner} {elapsed}  {wide_msg}");
    let line = ProgressBar::new_spinner()
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
    line.enable_steady_tick(Duration::from_millis(100));
    let shown = line.clone();
    let result = search(&settings.observer(move |progress| {
        let bound = progress.bound.map_or("none".to_owned(), |bound| bound.to_string());
        shown.set_message(format!(
            "best {}  bound {bound}  stage {}",
            progress.weight, progress.stage
        ));
    }));
    line.finish_and_clear();
    result
}
