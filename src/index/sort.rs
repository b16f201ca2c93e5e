//! Sorting suffixes in parallel, a block at a time (Kärkkäinen, "Fast BWT in small space by blockwise
//! suffix sorting", 2007).
//!
//! Suffixes are dealt into buckets by their first letters. Each bucket is sorted in the cache by
//! packed keys, and what those leave tied by a [difference cover](cover), which settles any repeat
//! within a thousand letters. So the time is O(n log n) on any text, and the rows come out in order
//! without ever all being in memory.

mod buckets;
mod cover;

use std::ops::Range;

use rayon::prelude::*;

use super::{PADDING, TERMINATOR, codes::word, common_prefix};
use crate::memory::prefetch;
use buckets::{Buckets, Dealt, Position};
use cover::Cover;

/// A shared length of this or more is stored as this, and found in [`LongPrefixes`].
pub(crate) const LONG: u8 = u8::MAX;

/// Suffixes dealt in one pass over the text.
const PASS_ROWS: usize = 1 << 30;
/// Bits of a sort key. The rest of its word numbers a suffix in its bucket.
const KEY_BITS: usize = 36;
const KEY_ROUNDS: usize = 5;

/// About the memory that sorting a text of this length needs, beside the text.
pub(crate) fn sorting_bytes(len: usize) -> u64 {
    let position_bytes = if u32::try_from(len).is_ok() { 4 } else { 8 };
    (position_bytes * len.min(PASS_ROWS) as u64).max(len as u64 * 5 / 4) + len as u64 / 2 + (32 << 20)
}

/// Positions, in order, with how much each shares with the suffix in the row before, where that is
/// [`LONG`] and does not follow from the position before it.
///
/// If two neighbouring suffixes follow the same letter, the two that begin with that letter are
/// neighbours too, and share one more. What is left sums to O(n log n) (Kärkkäinen, Manzini and
/// Puglisi, "Permuted longest-common-prefix array", 2009), so it can be measured directly.
pub(crate) struct LongPrefixes(pub(super) Vec<[usize; 2]>);

impl LongPrefixes {
    /// What the suffix at `position` shares, given that it is long.
    pub fn get(&self, position: usize) -> usize {
        let [start, shared] = self.0[self.0.partition_point(|&[start, _]| start <= position) - 1];
        shared - (position - start)
    }
}

/// Neighbouring rows.
pub(crate) struct Rows<'a> {
    positions: &'a [usize],
    shared: &'a [u8],
}

impl Rows<'_> {
    pub fn len(&self) -> usize {
        self.positions.len()
    }

    /// Each suffix's position, and what it shares with the one before, up to [`LONG`].
    pub fn iter(&self) -> impl Iterator<Item = (usize, u8)> {
        self.positions.iter().copied().zip(self.shared.iter().copied())
    }
}

/// Some neighbouring buckets, sorted.
#[derive(Default)]
struct Sorted {
    positions: Vec<usize>,
    shared: Vec<u8>,
    long: Vec<[usize; 2]>,
}

pub(crate) struct Sorter<'a> {
    /// Codes, and then the padding.
    text: &'a [u8],
    residues: usize,
    pub(super) cover_root: usize,
    pub(super) pass_rows: usize,
    pub(super) task_rows: usize,
    /// Larger buckets are sorted without keys, which would take memory.
    pub(super) most_keyed: usize,
    pub(super) is_wide: bool,
}

impl<'a> Sorter<'a> {
    pub fn new(text: &'a [u8], residues: usize) -> Self {
        let is_wide = u32::try_from(text.len()).is_err();
        Self {
            text,
            residues,
            cover_root: 32,
            pass_rows: PASS_ROWS,
            task_rows: 1 << 16,
            most_keyed: 1 << 26,
            is_wide,
        }
    }

