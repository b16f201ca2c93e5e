//! Numbered samples by their hash, in chains that run from the lowest number to the highest.

use crate::memory::{for_random_access, prefetch};

/// The end of a chain. Samples are numbered from one.
pub(super) const END: u32 = 0;

pub(super) struct Table {
    /// The first sample of each chain. Its spare low bits are a Bloom filter of the whole chain, which
    /// spares most look-ups any other access.
    heads: Vec<u32>,
    next: Vec<u32>,
    spare_bits: u32,
}

impl Table {
    pub fn bytes(samples: usize) -> u64 {
        10 * samples as u64
    }

    /// There must be fewer than 2³¹ samples.
    pub fn new(samples: usize) -> Self {
        let (heads, next) = (for_random_access(samples + samples / 2 + 1), for_random_access(samples + 1));
        Self { heads, next, spare_bits: (samples as u32).leading_zeros().min(16) }
    }

    /// The chain of a hash, and its bit there.
    #[inline]
    fn place(&self, hash: u64) -> (usize, u32) {
        let (chain, bit) = (
            ((hash >> 32) * self.heads.len() as u64) >> 32,
            (u64::from(hash as u32) * u64::from(self.spare_bits)) >> 32,
        );
        (chain as usize, 1 << bit)
    }

    #[inline]
    pub fn prefetch(&self, hash: u64) {
        prefetch(self.heads.get(self.place(hash).0));
    }

    /// Samples must come from the highest number to the lowest.
    #[inline]
    pub fn insert(&mut self, hash: u64, sample: u32) {
        let (chain, bit) = self.place(hash);
        let head = self.heads[chain];
        self.next[sample as usize] = head >> self.spare_bits;
        self.heads[chain] = sample << self.spare_bits | head & ((1 << self.spare_bits) - 1) | bit;
    }

    /// The first sample of a chain that has all those with this hash.
    #[inline]
    pub fn first(&self, hash: u64) -> u32 {
        let (chain, bit) = self.place(hash);
        let head = self.heads[chain];
        std::hint::select_unpredictable(head & bit != 0, head >> self.spare_bits, END)
    }

    #[inline]
    pub fn prefetch_next(&self, sample: u32) {
        prefetch(self.next.get(sample as usize));
    }

    #[inline]
    pub fn next(&self, sample: u32) -> u32 {
        self.next[sample as usize]
    }
}
