//! Maximal matches from sampled k-mers (Grabowski and Bieniecki, "copMEM: finding maximal exact
//! matches via sampling both genomes", 2019).
//!
//! One side is sampled every a positions and the other every b, with a and b coprime. Within any ab
//! positions of a match both are sampled together, so a match of k + ab − 1 letters cannot be missed.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::{Pair, Sides, Text};
use crate::{
    index::{PADDING, TERMINATOR, common_prefix},
    memory,
};

/// Work allowed for each letter of the text, in pairs of k-mers: about what sorting would cost.
const BUDGET: usize = 2;
const LONGEST_KMER: usize = 32;
/// Samples of the second side in one task.
const TASK: usize = 1 << 12;

pub(super) struct Plan<'a> {
    codes: &'a [u8],
    sides: Sides,
    min_len: usize,
    /// The bytes of each word of a k-mer that belong to it.
    masks: [u64; LONGEST_KMER / 8],
    kmer_len: usize,
    steps: [usize; 2],
}

/// The samples of the first side by their hash: for each, more bits of the hash and its position.
struct Table {
    starts: Vec<u32>,
    entries: Vec<[u32; 2]>,
    shift: u32,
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
        (kmer_len >= rare_len).then_some(Self { codes: text.codes(), sides, min_len, masks, kmer_len, steps })
    }

    pub fn bytes(&self) -> u64 {
        (12 * self.sides.first_end / self.steps[0]) as u64
    }

    /// The hash of the k-mer at `position`, unless it has a terminator.
    #[inline]
    fn hash(&self, position: usize) -> Option<u64> {
        const ONES: u64 = u64::MAX / 0xff;
        let words = self.codes[position..position + LONGEST_KMER]
            .as_chunks::<8>()
            .0
            .iter()
            .map(|&word| u64::from_le_bytes(word));
        let (mut hash, mut terminators) = (0_u64, 0);
        for (word, mask) in words.zip(self.masks).take(if self.kmer_len <= 16 { 2 } else { 4 }) {
            terminators |= word.wrapping_sub(ONES) & ONES << 7 & mask;
            hash = (hash.rotate_left(29) ^ word & mask).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        }
        (terminators == 0).then_some((hash ^ hash >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93))
    }

    fn table(&self) -> Table {
        let samples = || {
            (0..self.sides.first_end)
                .step_by(self.steps[0])
                .filter_map(|position| Some((self.hash(position)?, position)))
        };
        let buckets = (self.sides.first_end / self.steps[0] / 2 + 2).next_power_of_two();
        let (mut starts, shift) =
            (memory::for_random_access::<u32>(buckets + 1), u64::BITS - buckets.ilog2());
        samples().for_each(|(hash, _)| starts[(hash >> shift) as usize] += 1);
        (0..buckets).for_each(|bucket| starts[bucket + 1] += starts[bucket]);
        let mut entries = memory::for_random_access(starts[buckets] as usize);
        for (hash, position) in samples() {
            let start = &mut starts[(hash >> shift) as usize];
            *start -= 1;
            entries[*start as usize] = [hash as u32, position as u32];
        }
        Table { starts, entries, shift }
    }

    /// Every maximal pair, or `None` if that takes more than the budget.
    pub fn find(&self) -> Option<Vec<Pair>> {
        let (table, end) = (self.table(), self.codes.len() - PADDING);
        let work_left = AtomicUsize::new(BUDGET * end + 1000);
        let spend = |work: usize| {
            work_left.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |left| left.checked_sub(work)).ok()
        };
        let task = |start: usize| {
            let positions = (start..end.min(start + TASK * self.steps[1])).step_by(self.steps[1]);
            // In stages, so that the cache misses of each overlap.
            let hashes: Vec<(u64, usize)> =
                positions.filter_map(|position| Some((self.hash(position)?, position))).collect();
            let bucket = |&(hash, _): &(u64, usize)| &table.starts[(hash >> table.shift) as usize..][..2];
            let buckets: Vec<_> = hashes
                .iter()
                .map(bucket)
                .map(|ends| &table.entries[ends[0] as usize..ends[1] as usize])
                .collect();
            spend(buckets.iter().map(|entries| entries.len()).sum::<usize>() / 4)?;
            buckets.iter().for_each(|entries| memory::prefetch(entries.first()));

            let (mut pairs, mut work) = (Vec::new(), 0);
            for (&(hash, second), entries) in hashes.iter().zip(buckets) {
                for &[_, first] in
                    entries.iter().filter(|&&[bits, first]| bits == hash as u32 && (first as usize) < second)
                {
                    let pair = self.extend(first as usize, second);
                    work += 1 + pair.map_or(0, |pair| pair.len / 256);
                    pairs.extend(pair.filter(|pair| pair.len >= self.min_len));
                    if work > TASK {
                        spend(std::mem::take(&mut work))?;
                    }
                }
            }
            spend(work).map(|_| pairs)
        };
        let tasks = (self.sides.second_start..end).into_par_iter().step_by(TASK * self.steps[1]);
        Some(tasks.map(task).collect::<Option<Vec<_>>>()?.concat())
    }

    /// The maximal match around two samples, unless earlier samples find it too.
    #[inline]
    fn extend(&self, first: usize, second: usize) -> Option<Pair> {
        let period = self.steps[0] * self.steps[1];
        let before = self.codes[..first].iter().rev().zip(self.codes[..second].iter().rev());
        let back =
            before.take(period).take_while(|&(&ours, &theirs)| ours == theirs && ours != TERMINATOR).count();
        (back < period).then(|| Pair {
            first: first - back,
            second: second - back,
            len: back + common_prefix(self.codes, first, second, usize::MAX),
        })
    }
}
