//! All that goes to stderr: errors, notes and progress.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use clap::builder::styling::{AnsiColor, Style};

pub fn error(message: &str) {
    labelled(
        "error",
        AnsiColor::Red,
        &message.replace("`#[max_states(N)]`", "`--max-states N` or `#[max_states(N)]`"),
    );
}

pub fn warning(message: &str) {
    labelled("warning", AnsiColor::Yellow, message);
}

pub fn note(message: &str) {
    labelled("note", AnsiColor::Cyan, message);
}

pub fn line(text: &str) {
    // There is nowhere left to report a failure to write to stderr.
    let _ = writeln!(io::stderr(), "{text}");
}

fn labelled(label: &str, colour: AnsiColor, message: &str) {
    let wants_colour = io::stderr().is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let style = if wants_colour { colour.on_default().bold() } else { Style::new() };
    line(&format!("{style}{label}:{style:#} {message}"));
}

/// Runs `work`, and says after a second, and ever more rarely, that it is still going.
pub fn with_progress<T>(activity: &str, work: impl FnOnce() -> T) -> T {
    let (running, finished) = mpsc::channel::<()>();
    thread::scope(|scope| {
        scope.spawn(move || {
            let mut seconds = 0;
            while finished.recv_timeout(Duration::from_secs(seconds.max(1)))
                == Err(RecvTimeoutError::Timeout)
            {
                seconds += seconds.max(1);
                note(&format!("still {activity} after {seconds} s"));
            }
        });
        let result = work();
        drop(running);
        result
    })
}
