//! Maximal matches from sampled k-mers (Grabowski and Bieniecki, "copMEM: finding maximal exact
//! matches via sampling both genomes", 2019).
//!
//! One side is sampled every a positions and the other every b, with a and b coprime. Within any ab
//! positions of a match both are sampled together, so a match of k + ab − 1 letters cannot be missed.

mod table;

use std::{
    ops::Range,
    sync::atomic::{AtomicUsize, Ordering},
};

use rayon::prelude::*;

use super::{Pair, Sides, Text};
use crate::{
    index::{PADDING, common_prefix, common_suffix, terminators, word},
    memory::prefetch,
};
use table::{END, Table};

/// Work allowed for each letter of the text, in pairs of k-mers: about what sorting would cost.
const BUDGET: usize = 3;
const LONGEST_KMER: usize = 32;
/// Samples of the second side in one task.
const TASK: usize = 1 << 12;
/// One task in this many is in the trial.
const TRIAL_SHARE: usize = 32;
/// How far ahead of its use memory is asked for.
const AHEAD: usize = 48;

pub(super) struct Plan<'a> {
    codes: &'a [u8],
    sides: Sides,
    min_len: usize,
    /// The bytes of each word of a k-mer that belong to it.
    masks: [u64; LONGEST_KMER / 8],
    kmer_len: usize,
    steps: [usize; 2],
}

impl<'a> Plan<'a> {
    /// `None` if the matches are too short for k-mers to be rare, or the positions too large.
    pub fn new(text: &'a Text, sides: Sides, min_len: usize) -> Option<Self> {
        let rare_len = u32::try_from(sides.first_end).ok()?.ilog(text.residues().min(12) as u32) as usize + 1;
        let span = (min_len + 1).saturating_sub((rare_len + 2).max(min_len / 2).min(LONGEST_KMER)).max(1);
        let second = (1..=span.isqrt()).rev().find(|&step| step * (step + 1) <= span).unwrap_or(1);
        let steps = if second == 1 { [span, 1] } else { [second + 1, second] };
        let kmer_len = (min_len + 1 - steps[0] * steps[1]).min(LONGEST_KMER);
        let masks = std::array::from_fn(|word| {
            u64::MAX.unbounded_shr(64 - 8 * kmer_len.saturating_sub(8 * word).min(8) as u32)
        });
        (kmer_len >= rare_len && sides.first_end / steps[0] < 1 << 30).then_some(Self {
            codes: text.codes(),
            sides,
            min_len,
            masks,
            kmer_len,
            steps,
        })
    }

    fn samples(&self) -> usize {
        self.sides.first_end.div_ceil(self.steps[0])
    }

    pub fn bytes(&self) -> u64 {
        Table::bytes(self.samples())
    }

    /// The hash and the position of each of these k-mers that has no terminator.
    fn hash(&self, positions: impl ExactSizeIterator<Item = usize>) -> Vec<(u64, usize)> {
        if self.kmer_len <= 16 { self.hash_words::<2>(positions) } else { self.hash_words::<4>(positions) }
    }

    fn hash_words<const WORDS: usize>(
        &self,
        positions: impl ExactSizeIterator<Item = usize>,
    ) -> Vec<(u64, usize)> {
        let (mut hashes, mut kept) = (vec![(0, 0); positions.len()], 0);
        for position in positions {
            let (mut hash, mut unclear) = (0_u64, 0);
            for (&word, mask) in
                self.codes[position..position + 8 * WORDS].as_chunks::<8>().0.iter().zip(self.masks)
            {
                let word = u64::from_le_bytes(word);
                unclear |= terminators(word) & mask;
                hash = (hash.rotate_left(29) ^ word & mask).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            }
            hashes[kept] = ((hash ^ hash >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93), position);
            kept += usize::from(unclear == 0);
        }
        hashes.truncate(kept);
        hashes
    }

