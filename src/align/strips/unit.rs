//! The kernel for unit costs, with 64 rows in each lane: Myers' bit-vector algorithm for edit
//! distance, and that of Allison and Dix (1986) for a longest common subsequence.
//!
//! Each word of rows runs one column behind the word above, and the top word is in the highest lane.
//! Letters are compared by the bits of their codes, since each lane is at another column.

use fearless_simd::{Level, dispatch, prelude::*};

use super::{Kernel, Tile};
use crate::{
    align::{Scoring, path::Choices, scoring::CODES},
    myers::{self, Changes, Step, Word},
};

/// Vectors of words in a pass. Two hide most of the latency of a step.
const VECTORS: usize = 2;
const MOST_WORDS: usize = 8 * VECTORS;
const MOST_BITS: usize = 5;
/// Steps whose letters are spread into masks at a time.
const CHUNK: usize = 256;

pub(in crate::align) struct Unit {
    level: Level,
    words: usize,
    /// The letters in use, numbered from zero, so that DNA needs only two bits.
    numbers: [u8; CODES],
    bits: usize,
    is_subsequence: bool,
}

/// As [`myers::step`], for a longest common subsequence. The distance is the number of the query's
/// letters that are not in it, which never falls down a column or rises across. The carries of the sum
/// are where it falls across.
#[inline(always)]
fn subsequence_step<W: Word>(down: Changes<W>, equal: W, above: Changes<W>) -> Step<W> {
    let taken = down.rises & equal;
    let sum = down.rises + taken + above.falls;
    let fell = sum ^ down.rises ^ taken;
    Step {
        down: Changes { rises: sum | (down.rises ^ taken), ..down },
        across: Changes { falls: taken | (down.rises & fell), ..above },
        by_pair: equal | (down.rises & !fell),
    }
}

#[derive(Default)]
pub(in crate::align) struct Trace {
    /// For each pass and step: the words of `by_pair`, then those of `by_insertion`.
    masks: Vec<u64>,
    words: usize,
    pass_len: usize,
}

impl Unit {
    pub fn suits(scoring: &Scoring) -> bool {
        *scoring == Scoring::edit() || *scoring == Scoring::common_subsequence()
    }

    /// For these sequences, or any parts of them.
    pub fn new(level: Level, scoring: &Scoring, query: &[u8], target: &[u8]) -> Self {
        let present =
            query.iter().chain(target).fold(0_u32, |present, &code| present | 1 << (code % CODES as u8));
        let numbers = std::array::from_fn(|code| (present & ((1 << code) - 1)).count_ones() as u8);
        let bits = present.count_ones().next_power_of_two().ilog2() as usize;
        Self {
            level,
            words: VECTORS * crate::simd::vector_bytes(level) / 8,
            numbers,
            bits,
            is_subsequence: *scoring == Scoring::common_subsequence(),
        }
    }

    fn run<const TRACE: bool>(&self, tile: Tile<'_>, edge: &mut [i8], trace: &mut Trace) {
        debug_assert_eq!((tile.left_first, tile.left_later), (0, 0), "the left edge is never free");
        for (index, query) in tile.query.chunks(64 * self.words).enumerate() {
            let masks = &mut trace.masks[index * trace.pass_len..];
            match self.bits {
                0..=2 => self.dispatch::<2, TRACE>(query, tile.target, edge, masks),
                3 => self.dispatch::<3, TRACE>(query, tile.target, edge, masks),
                _ => self.dispatch::<MOST_BITS, TRACE>(query, tile.target, edge, masks),
            }
        }
    }

    fn dispatch<const BITS: usize, const TRACE: bool>(
        &self,
        query: &[u8],
        target: &[u8],
        edge: &mut [i8],
        masks: &mut [u64],
    ) {
        if self.is_subsequence {
            dispatch!(self.level, simd => self.sweep_pass::<_, BITS, TRACE, true>(simd, query, target, edge, masks));
        } else {
            dispatch!(self.level, simd => self.sweep_pass::<_, BITS, TRACE, false>(simd, query, target, edge, masks));
        }
    }

    /// For each bit of the letters' numbers, the rows that have it; the top word last.
    #[inline(always)]
    fn planes<S: Simd, const BITS: usize>(&self, simd: S, query: &[u8]) -> [[u64; MOST_WORDS]; BITS] {
        let (mut planes, numbers) =
            ([[0; MOST_WORDS]; BITS], crate::simd::Lookup::<S>::new(simd, &self.numbers));
        for (word, codes) in query.chunks(64).enumerate() {
            let mut padded = [0; 64];
            padded[..codes.len()].copy_from_slice(codes);
            let numbers = numbers.get(SimdBase::from_slice(simd, &padded));
            for (bit, plane) in planes.iter_mut().enumerate() {
                plane[self.words - 1 - word] = (numbers & (1 << bit)).simd_ne(0).to_bitmask();
            }
        }
        planes
    }