    /// Sorts the suffixes that begin with a residue. `prepare` sees the rows in pieces on any thread,
    /// and `take` gets its results in order.
    pub fn sort<T: Send, E>(
        &self,
        prepare: impl Fn(&Rows<'_>) -> T + Sync,
        take: impl FnMut(T) -> Result<(), E>,
    ) -> Result<LongPrefixes, E> {
        if self.is_wide {
            self.sort_as::<u64, T, E>(prepare, take)
        } else {
            self.sort_as::<u32, T, E>(prepare, take)
        }
    }

    fn sort_as<P: Position, T: Send, E>(
        &self,
        prepare: impl Fn(&Rows<'_>) -> T + Sync,
        mut take: impl FnMut(T) -> Result<(), E>,
    ) -> Result<LongPrefixes, E> {
        let cover = Cover::new(&self.text[..self.text.len() - PADDING], self.cover_root);
        let buckets = Buckets::count(self.text, self.residues);
        let (mut long, mut previous) = (Vec::new(), None);
        for pass in buckets.group(buckets.all(), self.pass_rows) {
            let dealt = buckets.deal::<P>(pass.clone());
            for tasks in buckets.group(pass, self.task_rows).chunks(16 * rayon::current_num_threads()) {
                let mut pieces: Vec<Sorted> = tasks
                    .par_iter()
                    .with_max_len(1)
                    .map(|task| self.sort_buckets(&dealt, task.clone(), &cover))
                    .collect();
                for piece in pieces.iter_mut().filter(|piece| !piece.positions.is_empty()) {
                    piece.shared[0] = previous.map_or(0, |previous| {
                        common_prefix(self.text, previous, piece.positions[0], LONG.into()) as u8
                    });
                    previous = piece.positions.last().copied();
                    long.append(&mut piece.long);
                }
                let prepared = pieces
                    .into_par_iter()
                    .map(|piece| prepare(&Rows { positions: &piece.positions, shared: &piece.shared }));
                prepared.collect::<Vec<T>>().into_iter().try_for_each(&mut take)?;
            }
        }
        long.par_sort_unstable();
        Ok(LongPrefixes(long))
    }

    fn sort_buckets<P: Position>(
        &self,
        dealt: &Dealt<P>,
        buckets: Range<usize>,
        cover: &Cover<'_>,
    ) -> Sorted {
        let (mut sorted, mut members, mut keys) = (Sorted::default(), Vec::new(), Vec::new());
        for bucket in buckets {
            let first = sorted.positions.len();
            if dealt.len_of(bucket) > self.most_keyed {
                dealt.extend(bucket, &mut sorted.positions);
                sorted.positions[first..].par_sort_unstable_by(|&ours, &theirs| cover.compare(ours, theirs));
            } else {
                members.clear();
                dealt.extend(bucket, &mut members);
                keys.clear();
                keys.extend(0..members.len() as u64);
                self.refine(&mut keys, &members, dealt.prefix_len, KEY_ROUNDS, cover);
                sorted.positions.extend(keys.iter().map(|&key| members[member(key)]));
            }
            // Measured now, while the bucket's part of the text is in the cache.
            for row in first..sorted.positions.len() {
                let shared = row.checked_sub(1).map_or(0, |before| {
                    self.shared(sorted.positions[before], sorted.positions[row], &mut sorted.long)
                });
                sorted.shared.push(shared);
            }
        }
        sorted
    }

    /// Sorts suffixes that agree on their first `depth` codes.
    fn refine(&self, keys: &mut [u64], members: &[usize], depth: usize, rounds: usize, cover: &Cover<'_>) {
        if rounds == 0 || keys.len() <= 2 {
            return keys.sort_unstable_by(|&ours, &theirs| {
                cover.compare(members[member(ours)], members[member(theirs)])
            });
        }
        let bits = if self.residues < 8 { 3 } else { 5 };
        let key_len = KEY_BITS / bits;
        for index in 0..keys.len() {
            const AHEAD: usize = 24;
            // The second line holds the rest of the key, or else what a tie will need next.
            for offset in [0, 40] {
                prefetch(
                    keys.get(index + AHEAD).and_then(|&later| self.text.get(members[member(later)] + offset)),
                );
            }
            let start = (members[member(keys[index])] + depth).min(self.text.len() - PADDING);
            let first = word(self.text, start);
            let codes = if bits == 3 {
                squeeze(first, 3) << 12 | squeeze(word(self.text, start + 8), 3) >> 12
            } else {
                squeeze(first, 5) >> 5
            };
            keys[index] = codes << (64 - KEY_BITS) | member(keys[index]) as u64;
        }
        keys.sort_unstable();
        for tied in keys
            .chunk_by_mut(|ours, theirs| (ours ^ theirs) >> (64 - KEY_BITS) == 0)
            .filter(|tied| tied.len() > 1)
        {
            self.refine(tied, members, depth + key_len, rounds - 1, cover);
        }
    }

    #[inline]
    fn shared(&self, before: usize, position: usize, long: &mut Vec<[usize; 2]>) -> u8 {
        let shared = common_prefix(self.text, before, position, LONG.into());
        if shared < LONG.into() {
            return shared as u8;
        }
        let [ours, theirs] = [position, before]
            .map(|start| start.checked_sub(1).map_or(TERMINATOR, |previous| self.text[previous]));
        if ours != theirs || ours == TERMINATOR {
            long.push([position, common_prefix(self.text, before, position, usize::MAX)]);
        }
        LONG
    }
}

#[inline(always)]
fn member(key: u64) -> usize {
    (key & u64::MAX >> KEY_BITS) as usize
}

/// Eight codes of `bits` bits each side by side, the first highest.
#[inline(always)]
fn squeeze(codes: [u8; 8], bits: usize) -> u64 {
    let steps = [(8, 0x00ff_00ff_00ff_00ff), (16, 0x0000_ffff_0000_ffff), (32, 0xffff_ffff_u64)];
    steps.iter().fold(u64::from_be_bytes(codes), |word, &(gap, low)| {
        (word >> gap & low) << (bits * gap / 8) | word & low
    })
}
