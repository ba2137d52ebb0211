//! The standard streams. Nothing from a file reaches them as a control character.

use super::failure::Outcome;
use super::signals::Pipe;
use indicatif::{ProgressBar, ProgressStyle, WeakProgressBar};
use qualex::io::{Input, Output, Warning};
use std::io::{IsTerminal, Write};
use std::path::Path;
use std::sync::Mutex;
use std::time::Duration;

/// The progress line that is showing. A note must take it off the screen first.
static PROGRESS_LINE: Mutex<Option<WeakProgressBar>> = Mutex::new(None);

/// `text` with each control character, or mark that turns text around, as a JSON escape.
pub fn escaped(text: &str) -> String {
    let is_unsafe =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if text.bytes().fold(true, |all, byte| all & (b' '..=b'~').contains(&byte)) {
        return text.to_owned();
    }
    let mut escaped = String::new();
    for c in text.chars() {
        if is_unsafe(c) { escaped += &format!("\\u{:04x}", c as u32) } else { escaped.push(c) }
    }
    escaped
}

pub fn print(text: &str) -> Outcome {
    Ok(Output::stream("standard output", std::io::stdout().lock())
        .write(|out| writeln!(out, "{text}"))?)
}

pub fn note(kind: &str, message: &str) {
    // With standard error closed there is no one left to tell.
    let write = || _ = writeln!(std::io::stderr(), "{kind}: {}", escaped(message));
    let line = PROGRESS_LINE.lock().ok().and_then(|line| line.as_ref()?.upgrade());
    line.map_or_else(write, |line| line.suspend(write));
}

/// A line of progress on standard error, if that is a terminal.
pub fn progress_line(quiet: bool) -> Option<ProgressBar> {
    if quiet || !std::io::stderr().is_terminal() {
        return None;
    }
    let style = ProgressStyle::with_template("{spinner} {elapsed}  {wide_msg}");
    let line = ProgressBar::new_spinner()
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
    line.enable_steady_tick(Duration::from_millis(100));
    *PROGRESS_LINE.lock().ok()? = Some(line.downgrade());
    Some(line)
}

pub fn warn(warnings: Vec<Warning>) {
    warnings.iter().for_each(|warning| note("warning", &warning.to_string()));
}

pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The file at `path`, or standard input for `-`. If the system refuses the thread of a [`Pipe`],
/// the input is read directly.
pub fn input(path: &Path) -> Input<'static> {
    if is_standard_stream(path) {
        return match Pipe::new(|| Ok(std::io::stdin())) {
            Ok(pipe) => Input::stream("standard input", pipe),
            Err(_) => Input::stream("standard input", std::io::stdin().lock()),
        };
    }
    let may_wait = path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir());
    let owned = path.to_owned();
    match may_wait.then(|| Pipe::new(|| std::fs::File::open(owned))) {
        Some(Ok(pipe)) => Input::stream(&path.display().to_string(), pipe),
        _ => path.into(),
    }
}

/// Runs `write` on the file at `path`, or on standard output for `-`.
pub fn write_to<T>(path: &Path, write: impl FnOnce(Output) -> qualex::Result<T>) -> Outcome<T> {
    if !is_standard_stream(path) {
        return Ok(write(path.into())?);
    }
    if !std::io::stdout().is_terminal() {
        return Ok(write(Output::stream("standard output", std::io::stdout().lock()))?);
    }
    let mut bytes = Vec::new();
    let result = write(Output::stream("standard output", &mut bytes))?;
    let line = |line: &str| line.split('\t').map(escaped).collect::<Vec<_>>().join("\t");
    print(&String::from_utf8_lossy(&bytes).lines().map(line).collect::<Vec<_>>().join("\n"))?;
    Ok(result)
}
