//! Records joined into one text of codes, perhaps followed by the reverse complement of the last few.

use rayon::prelude::*;

use super::{Match, Pair};
use crate::{
    Alphabet, Strand,
    index::{Codes, PADDING, TERMINATOR},
};

/// A position on the forward strand of a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    pub record: usize,
    pub start: usize,
}

pub(crate) struct Text {
    alphabet: Codes,
    /// There is a terminator before and after each record.
    codes: Vec<u8>,
    /// Where each record starts, and where the next one would.
    starts: Vec<usize>,
}

impl Text {
    pub fn new(alphabet: Alphabet) -> Self {
        Self { alphabet: Codes::new(alphabet), codes: vec![TERMINATOR], starts: vec![1] }
    }

    pub fn push(&mut self, letters: &[u8]) {
        self.codes.extend(letters.iter().map(|&letter| self.alphabet.of(letter)).chain([TERMINATOR]));
        self.starts.push(self.codes.len());
    }

    pub(super) fn codes(&self) -> &[u8] {
        &self.codes
    }

    pub(super) fn residues(&self) -> usize {
        self.alphabet.residues
    }

    pub(super) fn end(&self) -> usize {
        self.codes.len()
    }

    pub(super) fn start_of(&self, record: usize) -> usize {
        self.starts[record]
    }

    pub(super) fn forward_end(&self) -> usize {
        self.starts[self.starts.len() - 1]
    }

    /// Appends the reverse complement of everything from this record on, which must be DNA.
    pub(super) fn mirror(&mut self, first_record: usize) {
        let (start, end) = (self.starts[first_record], self.end());
        self.codes.reserve_exact(end - start);
        self.codes.extend_from_within(start..end);
        self.codes[end..].reverse();
        self.codes[end..]
            .iter_mut()
            .for_each(|code| *code = if *code == TERMINATOR { TERMINATOR } else { 5 - *code });
    }

    pub(super) fn pad(&mut self) {
        let mut padded = crate::memory::for_random_access(self.end() + 1 + PADDING);
        padded[..self.end()].copy_from_slice(&self.codes);
        self.codes = padded;
    }

    pub(super) fn locate(&self, pairs: Vec<Pair>) -> Vec<Match> {
        let place = |position: usize| {
            let record = self.starts.partition_point(|&start| start <= position) - 1;
            Place { record, start: position - self.starts[record] }
        };
        let locate = |Pair { first, second, len }| {
            let is_forward = second < self.forward_end();
            let (second, strand) = if is_forward {
                (second, Strand::Forward)
            } else {
                (2 * self.forward_end() - second - len, Strand::Reverse)
            };
            Match { first: place(first), second: place(second), strand, len }
        };
        pairs.into_par_iter().map(locate).collect()
    }
}
