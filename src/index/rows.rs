//! Finding the rows whose suffixes begin with a string: by the table of prefixes, then by bisection.
//!
//! Each step waits for memory, so many strings take their steps together.

use std::{cmp::Ordering, ops::Range};

use super::{Error, Index, TERMINATOR, stored::bisect};
use crate::memory::prefetch;

impl Index {
    /// The rows whose suffixes begin with these letters. None do, unless all are plain residues.
    pub(super) fn rows_of(&self, letters: &[u8]) -> Result<Range<usize>, Error> {
        let codes: Vec<u8> = letters.iter().map(|&letter| self.codes.of(letter)).collect();
        let mut found = 0..0;
        if !codes.contains(&TERMINATOR) {
            self.find_rows(&[&codes], |_, rows| found = rows)?;
        }
        Ok(found)
    }

    /// Reports the index and the rows of each string that occurs, in any order. The strings are
    /// the [`Codes`](super::Codes) of residues.
    pub(crate) fn find_rows(
        &self,
        strings: &[&[u8]],
        mut report: impl FnMut(usize, Range<usize>),
    ) -> Result<(), Error> {
        let prefixes: Vec<usize> =
            strings.iter().map(|codes| self.codes.number(codes, self.prefix_len)).collect();
        prefixes.iter().for_each(|&prefix| self.prefetch_prefix(prefix));
        let mut open = Vec::with_capacity(strings.len());
        for (string, (codes, first)) in strings.iter().zip(prefixes).enumerate() {
            let after = first + self.codes.residues.pow(self.prefix_len.saturating_sub(codes.len()) as u32);
            open.push((string, self.first_row(first)?..self.first_row(after)?));
        }
        let (middle, mut suffixes) = (|rows: &Range<usize>| rows.start.midpoint(rows.end), Vec::new());
        loop {
            open.retain(|(_, rows)| !rows.is_empty());
            if open.is_empty() {
                return Ok(());
            }
            open.iter().for_each(|(_, rows)| self.prefetch_row(middle(rows)));
            for (string, rows) in &open {
                let letters = self.letters(middle(rows), 0, strings[*string].len())?;
                prefetch(letters.first());
                suffixes.push(letters);
            }
            for ((string, rows), letters) in open.iter_mut().zip(suffixes.drain(..)) {
                let (codes, middle) = (strings[*string], middle(rows));
                match self.compare(letters, codes) {
                    Ordering::Less => rows.start = middle + 1,
                    Ordering::Greater => rows.end = middle,
                    Ordering::Equal => {
                        let order = |row| Ok(self.compare(self.letters(row, 0, codes.len())?, codes));
                        let first = bisect(rows.start..middle, |row| order(row).map(Ordering::is_lt))?;
                        report(
                            *string,
                            first..bisect(middle + 1..rows.end, |row| order(row).map(Ordering::is_eq))?,
                        );
                        *rows = 0..0;
                    }
                }
            }
        }
    }

    #[inline]
    fn compare(&self, letters: &[u8], codes: &[u8]) -> Ordering {
        letters.iter().map(|&letter| self.codes.of(letter)).cmp(codes.iter().copied())
    }
}
