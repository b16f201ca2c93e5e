//! Progress through many pairs, and through one long pair.

use std::{fmt::Display, sync::Once};

use indicatif::ProgressBar;

use super::console::Console;
use crate::align::Observer;

/// About what one thread computes in a second.
const CELLS_PER_SECOND: u64 = 30_000_000_000;
const LONG_SECONDS: u64 = 30;

pub(super) struct Progress {
    console: Console,
    bar: ProgressBar,
    is_shown: bool,
    warned: Once,
}

impl Progress {
    pub fn new(console: Console) -> Self {
        let bar = console.bar(Some(0), "{spinner} {msg} {wide_bar}");
        Self { console, is_shown: !bar.is_hidden(), bar, warned: Once::new() }
    }

    pub fn warn(&self, message: impl Display) {
        self.bar.suspend(|| self.console.warn(message));
    }

    pub fn pairs_done(&self, pairs: u64) {
        self.bar.set_message(format!("{pairs} pairs aligned"));
    }
}

impl Observer for Progress {
    fn begin(&self, cells: u64) {
        if self.is_shown && cells > CELLS_PER_SECOND / 10 {
            self.bar.set_length(cells);
            self.bar.set_position(0);
        }
    }

    fn advance(&self, cells: u64) {
        if self.is_shown {
            self.bar.inc(cells);
        }
    }

    fn foresee(&self, cells: u64) {
        let seconds = cells / CELLS_PER_SECOND;
        if seconds >= LONG_SECONDS {
            let minutes = seconds.div_ceil(60);
            let warning = format!(
                "a pair is long and not closely similar: its optimal alignment may take {minutes} CPU-minutes or more"
            );
            self.warned.call_once(|| self.warn(warning));
        }
    }
}
