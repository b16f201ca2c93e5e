//! The kernel for unit costs, with 64 rows in each lane: Myers' bit-vector algorithm for edit
//! distance, and that of Allison and Dix (1986) for a longest common subsequence.
//!
//! Each word of rows runs one column behind the word above, and the top word is in the highest lane.
//! Letters are compared by the bits of their codes, since each lane is at another column.

use fearless_simd::{Level, dispatch, prelude::*};

use super::{Kernel, Tile, stream};
use crate::{
    align::{
        Scoring,
        path::Choices,
        scoring::{CODES, present},
    },
    myers::{self, Changes, Step, Word},
};

/// Vectors of words in a strip. Two hide most of the latency of a step.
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

/// For one step: the words of `by_pair`, and those of `by_insertion`.
type Masks = [[u64; MOST_WORDS]; 2];

/// A strip's way through some cells of the stream.
struct Run<'a> {
    strip: Tile<'a>,
    first_step: usize,
    registers: &'a mut Vec<u64>,
    cells: &'a mut [i8],
    masks: &'a mut [Masks],
}

impl Unit {
    pub fn suits(scoring: &Scoring) -> bool {
        *scoring == Scoring::edit() || *scoring == Scoring::common_subsequence()
    }

    /// For these sequences, or any parts of them.
    pub fn new(level: Level, scoring: &Scoring, query: &[u8], target: &[u8]) -> Self {
        let present = present(query).chain(present(target)).fold(0_u32, |all, code| all | 1 << code);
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

    fn dispatch<const BITS: usize, const TRACE: bool>(&self, run: Run<'_>) {
        if self.is_subsequence {
            dispatch!(self.level, simd => self.steps::<_, BITS, TRACE, true>(simd, run));
        } else {
            dispatch!(self.level, simd => self.steps::<_, BITS, TRACE, false>(simd, run));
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

    /// For each bit of the letters' numbers, a word that is all ones where the target lacks it. Entry i
    /// is for the column at which the lowest lane is in step `first + i`.
    #[inline(always)]
    fn spread<const BITS: usize>(
        &self,
        target: &[u8],
        first: usize,
        letters: &mut [[u64; CHUNK + MOST_WORDS]; BITS],
    ) {
        let skipped = (self.words - 1).saturating_sub(first);
        let columns = (first + skipped + 1 - self.words).min(target.len())..(first + CHUNK).min(target.len());
        for (index, &code) in target[columns].iter().enumerate() {
            let number = u64::from(self.numbers[usize::from(code) % CODES]);
            for (bit, letters) in letters.iter_mut().enumerate() {
                letters[(skipped + index) % (CHUNK + MOST_WORDS)] = (number >> bit & 1).wrapping_sub(1);
            }
        }
    }

    #[inline(always)]
    fn steps<S: Simd, const BITS: usize, const TRACE: bool, const SUBSEQUENCE: bool>(
        &self,
        simd: S,
        run: Run<'_>,
    ) {
        let (lanes, words) = (S::u64s::LEN, VECTORS * S::u64s::LEN);
        let (planes, last_row) = (self.planes::<S, BITS>(simd, run.strip.query), run.strip.query.len() - 1);
        let (last_word, last_bit) = ((words - 1 - last_row / 64) % MOST_WORDS, last_row % 64);
        let (zero, ones) = (S::u64s::splat(simd, 0), S::u64s::splat(simd, u64::MAX));
        let mut registers = [[ones; VECTORS], [zero; VECTORS], [zero; VECTORS], [zero; VECTORS]];
        stream::restore(simd, run.registers, registers.as_flattened_mut());
        // The changes down each word, and across its last row in the step before.
        let [mut rises, mut falls, mut rose, mut fell] = registers;
        // From a step on, the lanes whose words have begun.
        let begun = [[0; MOST_WORDS], [u64::MAX; MOST_WORDS], [u64::MAX; MOST_WORDS]];
        let (begun, mut letters) =
            (&begun.as_flattened()[MOST_WORDS + 1 - words..], [[0; CHUNK + MOST_WORDS]; BITS]);

        for (first, cells) in (run.first_step..).step_by(CHUNK).zip(run.cells.chunks_mut(CHUNK)) {
            self.spread(run.strip.target, first, &mut letters);
            for (index, cell) in (0..CHUNK).zip(cells) {
                // For edit distance, a rise of one in the gain is no change.
                let top = if SUBSEQUENCE {
                    [0, *cell as u64]
                } else {
                    [u64::from(*cell == 0), u64::from(*cell == 2)]
                };
                let mut across = Changes { rises: [0; MOST_WORDS], falls: [0; MOST_WORDS] };
                for vector in 0..VECTORS {
                    let higher = match vector + 1 {
                        VECTORS => [S::u64s::splat(simd, top[0]), S::u64s::splat(simd, top[1])],
                        next => [rose[next], fell[next]],
                    };
                    let above = Changes {
                        rises: rose[vector].slide::<1>(higher[0]),
                        falls: fell[vector].slide::<1>(higher[1]),
                    };
                    let (at, number) = (vector * lanes, first + index);
                    let mut equal = if number < words {
                        S::u64s::from_slice(simd, &begun[number + at..][..lanes])
                    } else {
                        ones
                    };
                    for (plane, letters) in planes.iter().zip(&letters) {
                        equal &= S::u64s::from_slice(simd, &plane[at..at + lanes])
                            ^ S::u64s::from_slice(simd, &letters[index + at..][..lanes]);
                    }
                    let down = Changes { rises: rises[vector], falls: falls[vector] };
                    let step = if SUBSEQUENCE {
                        subsequence_step(down, equal, above)
                    } else {
                        myers::step(down, equal, above)
                    };
                    (rises[vector], falls[vector]) = (step.down.rises, step.down.falls);
                    (rose[vector], fell[vector]) = (step.across.rises >> 63, step.across.falls >> 63);
                    step.across.rises.store_slice(&mut across.rises[at..at + lanes]);
                    step.across.falls.store_slice(&mut across.falls[at..at + lanes]);
                    if TRACE {
                        step.by_pair.store_slice(&mut run.masks[number][0][at..at + lanes]);
                        step.down.rises.store_slice(&mut run.masks[number][1][at..at + lanes]);
                    }
                }
                let (rise, fall) =
                    (across.rises[last_word] >> last_bit & 1, across.falls[last_word] >> last_bit & 1);
                *cell = if SUBSEQUENCE { fall as i8 } else { 1 + fall as i8 - rise as i8 };
            }
        }
        stream::save([rises, falls, rose, fell].as_flattened(), run.registers);
    }
}

impl Kernel for Unit {
    type Cell = i8;
    type Lane = u64;
    type Masks = Masks;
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

    fn height(&self) -> usize {
        64 * self.words
    }

    #[inline]
    fn lag(rows: usize) -> usize {
        (rows - 1) / 64
    }

    fn advance<const TRACE: bool>(
        &self,
        strip: Tile<'_>,
        registers: &mut Vec<u64>,
        first_step: usize,
        cells: &mut [i8],
        masks: &mut [Masks],
    ) {
        debug_assert_eq!((strip.left_first, strip.left_later), (0, 0), "the left edge is never free");
        let run = Run { strip, first_step, registers, cells, masks };
        match self.bits {
            0..=2 => self.dispatch::<2, TRACE>(run),
            3 => self.dispatch::<3, TRACE>(run),
            _ => self.dispatch::<MOST_BITS, TRACE>(run),
        }
    }

    #[inline]
    fn choices([by_pair, by_insertion]: &Masks, row: usize, _: usize, height: usize) -> Choices {
        let word = (height - 1 - row) / 64 % MOST_WORDS;
        Choices::of_lane([by_pair[word], by_insertion[word], 0, 0], row % 64)
    }
}
