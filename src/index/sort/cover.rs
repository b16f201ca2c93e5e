//! Comparing any two suffixes in bounded time, by a difference cover (Burkhardt and Kärkkäinen, "Fast
//! lightweight suffix array construction and checking", 2003).
//!
//! In each period of r² positions, the first r and every r-th are sampled and ranked. Any two
//! positions reach sampled ones together within about a period, and the ranks decide from there.

use std::{cmp::Ordering, ops::Range};

use rayon::prelude::*;

use super::keyed;
use crate::index::PADDING;

pub(super) struct Cover<'a> {
    text: &'a [u8],
    /// The logarithm of r.
    root_bits: u32,
    /// By [`Self::slot`], from 1. The empty suffix has 0.
    ranks: Vec<usize>,
}

impl<'a> Cover<'a> {
    /// `root` must be a power of two.
    pub fn new(padded: &'a [u8], code_bits: usize, root: usize) -> Self {
        let text = &padded[..padded.len() - PADDING];
        let period = root * root;
        let mut cover =
            Self { text, root_bits: root.ilog2(), ranks: vec![0; (text.len() / period + 1) * 2 * root] };
        let offsets = || (0..root).chain((root..period).step_by(root));
        let positions =
            (0..text.len()).step_by(period).flat_map(|start| offsets().map(move |offset| start + offset));
        let mut sample: Vec<(usize, usize)> =
            positions.filter(|&position| position < text.len()).map(|position| (0, position)).collect();

        // The first few codes as a number spare most comparisons a visit to the text.
        let head = |position: usize| &text[position..text.len().min(position + period)];
        let key = |position: usize| {
            // Where the root is tiny, a key is longer than a head, which only makes the order finer.
            (keyed::pack(&padded[position..], code_bits) >> (64 - usize::BITS)) as usize
        };
        sample.par_iter_mut().for_each(|entry| entry.0 = key(entry.1));
        let by_head = |ours: &(usize, usize), theirs: &(usize, usize)| {
            ours.0.cmp(&theirs.0).then_with(|| head(ours.1).cmp(head(theirs.1)))
        };
        sample.par_sort_unstable_by(by_head);
        let mut tied = Vec::new();
        cover.rank(&sample, 0, |ours, theirs| by_head(ours, theirs).is_eq(), &mut tied);

        // Prefix doubling: a whole number of periods after a sampled position lies another.
        let mut depth = period;
        while !tied.is_empty() {
            for group in std::mem::take(&mut tied) {
                let members = &mut sample[group.clone()];
                members.iter_mut().for_each(|entry| entry.0 = cover.ranks[cover.slot(entry.1 + depth)]);
                members.sort_unstable();
                cover.rank(members, group.start, |ours, theirs| ours.0 == theirs.0, &mut tied);
            }
            depth *= 2;
        }
        cover
    }

    /// Ranks sorted entries, the first of which is number `first` of the sample, and notes their ties.
    fn rank(
        &mut self,
        entries: &[(usize, usize)],
        mut first: usize,
        is_tied: impl Fn(&(usize, usize), &(usize, usize)) -> bool,
        tied: &mut Vec<Range<usize>>,
    ) {
        for group in entries.chunk_by(is_tied) {
            for &(_, position) in group {
                let slot = self.slot(position);
                self.ranks[slot] = first + 1;
            }
            if group.len() > 1 {
                tied.push(first..first + group.len());
            }
            first += group.len();
        }
    }

    #[inline]
    fn slot(&self, sampled: usize) -> usize {
        let (root, offset) = (1 << self.root_bits, sampled & ((1 << (2 * self.root_bits)) - 1));
        (sampled >> (2 * self.root_bits)) * 2 * root
            + if offset < root { offset } else { root + (offset >> self.root_bits) }
    }

    #[inline]
    pub fn compare(&self, ours: usize, theirs: usize) -> Ordering {
        let (root, period) = (1_usize << self.root_bits, 1_usize << (2 * self.root_bits));
        // On until theirs is at a period's start, and then until ours is at a multiple of r.
        let to_period = theirs.wrapping_neg() & (period - 1);
        let distance = to_period + ((ours + to_period).wrapping_neg() & (root - 1));
        let head = |position: usize| &self.text[position..self.text.len().min(position + distance)];
        let rank = |position: usize| self.ranks.get(self.slot(position + distance));
        head(ours).cmp(head(theirs)).then_with(|| rank(ours).cmp(&rank(theirs)))
    }
}