    #[inline(always)]
    fn sweep_pass<S: Simd, const BITS: usize, const TRACE: bool, const SUBSEQUENCE: bool>(
        &self,
        simd: S,
        query: &[u8],
        target: &[u8],
        edge: &mut [i8],
        masks: &mut [u64],
    ) {
        let (lanes, words) = (S::u64s::LEN, VECTORS * S::u64s::LEN);
        let planes = self.planes::<S, BITS>(simd, query);
        let (zero, ones) = (S::u64s::splat(simd, 0), S::u64s::splat(simd, u64::MAX));
        let mut down = [Changes { rises: ones, falls: zero }; VECTORS];
        // The change across the last row of each word, in the step before.
        let mut carried = [Changes { rises: zero, falls: zero }; VECTORS];
        let (lag, last_bit) = ((query.len() - 1) / 64, (query.len() - 1) % 64);
        let last_word = words - 1 - lag;

        // Entry i is for the column at which the lowest lane is in step i of the chunk.
        let mut letters = [[0_u64; CHUNK + MOST_WORDS]; BITS];
        let mut begun = [0_u64; CHUNK + MOST_WORDS];
        let steps = edge.len() + lag;
        for first in (0..steps).step_by(CHUNK) {
            let skipped = (words - 1).saturating_sub(first);
            let columns = (first + skipped + 1 - words).min(target.len())..(first + CHUNK).min(target.len());
            for (index, &code) in target[columns].iter().enumerate() {
                let number = u64::from(self.numbers[usize::from(code) % CODES]);
                for (bit, letters) in letters.iter_mut().enumerate() {
                    letters[(skipped + index) % (CHUNK + MOST_WORDS)] = (number >> bit & 1).wrapping_sub(1);
                }
            }
            begun[skipped..2 * words].fill(u64::MAX);

            for step in first..steps.min(first + CHUNK) {
                let rise = edge.get(step).copied().unwrap_or(1);
                // For edit distance, a rise of one in the gain is no change.
                let from_edge =
                    if SUBSEQUENCE { [0, rise as u64] } else { [u64::from(rise == 0), u64::from(rise == 2)] };
                let (mut rose, mut fell) = ([0; MOST_WORDS], [0; MOST_WORDS]);
                for vector in 0..VECTORS {
                    let higher = carried.get(vector + 1).copied().unwrap_or(Changes {
                        rises: S::u64s::splat(simd, from_edge[0]),
                        falls: S::u64s::splat(simd, from_edge[1]),
                    });
                    let above = Changes {
                        rises: carried[vector].rises.slide::<1>(higher.rises),
                        falls: carried[vector].falls.slide::<1>(higher.falls),
                    };
                    let (at, offset) = (vector * lanes, step - first + vector * lanes);
                    let mut equal = if step < words {
                        S::u64s::from_slice(simd, &begun[offset..offset + lanes])
                    } else {
                        ones
                    };
                    for (plane, letters) in planes.iter().zip(&letters) {
                        equal &= S::u64s::from_slice(simd, &plane[at..at + lanes])
                            ^ S::u64s::from_slice(simd, &letters[offset..offset + lanes]);
                    }

                    let Step { down: next, across, by_pair } = if SUBSEQUENCE {
                        subsequence_step(down[vector], equal, above)
                    } else {
                        myers::step(down[vector], equal, above)
                    };
                    down[vector] = next;
                    carried[vector] = Changes { rises: across.rises >> 63, falls: across.falls >> 63 };
                    across.rises.store_slice(&mut rose[at..at + lanes]);
                    across.falls.store_slice(&mut fell[at..at + lanes]);
                    if TRACE {
                        by_pair.store_slice(&mut masks[2 * step * words + at..][..lanes]);
                        next.rises.store_slice(&mut masks[(2 * step + 1) * words + at..][..lanes]);
                    }
                }
                if let Some(bottom) = edge.get_mut(step.wrapping_sub(lag)) {
                    *bottom = i8::from(!SUBSEQUENCE) + (fell[last_word % MOST_WORDS] >> last_bit & 1) as i8
                        - (rose[last_word % MOST_WORDS] >> last_bit & 1) as i8;
                }
            }
        }
    }
}

impl Kernel for Unit {
    type Cell = i8;
    type Trace = Trace;
    const ROWS: usize = 64 * MOST_WORDS;

    fn cell(&self, rise: i64) -> i8 {
        rise as i8
    }

    #[inline]
    fn rise(cell: i8) -> i64 {
        cell.into()
    }

    fn descent(_: i8) -> i64 {
        0
    }

    fn sweep(&self, tile: Tile<'_>, edge: &mut [i8]) {
        self.run::<false>(tile, edge, &mut Trace::default());
    }

    fn trace(&self, tile: Tile<'_>, edge: &mut [i8], trace: &mut Trace) {
        (trace.words, trace.pass_len) = (self.words, 2 * self.words * (tile.target.len() + self.words));
        let len = trace.pass_len * tile.query.len().div_ceil(64 * self.words);
        if trace.masks.len() < len {
            trace.masks.resize(len, 0);
        }
        self.run::<true>(tile, edge, trace);
    }

    #[inline]
    fn choices(trace: &Trace, row: usize, column: usize) -> Choices {
        let (pass, word) = ((row / 64) >> trace.words.ilog2(), (row / 64) & (trace.words - 1));
        let at = pass * trace.pass_len + 2 * (column + word) * trace.words + trace.words - 1 - word;
        Choices::of_lane([trace.masks[at], trace.masks[at + trace.words], 0, 0], row % 64)
    }
}
