//! Verifying a whole index, and what it holds.

use rayon::prelude::*;

use super::{Error, Index, container::VERSION};

impl Index {
    /// Tests every checksum, and that the records and rows lie within the text.
    ///
    /// # Errors
    ///
    /// If the index is damaged.
    pub fn check(&self) -> Result<(), Error> {
        const STEP: usize = 1 << 20;
        let body = self.file.body();
        (0..body.len)
            .into_par_iter()
            .step_by(STEP)
            .try_for_each(|start| self.file.read(body, start..body.len.min(start + STEP)).map(drop))?;
        (0..self.record_count())
            .try_for_each(|record| self.span(record).and(self.header(record)).map(drop))?;
        (0..self.row_count()).into_par_iter().try_for_each(|row| self.position(row).map(drop))
    }

    /// Its format version, and its numbers of letters and of suffixes.
    pub(crate) fn summary(&self) -> (u64, usize, usize) {
        (VERSION, self.text_len().saturating_sub(self.record_count()), self.row_count())
    }
}