    fn table(&self) -> Table {
        let (mut table, step) = (Table::new(self.samples()), self.steps[0]);
        for first in (0..self.samples()).step_by(TASK).rev() {
            let hashes =
                self.hash((first..self.samples().min(first + TASK)).rev().map(|sample| sample * step));
            for (index, &(hash, position)) in hashes.iter().enumerate() {
                table.prefetch(hashes.get(index + AHEAD).map_or(0, |later| later.0));
                table.insert(hash, position as u32 / step as u32 + 1);
            }
        }
        table
    }

    /// Every maximal pair, or `None` if that takes more than the budget.
    pub fn find(&self) -> Option<Vec<Pair>> {
        let (table, end, stride) = (self.table(), self.codes.len() - PADDING, TASK * self.steps[1]);
        let within_budget = |every: usize| {
            let work_left = AtomicUsize::new(BUDGET * end / every + 1000);
            let spend = |work: usize| {
                work_left
                    .fetch_update(Ordering::Relaxed, Ordering::Relaxed, |left| left.checked_sub(work))
                    .is_ok()
            };
            let tasks = (self.sides.second_start..end).into_par_iter().step_by(every * stride);
            tasks
                .map(|start| self.pairs_from(start..end.min(start + stride), &table, spend))
                .collect::<Option<Vec<_>>>()
        };
        // A trial of a few tasks mostly tells of failure before it has cost the whole budget.
        if end - self.sides.second_start > 16 * TRIAL_SHARE * stride {
            within_budget(TRIAL_SHARE)?;
        }
        Some(within_budget(1)?.concat())
    }

    /// The pairs that the second side's samples in `span` find. All chains take each step together, so
    /// that their cache misses overlap.
    fn pairs_from(
        &self,
        span: Range<usize>,
        table: &Table,
        spend: impl Fn(usize) -> bool,
    ) -> Option<Vec<Pair>> {
        let hashes = self.hash(span.step_by(self.steps[1]));
        let position_of = |sample: u32| (sample as usize).wrapping_sub(1).wrapping_mul(self.steps[0]);
        // A sample of the first side and a later position, for each chain that goes on.
        let (mut chains, mut count) = (vec![(END, 0); hashes.len()], 0);
        for (index, &(hash, second)) in hashes.iter().enumerate() {
            table.prefetch(hashes.get(index + AHEAD).map_or(0, |later| later.0));
            chains[count] = (table.first(hash), second);
            count += usize::from(position_of(chains[count].0) < second);
        }
        let (mut pairs, mut work) = (Vec::new(), 0);
        while count > 0 {
            for index in 0..std::mem::take(&mut count) {
                if let Some(&(later, _)) = chains.get(index + AHEAD / 2) {
                    prefetch(self.codes.get(position_of(later)));
                    table.prefetch_next(later);
                }
                let (sample, second) = chains[index];
                let pair = self.extend(position_of(sample), second);
                work += 1 + pair.map_or(0, |pair| pair.len / 256);
                pairs.extend(pair.filter(|pair| pair.len >= self.min_len));
                if work > TASK && !spend(std::mem::take(&mut work)) {
                    return None;
                }
                chains[count] = (table.next(sample), second);
                count += usize::from(position_of(chains[count].0) < second);
            }
        }
        spend(work).then_some(pairs)
    }

    /// The maximal match around two samples, unless earlier samples find it too. It may be too short:
    /// samples in one chain need not be equal, and only their first word is compared here.
    #[inline]
    fn extend(&self, first: usize, second: usize) -> Option<Pair> {
        let period = self.steps[0] * self.steps[1];
        let back = common_suffix(self.codes, first, second, period);
        // One branch for both tests, since either alone is a toss-up.
        let differences =
            u64::from_le_bytes(word(self.codes, first)) ^ u64::from_le_bytes(word(self.codes, second));
        ((back < period) & (differences & self.masks[0] == 0)).then(|| Pair {
            first: first - back,
            second: second - back,
            len: back + common_prefix(self.codes, first, second, usize::MAX),
        })
    }
}
