//! Keys of one length: a Bloom filter small enough for the cache, and behind it the keys themselves.

use std::ops::Range;

use fearless_simd::{Level, dispatch};

use crate::search::engine::Candidates;

/// A key, and the place in a query's anchor that it stands for.
#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    pub key: u32,
    pub query: u32,
    pub offset: u32,
}

pub(super) struct Table {
    symbol_bits: usize,
    key_mask: u64,
    /// Only every so many positions are looked up.
    stride: usize,
    /// Each key sets two bits of one word. The length is a power of two.
    filter: Vec<u64>,
    /// Where the entries of each bucket begin. The number of buckets is a power of two.
    buckets: Vec<u32>,
    entries: Vec<Entry>,
}

/// Multiplies by 2⁶⁴ over the golden ratio. The upper half depends on every bit of the key.
#[inline(always)]
fn hash(key: u64) -> u64 {
    key.wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

#[inline(always)]
fn slot(hash: u64, slots: usize) -> usize {
    (hash >> 40) as usize & (slots - 1)
}

#[inline(always)]
fn filter_bits(hash: u64) -> [u32; 2] {
    [(hash >> 34) as u32, (hash >> 28) as u32]
}

impl Table {
    pub fn new(symbol_bits: usize, key_len: usize, stride: usize, unsorted: &[Entry]) -> Self {
        let size = |wanted: usize| wanted.next_power_of_two().min(1 << 24);
        // Generous while that keeps it in the first or second cache, then 12 to 24 bits a key.
        let mut filter =
            vec![0_u64; size((unsorted.len() * 3 / 16).max((unsorted.len() / 2).min(1 << 16)).max(1 << 10))];
        let bucket_count = size(unsorted.len() / 2 + 1);
        let mut buckets = vec![0_u32; bucket_count + 1];
        for entry in unsorted {
            let hash = hash(u64::from(entry.key));
            let word = slot(hash, filter.len());
            filter[word] |= filter_bits(hash).iter().fold(0, |bits, &bit| bits | 1_u64.wrapping_shl(bit));
            buckets[slot(hash, bucket_count)] += 1;
        }
        for bucket in 0..bucket_count {
            buckets[bucket + 1] += buckets[bucket];
        }
        let mut entries = vec![Entry::default(); unsorted.len()];
        for &entry in unsorted {
            let next = &mut buckets[slot(hash(u64::from(entry.key)), bucket_count)];
            *next -= 1;
            entries[*next as usize] = entry;
        }
        Self { symbol_bits, key_mask: (1 << (key_len * symbol_bits)) - 1, stride, filter, buckets, entries }
    }

    /// Looks up the positions of `span`, whose symbols `packed` begins with.
    pub fn scan(&self, level: Level, packed: &[u8], span: Range<usize>, out: &mut Candidates) {
        const BATCH: usize = 1024;
        let mut passed = [0_u32; BATCH];
        for first in (0..span.len()).step_by(BATCH * self.stride) {
            let lookups = (span.len() - first).div_ceil(self.stride).min(BATCH);
            // Dispatching gives the scalar loop the processor's newer shift instructions.
            let count = dispatch!(level, _ => self.filter_batch(packed, first, lookups, &mut passed));
            for &position in &passed[..count] {
                let key = self.key(packed, position as usize * self.symbol_bits);
                let bucket = slot(hash(key), self.buckets.len() - 1);
                for entry in &self.entries[self.buckets[bucket] as usize..self.buckets[bucket + 1] as usize] {
                    if u64::from(entry.key) == key {
                        out.push(entry.query, span.start + position as usize, entry.offset as usize, false);
                    }
                }
            }
            if out.is_full() {
                return;
            }
        }
    }

    /// Lists the positions that pass the filter, without a branch that depends on the text.
    #[inline(always)]
    fn filter_batch<const BATCH: usize>(
        &self,
        packed: &[u8],
        first: usize,
        lookups: usize,
        passed: &mut [u32; BATCH],
    ) -> usize {
        let mut count = 0;
        for position in (0..lookups).map(|index| first + index * self.stride) {
            let hash = hash(self.key(packed, position * self.symbol_bits));
            let word = self.filter[slot(hash, self.filter.len())];
            let [one, other] = filter_bits(hash);
            passed[count % BATCH] = position as u32;
            count += (word.wrapping_shr(one) & word.wrapping_shr(other) & 1) as usize;
        }
        count
    }

    #[inline(always)]
    fn key(&self, packed: &[u8], bit: usize) -> u64 {
        let mut bytes = [0; 8];
        bytes.copy_from_slice(&packed[bit / 8..bit / 8 + 8]);
        u64::from_le_bytes(bytes) >> (bit % 8) & self.key_mask
    }
}
