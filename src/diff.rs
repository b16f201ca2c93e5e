//! What changed between two sequences.
//!
//! The minimal diff keeps a longest common subsequence, and so credits every chance match. The
//! readable one chains unique matches as anchors, aligns between them, and keeps only the stretches
//! that are too good to be chance. Both give hunks that turn the old sequence into the new exactly.

mod anchors;
mod hunks;
mod orient;
mod readable;
#[cfg(test)]
mod tests;

pub(crate) use hunks::{Hunk, Kind, common};
pub(crate) use orient::Turn;

use crate::{
    Alphabet,
    align::{Aligner, Mode, Observer, Scoring},
};
use anchors::Anchor;

/// Two sequences of folded letters, and the unique matches on their forward strands.
pub(crate) struct Comparison<'a> {
    alphabet: Alphabet,
    old: &'a [u8],
    new: &'a [u8],
    anchors: Vec<Anchor>,
}

impl<'a> Comparison<'a> {
    pub fn new(alphabet: Alphabet, old: &'a [u8], new: &'a [u8]) -> Self {
        let anchors = if old == new { Vec::new() } else { anchors::unique(alphabet, old, new) };
        Self { alphabet, old, new, anchors }
    }

    /// Hunks for reading: one for each event, as far as sequences can tell.
    pub fn readable(&self) -> Vec<Hunk> {
        hunks::tidy(readable::hunks(self), self.old, self.new)
    }

    /// The hunks around a longest common subsequence.
    pub fn minimal(&self, observer: &dyn Observer) -> Vec<Hunk> {
        let whole = Hunk { old: 0..self.old.len(), new: 0..self.new.len() }.trimmed(self.old, self.new);
        let aligner = Aligner::new(self.alphabet, Mode::Global, Scoring::common_subsequence());
        let alignment =
            aligner.align_observed(&self.new[whole.new.clone()], &self.old[whole.old.clone()], observer);
        hunks::tidy(hunks::between_matches(&whole, alignment.cigar.runs()), self.old, self.new)
    }
}
