//! Hits, and their order.

use std::ops::Range;

use crate::Strand;

/// A place where a pattern matches. Hits sort by start, end, pattern and strand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Hit {
    /// The first position, from 0, on the forward strand.
    pub start: usize,
    /// The position after the last.
    pub end: usize,
    /// The pattern's index.
    pub pattern: usize,
    /// The strand on which the pattern reads.
    pub strand: Strand,
    /// Substitutions, insertions and deletions together.
    pub errors: usize,
}

/// Sorts hits in about linear time, by dealing them out by their starts.
#[derive(Default)]
pub(super) struct Sorter {
    unsorted: Vec<Hit>,
    ends: Vec<usize>,
}

impl Sorter {
    /// Every hit must start in `starts`.
    pub fn sort(&mut self, hits: &mut [Hit], starts: Range<usize>) {
        const FEW: usize = 32;
        if hits.is_sorted() {
            return;
        }
        if hits.len() <= FEW {
            return hits.sort_unstable();
        }
        let shift = (starts.len() / hits.len()).max(1).ilog2();
        let pile = |hit: &Hit| (hit.start - starts.start) >> shift;
        self.ends.clear();
        self.ends.resize((starts.len() >> shift) + 1, 0);
        hits.iter().for_each(|hit| self.ends[pile(hit)] += 1);
        self.ends.iter_mut().fold(0, |total, end| total + std::mem::replace(end, total));
        self.unsorted.clear();
        self.unsorted.extend_from_slice(hits);
        for hit in &self.unsorted {
            hits[self.ends[pile(hit)]] = *hit;
            self.ends[pile(hit)] += 1;
        }
        if shift > 0 || !hits.is_sorted() {
            hits.chunk_by_mut(|left, right| pile(left) == pile(right)).for_each(<[Hit]>::sort_unstable);
        }
    }
}
