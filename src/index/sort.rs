//! Sorting suffixes in parallel, a block at a time (Kärkkäinen, "Fast BWT in small space by blockwise
//! suffix sorting", 2007).
//!
//! Suffixes are dealt into buckets by their first letters. Each bucket is sorted in the cache by
//! packed keys, and what those leave tied by a [difference cover](cover), which settles any repeat
//! within a thousand letters. So the time is O(n log n) on any text, and the rows come out in order
//! without ever all being in memory.

mod buckets;
mod cover;
mod keyed;

use std::ops::Range;

use rayon::prelude::*;

use super::{TERMINATOR, common_prefix};
use buckets::{Buckets, Dealt, Position};
use cover::Cover;
use keyed::{Keyed, UNKNOWN};

/// A shared length of this or more is stored as this, and found in [`LongPrefixes`].
pub(crate) const LONG: u8 = u8::MAX;

/// Suffixes dealt in one pass over the text.
const PASS_ROWS: usize = 1 << 30;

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
        let cover = Cover::new(self.text, keyed::code_bits(self.residues), self.cover_root);
        let buckets = Buckets::count(self.text, self.residues);
        let (mut long, mut previous, mut prepared) = (Vec::new(), None, Vec::new());
        for pass in buckets.group(buckets.all(), self.pass_rows) {
            let dealt = buckets.deal::<P>(pass.clone());
            for tasks in buckets.group(pass, self.task_rows).chunks(16 * rayon::current_num_threads()) {
                let mut pieces = Vec::new();
                // The pieces before these are taken meanwhile, which may mean waiting for a disk.
                rayon::in_place_scope(|scope| {
                    let sorted = tasks
                        .par_iter()
                        .with_max_len(1)
                        .map(|task| self.sort_buckets(&dealt, task.clone(), &cover));
                    scope.spawn(|_| sorted.collect_into_vec(&mut pieces));
                    prepared.drain(..).try_for_each(&mut take)
                })?;
                for piece in pieces.iter_mut().filter(|piece| !piece.positions.is_empty()) {
                    piece.shared[0] = previous.map_or(0, |previous| {
                        common_prefix(self.text, previous, piece.positions[0], LONG.into()) as u8
                    });
                    previous = piece.positions.last().copied();
                    long.append(&mut piece.long);
                }
                prepared = pieces
                    .into_par_iter()
                    .map(|piece| prepare(&Rows { positions: &piece.positions, shared: &piece.shared }))
                    .collect();
            }
        }
        prepared.into_iter().try_for_each(take)?;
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
        for bucket in buckets.filter(|&bucket| dealt.len_of(bucket) > 0) {
            let first = sorted.positions.len();
            sorted.shared.resize(first + dealt.len_of(bucket), UNKNOWN);
            if dealt.len_of(bucket) > self.most_keyed {
                dealt.extend(bucket, &mut sorted.positions);
                sorted.positions[first..].par_sort_unstable_by(|&ours, &theirs| cover.compare(ours, theirs));
            } else {
                members.clear();
                dealt.extend(bucket, &mut members);
                let keyed = Keyed::new(self.text, self.residues, &members, cover);
                sorted.positions.extend(keyed.sort(dealt.prefix_len, &mut keys, &mut sorted.shared[first..]));
            }
            // Measured now, while the bucket's part of the text is in the cache.
            for row in memchr::memchr_iter(UNKNOWN, &sorted.shared[first..])
                .map(|row| first + row)
                .collect::<Vec<_>>()
            {
                sorted.shared[row] = row.checked_sub(1).map_or(0, |before| {
                    self.shared(sorted.positions[before], sorted.positions[row], &mut sorted.long)
                });
            }
        }
        sorted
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
