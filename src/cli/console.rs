//! Messages and progress, on standard error.

use std::{
    fmt::Display,
    io::{self, IsTerminal, Write},
};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

#[derive(Clone, Copy)]
pub(super) struct Console {
    pub is_quiet: bool,
}

impl Console {
    pub fn warn(self, message: impl Display) {
        if !self.is_quiet {
            say("warning", message);
        }
    }

    pub fn note(self, message: impl Display) {
        if !self.is_quiet {
            say("note", message);
        }
    }

    /// A bar for the bytes of input read, which shows only on a terminal and leaves nothing behind.
    pub fn progress(self, total_bytes: Option<u64>) -> ProgressBar {
        let template = match total_bytes {
            Some(_) => "{wide_bar} {bytes}/{total_bytes}, {eta} left",
            None => "{spinner} {bytes} read, {bytes_per_sec}",
        };
        self.bar(total_bytes, template)
    }

    pub fn bar(self, total: Option<u64>, template: &str) -> ProgressBar {
        if self.is_quiet || !io::stderr().is_terminal() {
            return ProgressBar::hidden();
        }
        let style = ProgressStyle::with_template(template).expect("the templates are constant and valid");
        total
            .map_or_else(ProgressBar::no_length, ProgressBar::new)
            .with_style(style)
            .with_finish(ProgressFinish::AndClear)
    }
}

pub(super) fn report(error: &anyhow::Error) {
    say("error", format_args!("{error:#}"));
}

fn say(kind: &str, message: impl Display) {
    // Names come from files, and must not steer the terminal.
    let message = message.to_string().replace(char::is_control, " ");
    // With standard error gone, there is nobody left to tell.
    _ = writeln!(io::stderr(), "seqrake: {kind}: {message}");
}
