//! Keys of one length: a filter, and behind it the keys themselves.

use std::ops::Range;

use fearless_simd::Level;
use rayon::prelude::*;

use super::{
    filter::{Filter, slot},
    screen::Proposal,
};
use crate::memory;

/// A key, and the place in a query's anchor that it stands for.
#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    pub key: u32,
    pub query: u32,
    pub offset: u32,
}

pub(super) struct Table {
    filter: Filter,
    /// Where the entries of each bucket begin. The number of buckets is a power of two.
    buckets: Vec<u32>,
    entries: Vec<Entry>,
}

/// The working memory of one thread.
#[derive(Default)]
pub(super) struct Scratch {
    passed: Vec<u32>,
    buckets: Vec<(u32, Range<u32>)>,
}

impl Table {
    pub fn new(symbol_bits: usize, key_len: usize, stride: usize, mut entries: Vec<Entry>) -> Self {
        let bucket_count = (entries.len() / 2 + 2).next_power_of_two();
        let filter = Filter::new(symbol_bits, key_len, stride, entries.iter().map(|entry| entry.key));
        let buckets = sort_into_buckets(&mut entries, bucket_count);
        Self { filter, buckets, entries }
    }

    /// Proposes the queries of each key in `batch`, which begins at position `first`, for as long as
    /// `propose` returns true. Returns whether it got to the end.
    pub fn look_up(
        &self,
        level: Level,
        (first, batch): (usize, &[u32]),
        Scratch { passed, buckets }: &mut Scratch,
        mut propose: impl FnMut(Proposal) -> bool,
    ) -> bool {
        passed.clear();
        self.filter.test(level, batch, passed);
        // Finding all buckets first lets their cache misses overlap.
        buckets.clear();
        buckets.extend(passed.iter().map(|&place| {
            let key = self.filter.key_at(batch, place as usize);
            let bucket = slot(key, self.buckets.len() - 1);
            (key, self.buckets[bucket]..self.buckets[bucket + 1])
        }));
        buckets.iter().for_each(|(_, bucket)| memory::prefetch(self.entries.get(bucket.start as usize)));
        passed.iter().zip(&*buckets).all(|(&place, (key, bucket))| {
            let entries = self.entries[bucket.start as usize..bucket.end as usize].iter();
            entries.filter(|entry| entry.key == *key).all(|entry| {
                propose(Proposal {
                    query: entry.query,
                    start: (first + place as usize) as i32 - entry.offset as i32,
                })
            })
        })
    }
}

/// Returns where each bucket begins, and the end. Entries are first swapped into parts that fit the
/// cache, so the table is never in memory twice.
fn sort_into_buckets(entries: &mut [Entry], bucket_count: usize) -> Vec<u32> {
    const PART_BUCKETS: usize = 1 << 13;
    let bucket_of = |entry: &Entry| slot(entry.key, bucket_count);
    let mut ends = vec![0; bucket_count.div_ceil(PART_BUCKETS)];
    entries.iter().for_each(|entry| ends[bucket_of(entry) / PART_BUCKETS] += 1);
    let mut total = 0;
    let mut next = Vec::new();
    for end in &mut ends {
        next.push(total);
        total += std::mem::replace(end, *end + total);
    }
    // Each swap puts one entry in its part, and needs nothing from the swap before.
    while next != ends {
        for part in 0..ends.len() {
            for place in next[part]..ends[part] {
                let home = &mut next[bucket_of(&entries[place]) / PART_BUCKETS];
                entries.swap(place, *home);
                *home += 1;
            }
        }
    }

    let mut starts = memory::for_random_access::<u32>(bucket_count + 1);
    starts[bucket_count] = entries.len() as u32;
    let (mut parts, mut rest, mut first) = (Vec::new(), entries, 0);
    for end in ends {
        parts.push((first, rest.split_off_mut(..end - first).unwrap_or_default()));
        first = end;
    }
    let parts = parts.into_par_iter().zip(starts[..bucket_count].par_chunks_mut(PART_BUCKETS));
    parts.for_each_init(Vec::new, |unsorted, ((first, entries), starts)| {
        unsorted.clear();
        unsorted.extend_from_slice(entries);
        unsorted.iter().for_each(|entry| starts[bucket_of(entry) % PART_BUCKETS] += 1);
        starts.iter_mut().fold(first as u32, |total, start| {
            *start += total;
            *start
        });
        for entry in unsorted.iter().rev() {
            let start = &mut starts[bucket_of(entry) % PART_BUCKETS];
            *start -= 1;
            entries[*start as usize - first] = *entry;
        }
    });
    starts
}
