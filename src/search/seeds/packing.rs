//! Letters as symbols of two bits (DNA) or four (protein), so that one load fetches a key.

use fearless_simd::{Level, dispatch, prelude::*, u8x64, u16x32, u32x16};

use crate::{Alphabet, alphabet::LetterSet, search::text::CODES, simd::Lookup};

/// Sixteen groups of about equal frequency: rare residues share a symbol.
const RESIDUE_GROUPS: [&[u8]; 16] =
    [b"A", b"CWOU", b"D", b"E", b"F", b"G", b"HM", b"I", b"K", b"L", b"NY", b"PQ", b"R", b"S", b"T", b"V"];

pub(super) struct Packing {
    pub bits: usize,
    /// By letter code. An ambiguous letter has the symbol of one of its residues.
    symbols: [u8; CODES],
    residues: LetterSet,
    /// The code of N or X, and the symbols that it gets by its position. With one symbol for all, a
    /// gap in an assembly would be a run of one key, at each position of which a seed might be found.
    any: u8,
    noise: [u8; 64],
}

impl Packing {
    pub fn new(alphabet: Alphabet) -> Self {
        let groups: &[&[u8]] = match alphabet {
            Alphabet::Dna => &[b"A", b"C", b"G", b"T"],
            Alphabet::Protein => &RESIDUE_GROUPS,
        };
        let symbols = std::array::from_fn(|code| {
            let meant = alphabet.meaning(b'A' + code as u8);
            groups.iter().rposition(|group| !(LetterSet::of(group) & meant).is_empty()).unwrap_or(0) as u8
        });
        let (bits, residues) = (groups.len().ilog2() as usize, alphabet.residues());
        let noise = std::array::from_fn(|place| {
            ((place as u32 + 1).pow(3).wrapping_mul(0x9e37_79b1) >> (32 - bits)) as u8
        });
        Self { bits, symbols, residues, any: alphabet.letter_for(residues) - b'A', noise }
    }

    /// The most letters in a key.
    pub fn longest_key(&self) -> usize {
        u32::BITS as usize / self.bits
    }

    /// A bit for every symbol.
    pub fn all_symbols(&self) -> u64 {
        (1 << (1 << self.bits)) - 1
    }

    /// A bit for each symbol that a matching letter may have.
    #[inline]
    pub fn symbols_of(&self, set: LetterSet) -> u64 {
        if let Some(code) = (set & self.residues).single() {
            return 1 << self.symbols[usize::from(code)];
        }
        (set & self.residues).codes().fold(0, |bits, code| bits | 1 << self.symbols[usize::from(code)])
    }

    /// Packs the first `len` codes and a vector of words more, the first in the lowest bits.
    pub fn pack(&self, level: Level, codes: &[u8], len: usize, packed: &mut Vec<u32>) {
        let codes = &codes[..(len + 256).next_multiple_of(256)];
        packed.resize(codes.len() * self.bits / 32, 0);
        dispatch!(level, simd => self.pack_vectors(simd, codes, packed));
    }

    #[inline(always)]
    fn pack_vectors<S: Simd>(&self, simd: S, codes: &[u8], packed: &mut [u32]) {
        let lookup = Lookup::new(simd, &self.symbols);
        for (codes, out) in codes.chunks_exact(512 / self.bits).zip(packed.as_chunks_mut::<16>().0) {
            let mut joined = self.join_symbols(simd, lookup, &codes[..128]);
            if self.bits == 2 {
                joined = join(joined, self.join_symbols(simd, lookup, &codes[128..]), 4);
            }
            joined.bitcast::<u32x16<S>>().store_slice(out);
            out.iter_mut().for_each(|word| *word = u32::from_le(*word));
        }
    }

    #[inline(always)]
    fn join_symbols<S: Simd>(&self, simd: S, lookup: Lookup<S>, codes: &[u8]) -> u8x64<S> {
        let mut halves = [u8x64::from_slice(simd, &codes[..64]), u8x64::from_slice(simd, &codes[64..128])];
        for half in &mut halves {
            *half = half.simd_eq(self.any).select(u8x64::from_slice(simd, &self.noise), lookup.get(*half));
        }
        join(halves[0], halves[1], self.bits as u32)
    }
}

/// Joins each two neighbouring bytes, which use `bits` bits each, into one.
#[inline(always)]
fn join<S: Simd>(first: u8x64<S>, second: u8x64<S>, bits: u32) -> u8x64<S> {
    let odd: u16x32<S> = first.unzip_high(second).bitcast();
    first.unzip_low(second) | (odd << bits).bitcast::<u8x64<S>>()
}
