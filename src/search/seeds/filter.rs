//! A Bloom filter of keys, small enough for the cache, that tests a batch of the text in stages.
//!
//! Fetching a word is the one step that vectors do not speed up. So where every position is tested,
//! the word is chosen by the letters that two neighbouring keys share, and serves both.

use fearless_simd::{Level, dispatch, prelude::*, u32x16};

use crate::simd::ones;

/// Words of packed text that are hashed, fetched and tested together.
pub(super) const BATCH: usize = 256;
/// A batch has a multiple of this many words.
pub(super) const GROUP: usize = 64;
const LANES: usize = 16;

/// Odd multipliers with well-mixed bits. The top bits of a product depend on the whole key.
const SLOT_MIXER: u32 = 0x9e37_79b1;
const BIT_MIXER: u32 = 0x85eb_ca6b;

/// Where in that product the numbers of a key's three bits are.
const BIT_SHIFTS: [u32; 3] = [27, 22, 17];

/// A place among `slots`, which is a power of two.
#[inline(always)]
pub(super) fn slot(key: u32, slots: usize) -> usize {
    (key.wrapping_mul(SLOT_MIXER) >> (u32::BITS - slots.ilog2())) as usize
}

pub(super) struct Filter {
    symbol_bits: usize,
    key_mask: u32,
    /// Only every so many positions are tested. It divides the symbols in a word.
    stride: usize,
    /// Each key sets three bits of a word. The length is a power of two.
    words: Vec<u32>,
}

impl Filter {
    pub fn new(
        symbol_bits: usize,
        key_len: usize,
        stride: usize,
        keys: impl ExactSizeIterator<Item = u32>,
    ) -> Self {
        let key_mask = u32::MAX >> (u32::BITS as usize - key_len * symbol_bits);
        let stored = keys.len() * if stride == 1 { 2 } else { 1 };
        // Generous while that keeps it in the first or second cache, then 10 to 20 bits a key.
        let len = (stored * 5 / 16).max((2 * stored).min(1 << 16)).max(1 << 11).next_power_of_two();
        let mut words = crate::memory::for_random_access(len);
        for key in keys {
            let mixed = key.wrapping_mul(BIT_MIXER);
            let bits = BIT_SHIFTS.iter().fold(0, |bits, shift| bits | 1 << (mixed >> shift & 31));
            if stride == 1 {
                words[slot(key >> symbol_bits, len)] |= bits;
                words[slot(key & key_mask >> symbol_bits, len)] |= bits;
            } else {
                words[slot(key, len)] |= bits;
            }
        }
        Self { symbol_bits, key_mask, stride, words }
    }

    /// The key at a position of the packed text.
    #[inline]
    pub fn key_at(&self, packed: &[u32], position: usize) -> u32 {
        let (word, shift) = (position * self.symbol_bits / 32, position * self.symbol_bits % 32);
        ((u64::from(packed[word + 1]) << 32 | u64::from(packed[word])) >> shift) as u32 & self.key_mask
    }

    /// Appends the positions that pass, of those in all words of `batch` but the last.
    pub fn test(&self, level: Level, batch: &[u32], passed: &mut Vec<u32>) {
        if self.stride == 1 {
            dispatch!(level, simd => self.test_batch::<_, true>(simd, batch, passed));
        } else {
            dispatch!(level, simd => self.test_batch::<_, false>(simd, batch, passed));
        }
    }

    #[inline(always)]
    fn test_batch<S: Simd, const PAIRED: bool>(&self, simd: S, batch: &[u32], passed: &mut Vec<u32>) {
        let (count, per_word) = (batch.len() - 1, u32::BITS as usize / self.symbol_bits);
        let (symbol_bits, last_slot) = (self.symbol_bits as u32, self.words.len() - 1);
        let (words, slot_shift) = (&self.words[..=last_slot], u32::BITS - self.words.len().ilog2());
        let (mut keys, mut fetched) = ([[0; BATCH]; 2], [0; BATCH]);
        // A bit for each word of a group, with the first position that it stands for.
        let (mut masks, mut filled) = ([(0_u64, 0); 16 * BATCH / GROUP + 1], 0);
        for phase in (0..per_word).step_by(if PAIRED { 2 } else { self.stride }) {
            let shift = phase as u32 * symbol_bits;
            for index in (0..count.min(BATCH) / LANES).map(|vector| vector * LANES) {
                let both = &batch[index..=index + LANES];
                let (low, high) =
                    (u32x16::from_slice(simd, &both[..LANES]), u32x16::from_slice(simd, &both[1..]) << 1);
                let mut chooser = ((low >> shift) | (high << (31 - shift))) & self.key_mask;
                chooser.store_slice(&mut keys[0][index..index + LANES]);
                if PAIRED {
                    let shift = shift + symbol_bits;
                    (((low >> shift) | (high << (31 - shift))) & self.key_mask)
                        .store_slice(&mut keys[1][index..index + LANES]);
                    chooser >>= symbol_bits;
                }
                ((chooser * SLOT_MIXER) >> slot_shift).store_slice(&mut fetched[index..index + LANES]);
            }
            for word in &mut fetched[..count] {
                // SAFETY: a reference is valid to read. Volatile, so that the loop is not turned into gather
                // instructions, which are slower than plain loads.
                *word = unsafe { std::ptr::read_volatile(&raw const words[*word as usize & last_slot]) };
            }
            for (side, keys) in keys[..1 + usize::from(PAIRED)].iter().enumerate() {
                let groups = keys[..count].as_chunks::<GROUP>().0.iter().zip(fetched.as_chunks::<GROUP>().0);
                for (group, (keys, fetched)) in groups.enumerate() {
                    let passing = passing(simd, keys, fetched);
                    masks[filled] = (passing, group * GROUP * per_word + phase + side);
                    filled += usize::from(passing != 0);
                }
            }
        }
        // A round takes one bit of each mask, since no processor could predict how many a mask has.
        while filled > 8 {
            passed.extend(
                masks[..filled]
                    .iter()
                    .map(|&(mask, first)| (first + mask.trailing_zeros() as usize * per_word) as u32),
            );
            for index in 0..std::mem::take(&mut filled) {
                let (mask, first) = masks[index];
                masks[filled] = (mask & (mask - 1), first);
                filled += usize::from(!mask.is_power_of_two());
            }
        }
        for &(mask, first) in &masks[..filled] {
            passed.extend(ones(mask).map(|word| (first + word * per_word) as u32));
        }
    }
}

/// A bit for each key whose three bits are in its word.
#[inline(always)]
fn passing<S: Simd>(simd: S, keys: &[u32; GROUP], words: &[u32; GROUP]) -> u64 {
    let mut passing = 0;
    for first in (0..GROUP / LANES).map(|vector| vector * LANES) {
        let mixed = u32x16::from_slice(simd, &keys[first..first + LANES]) * BIT_MIXER;
        let word = u32x16::from_slice(simd, &words[first..first + LANES]);
        let mut has_all = u32x16::splat(simd, 1);
        for shift in BIT_SHIFTS {
            has_all &= word >> ((mixed >> shift) & 31);
        }
        passing |= has_all.simd_ne(0).to_bitmask() << first;
    }
    passing
}
