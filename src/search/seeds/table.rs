//! Keys of one length: a Bloom filter small enough for the cache, and behind it the keys themselves.

use std::ops::Range;

use fearless_simd::{Level, dispatch, prelude::*, u32x16};

use crate::{search::engine::Candidates, simd::ones};

/// Words of packed text that are hashed, fetched and tested together, one stage after another.
const BATCH: usize = 256;
const LANES: usize = 16;

/// Odd multipliers with well-mixed bits. The top bits of a product depend on the whole key.
const SLOT_MIXER: u32 = 0x9e37_79b1;
const BIT_MIXER: u32 = 0x85eb_ca6b;

/// A key, and the place in a query's anchor that it stands for.
#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    pub key: u32,
    pub query: u32,
    pub offset: u32,
}

pub(super) struct Table {
    symbol_bits: usize,
    key_mask: u32,
    /// Only every so many positions are looked up. It divides the symbols in a word.
    stride: usize,
    /// Each key sets two bits of one word. The length is a power of two.
    filter: Vec<u32>,
    /// Where the entries of each bucket begin. The number of buckets is a power of two.
    buckets: Vec<u32>,
    entries: Vec<Entry>,
}

#[inline(always)]
fn slot(key: u32, slots: usize) -> usize {
    (key.wrapping_mul(SLOT_MIXER) >> (u32::BITS - slots.ilog2())) as usize
}

impl Table {
    pub fn new(symbol_bits: usize, key_len: usize, stride: usize, unsorted: &[Entry]) -> Self {
        // Generous while that keeps it in the first or second cache, then 10 to 20 bits a key.
        let words = (unsorted.len() * 5 / 16).max((2 * unsorted.len()).min(1 << 16)).max(1 << 11);
        let mut filter = vec![0_u32; words.next_power_of_two()];
        let bucket_count = (unsorted.len() / 2 + 2).next_power_of_two();
        let mut buckets = vec![0_u32; bucket_count + 1];
        for &Entry { key, .. } in unsorted {
            let (word, bits) = (slot(key, filter.len()), key.wrapping_mul(BIT_MIXER));
            filter[word] |= 1 << (bits >> 27) | 1 << (bits >> 22 & 31);
            buckets[slot(key, bucket_count)] += 1;
        }
        for bucket in 0..bucket_count {
            buckets[bucket + 1] += buckets[bucket];
        }
        let mut entries = vec![Entry::default(); unsorted.len()];
        for &entry in unsorted {
            let next = &mut buckets[slot(entry.key, bucket_count)];
            *next -= 1;
            entries[*next as usize] = entry;
        }
        let key_mask = u32::MAX >> (u32::BITS as usize - key_len * symbol_bits);
        Self { symbol_bits, key_mask, stride, filter, buckets, entries }
    }

    /// Looks up the positions of `span`, whose symbols `packed` begins with. It must have a vector
    /// of words to spare.
    pub fn scan(&self, level: Level, packed: &[u32], span: Range<usize>, out: &mut Candidates) {
        let per_word = u32::BITS as usize / self.symbol_bits;
        let words = span.len().div_ceil(per_word).next_multiple_of(LANES);
        let mut passed = Vec::with_capacity(BATCH * per_word);
        for first in (0..words).step_by(BATCH) {
            passed.clear();
            dispatch!(level, simd => self.filter_batch(simd, &packed[first..=words.min(first + BATCH)], &mut passed));
            // Finding all buckets first lets their cache misses overlap.
            let buckets: Vec<Range<u32>> = (passed.iter().map(|&(_, key)| slot(key, self.buckets.len() - 1)))
                .map(|bucket| self.buckets[bucket]..self.buckets[bucket + 1])
                .collect();
            for (&(place, key), bucket) in passed.iter().zip(buckets) {
                let position = span.start + first * per_word + place as usize;
                for entry in self.entries[bucket.start as usize..bucket.end as usize]
                    .iter()
                    .filter(|entry| entry.key == key)
                {
                    out.push(entry.query, position, entry.offset as usize, false);
                }
            }
            if out.is_full() {
                return;
            }
        }
    }

    /// Lists the positions and keys that pass the filter, of those that begin in all words but the last.
    #[inline(always)]
    fn filter_batch<S: Simd>(&self, simd: S, words: &[u32], passed: &mut Vec<(u32, u32)>) {
        let (count, per_word) = (words.len() - 1, u32::BITS as usize / self.symbol_bits);
        let (mut keys, mut fetched) = ([0; BATCH], [0; BATCH]);
        let (keys, fetched, slot_shift) =
            (&mut keys[..count], &mut fetched[..count], u32::BITS - self.filter.len().ilog2());
        for phase in (0..per_word).step_by(self.stride) {
            let shift = (phase * self.symbol_bits) as u32;
            for index in (0..count).step_by(LANES) {
                let (low, high) = (
                    u32x16::from_slice(simd, &words[index..][..LANES]),
                    u32x16::from_slice(simd, &words[index + 1..][..LANES]),
                );
                let key = ((low >> shift) | (high << 1 << (31 - shift))) & self.key_mask;
                key.store_slice(&mut keys[index..][..LANES]);
                ((key * SLOT_MIXER) >> slot_shift).store_slice(&mut fetched[index..][..LANES]);
            }
            let last_slot = self.filter.len() - 1;
            let filter = &self.filter[..=last_slot];
            fetched.iter_mut().for_each(|word| *word = filter[*word as usize & last_slot]);

            for (index, (keys, fetched)) in keys.chunks(4 * LANES).zip(fetched.chunks(4 * LANES)).enumerate()
            {
                let mut passing = 0;
                for (part, (keys, fetched)) in
                    keys.chunks_exact(LANES).zip(fetched.chunks_exact(LANES)).enumerate()
                {
                    let (bits, word) =
                        (u32x16::from_slice(simd, keys) * BIT_MIXER, u32x16::from_slice(simd, fetched));
                    passing |=
                        ((word >> (bits >> 27)) & (word >> ((bits >> 22) & 31)) & 1).simd_ne(0).to_bitmask()
                            << (part * LANES);
                }
                for lane in ones(passing) {
                    passed.push((((index * 4 * LANES + lane) * per_word + phase) as u32, keys[lane]));
                }
            }
        }
    }
}
