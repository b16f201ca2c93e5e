//! Dropping chance seeds before the verifier sees them.
//!
//! The anchor's first 32 letters are compared with the packed text, which never gives more errors than
//! a hit there has. With indels that is an edit distance in each vector lane, and without them a count
//! of bits.

use fearless_simd::{Level, dispatch, prelude::*, u32x16};
use rayon::prelude::*;

use super::packing::Packing;
use crate::{
    Alphabet,
    myers::{self, Changes},
    search::query::{Queries, Rules},
};

const LANES: usize = 16;
pub(super) const LONGEST: usize = u32::BITS as usize;
const MOST_SCREENED_ERRORS: usize = 8;
/// Packed words that hold the longest part with the widest drift on both sides.
const WORDS: usize = (LONGEST + 2 * MOST_SCREENED_ERRORS) / 16;

/// A query, and where in the packed text its anchor may start.
#[derive(Clone, Copy)]
pub(super) struct Proposal {
    pub query: u32,
    pub start: i32,
}

pub(super) struct Screen {
    level: Level,
    rules: Rules,
    /// For each query. With indels, the rows that each base matches: the last row is the highest bit.
    /// Without, two bits a letter: for A and C in two words, then for G and T. Spare bits match anything.
    rows: Vec<[u32; 4]>,
    columns: usize,
}

impl Screen {
    pub fn suits(rules: Rules) -> bool {
        rules.alphabet == Alphabet::Dna && (1..=MOST_SCREENED_ERRORS).contains(&rules.errors)
    }

    pub fn new(queries: &Queries, packing: &Packing, level: Level) -> Self {
        let rows_of = |query: u32| {
            let letters =
                queries.anchor(query).iter().take(LONGEST).map(|&set| packing.symbols_of(set) as u32);
            letters.enumerate().fold([u32::MAX; 4], |mut rows, (place, symbols)| {
                if queries.rules.indels {
                    return std::array::from_fn(|base| rows[base] >> 1 | symbols >> base << 31);
                }
                rows[place / 16] ^= (!symbols & 3) << (2 * (place % 16));
                rows[2 + place / 16] ^= (!symbols >> 2 & 3) << (2 * (place % 16));
                rows
            })
        };
        let (rules, rows) =
            (queries.rules, queries.ids().into_par_iter().with_min_len(4096).map(rows_of).collect());
        Self { level, rules, rows, columns: queries.longest.min(LONGEST) + 2 * rules.drift() }
    }

    /// Calls `keep` with each proposal that may be a hit.
    pub fn sift(&self, packed: &[u32], proposals: &[Proposal], mut keep: impl FnMut(Proposal)) {
        if !self.rules.indels {
            let may_match = |proposal: &Proposal| self.mismatches(packed, *proposal) <= self.rules.errors;
            return dispatch!(self.level, _ => proposals.iter().copied().filter(may_match).for_each(keep));
        }
        for group in proposals.chunks(LANES) {
            let passing = dispatch!(self.level, simd => self.passing(simd, packed, group));
            crate::simd::ones(passing)
                .filter_map(|lane| group.get(lane))
                .for_each(|&proposal| keep(proposal));
        }
    }

    #[inline(always)]
    fn mismatches(&self, packed: &[u32], Proposal { query, start }: Proposal) -> usize {
        const LOW_BITS: u64 = u64::MAX / 3;
        let (rows, first) = (self.rows[query as usize], start.max(0) as usize);
        let around =
            packed[first / 16..first / 16 + 3].iter().rfold(0, |bits, &word| bits << 32 | u128::from(word));
        let bases = (around >> (2 * (first % 16))) as u64;
        let [a_or_c, g_or_t] = [0, 2].map(|word| u64::from(rows[word + 1]) << 32 | u64::from(rows[word]));
        let is_g_or_t = (bases >> 1 & LOW_BITS) * 3;
        let pairs = a_or_c & !is_g_or_t | g_or_t & is_g_or_t;
        (!(pairs & !bases | pairs >> 1 & bases) & LOW_BITS).count_ones() as usize
    }

    #[inline(always)]
    fn passing<S: Simd>(&self, simd: S, packed: &[u32], group: &[Proposal]) -> u64 {
        let (mut rows, mut words) = ([[0; LANES]; 4], [[0; LANES]; WORDS]);
        for (lane, proposal) in (0..LANES).zip(group) {
            for (rows, matching) in rows.iter_mut().zip(self.rows[proposal.query as usize]) {
                rows[lane] = matching;
            }
            let first = (proposal.start.max(0) as usize).saturating_sub(self.rules.drift());
            let around = &packed[first / 16..first / 16 + WORDS + 1];
            for (words, pair) in words.iter_mut().zip(around.windows(2)) {
                words[lane] = ((u64::from(pair[1]) << 32 | u64::from(pair[0])) >> (2 * (first % 16))) as u32;
            }
        }
        let (a, c) = (u32x16::from_slice(simd, &rows[0]), u32x16::from_slice(simd, &rows[1]));
        let (g, t) = (u32x16::from_slice(simd, &rows[2]), u32x16::from_slice(simd, &rows[3]));
        let (zero, matches_any) = (u32x16::splat(simd, 0), a & c & g & t);
        // The distance rises from the first row that can mismatch.
        let mut down = Changes { rises: !matches_any | (matches_any + 1), falls: zero };
        let mut distance = down.rises.count_ones();
        let mut least = distance;
        for (index, words) in words.iter().enumerate() {
            let mut bases = u32x16::from_slice(simd, words);
            for _ in 16 * index..self.columns.min(16 * index + 16) {
                let is_even = (bases & 1).simd_eq(0);
                let equal = (bases & 2).simd_eq(0).select(is_even.select(a, c), is_even.select(g, t));
                let step = myers::step(down, equal, Changes { rises: zero, falls: zero });
                distance = distance + (step.across.rises >> 31) - (step.across.falls >> 31);
                (down, least, bases) = (step.down, least.min(distance), bases >> 2);
            }
        }
        least.simd_le(self.rules.errors as u32).to_bitmask()
    }
}
