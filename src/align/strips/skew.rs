//! The layout of a strip in registers, and the scores of its pairs.
//!
//! Each row runs one column behind the row above, so all cells of a step are independent. A lane
//! holds [`DEPTH`] neighbouring rows, one in each of that many vectors, and the top rows are in the
//! highest lane in use. So passing values one row down shifts only one vector.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::Element;
use crate::align::scoring::{CODES, PAST_QUERY, PAST_TARGET, Pairs, Scoring};

/// Vectors for each value: enough to hide the latency of a step, and few enough for the registers.
pub(in crate::align) const DEPTH: usize = 4;

/// The scores of a strip's pairs, each raised by a bonus.
pub(in crate::align) struct Profile<T> {
    equal: T,
    unequal: T,
    /// For a matrix: each letter of the strip against each step's letter of the target, with a
    /// margin on both sides, after a first line of zeros. Empty otherwise.
    lines: Vec<T>,
    line_of: [usize; CODES],
    /// Scores for the next few steps: for each depth, a vector for each step.
    block: Vec<T>,
}

impl<T: Element> Profile<T> {
    /// More than the rows of a strip and the steps of a block.
    const MARGIN: usize = 64 * (DEPTH + 1);

    /// The scores for these steps. None is below `lowest`, and those outside the table are zero.
    pub fn new(
        scoring: &Scoring,
        bonus: i64,
        lowest: i64,
        query: &[u8],
        target: &[u8],
        steps: Range<usize>,
    ) -> Self {
        let raised = |score: i64| T::clamped((score + bonus).max(lowest));
        let zero = T::default();
        let mut profile =
            Self { equal: zero, unequal: zero, lines: Vec::new(), line_of: [0; CODES], block: Vec::new() };
        match &scoring.pairs {
            &Pairs::Equality { equal, unequal } => {
                (profile.equal, profile.unequal) = (raised(equal), raised(unequal))
            }
            Pairs::Matrix(table) => {
                let columns =
                    steps.start.saturating_sub(query.len()).min(target.len())..steps.end.min(target.len());
                let line_len = steps.len() + 2 * Self::MARGIN;
                profile.lines.resize(line_len, zero);
                for code in crate::simd::ones(query.iter().fold(0, |present, &code| present | 1 << code)) {
                    let (start, scores) =
                        (profile.lines.len(), table[code].map(|score| raised(score.into())));
                    profile.line_of[code] = start;
                    profile.lines.resize(start + Self::MARGIN + columns.start - steps.start, zero);
                    profile.lines.extend(
                        target[columns.clone()].iter().map(|&code| scores[usize::from(code) % CODES]),
                    );
                    profile.lines.resize(start + line_len, zero);
                }
            }
        }
        profile
    }

    pub fn is_matrix(&self) -> bool {
        !self.lines.is_empty()
    }
}

pub(in crate::align) struct Skew<'a, S: Simd, T: Element, const MATRIX: bool> {
    simd: S,
    query: &'a [u8],
    target: &'a [u8],
    profile: &'a mut Profile<T>,
    first_step: usize,
    top_lane: <T::Vector<S> as SimdBase<S>>::Mask,
    query_codes: [T::Vector<S>; DEPTH],
    /// The letter of the target that each row was at in the last step.
    pub target_codes: [T::Vector<S>; DEPTH],
    equal: T::Vector<S>,
    unequal: T::Vector<S>,
}

impl<'a, S: Simd, T: Element, const MATRIX: bool> Skew<'a, S, T, MATRIX> {
    pub const LANES: usize = T::Vector::<S>::LEN;

    /// The query must fit [`DEPTH`] vectors, and the profile must be for steps from `first_step`.
    #[inline(always)]
    pub fn new(
        simd: S,
        query: &'a [u8],
        target: &'a [u8],
        profile: &'a mut Profile<T>,
        first_step: usize,
    ) -> Self {
        let top = (query.len() - 1) / DEPTH;
        let mut query_codes = [Self::splat(simd, PAST_QUERY.into()); DEPTH];
        let mut target_codes = [Self::splat(simd, PAST_TARGET.into()); DEPTH];
        for (row, &code) in query.iter().enumerate() {
            query_codes[row % DEPTH][top - row / DEPTH] = T::clamped(code.into());
        }
        for row in 0..query.len().min(first_step) {
            let code = target.get(first_step - 1 - row).copied().unwrap_or(PAST_TARGET);
            target_codes[row % DEPTH][top - row / DEPTH] = T::clamped(code.into());
        }
        if MATRIX {
            profile.block.resize((DEPTH + 1) * Self::LANES * Self::LANES, T::default());
        }
        let (equal, unequal) =
            (Self::splat(simd, profile.equal.into()), Self::splat(simd, profile.unequal.into()));
        let top_lane = SimdMask::from_bitmask(simd, 1 << top);
        Self { simd, query, target, profile, first_step, top_lane, query_codes, target_codes, equal, unequal }
    }

    #[inline(always)]
    pub fn splat(simd: S, value: i64) -> T::Vector<S> {
        SimdBase::splat(simd, T::clamped(value))
    }

    /// The row at a depth of a lane, if the strip has one there.
    #[inline(always)]
    pub fn row(&self, lane: usize, depth: usize) -> Option<usize> {
        Some(((self.query.len() - 1) / DEPTH).checked_sub(lane)? * DEPTH + depth)
            .filter(|&row| row < self.query.len())
    }

    /// `values` with the top row's replaced.
    #[inline(always)]
    pub fn with_top(&self, values: T::Vector<S>, top: T) -> T::Vector<S> {
        self.top_lane.select(SimdBase::splat(self.simd, top), values)
    }

    /// Gives each row the value of the row above, and the top row `top`.
    #[inline(always)]
    pub fn pass_down(&self, values: [T::Vector<S>; DEPTH], top: T) -> [T::Vector<S>; DEPTH] {
        [self.with_top(values[3].shift_elements_left::<1>(top), top), values[0], values[1], values[2]]
    }

    /// The value of the strip's last row.
    #[inline(always)]
    pub fn bottom(&self, values: [T::Vector<S>; DEPTH]) -> T {
        match self.query.len() % DEPTH {
            0 => values[3][0],
            1 => values[0][0],
            2 => values[1][0],
            _ => values[2][0],
        }
    }

    /// The scores of the pairs at `step`, which must follow the last one asked for.
    #[inline(always)]
    pub fn scores(&mut self, step: usize) -> [T::Vector<S>; DEPTH] {
        let code = self.target.get(step).copied().unwrap_or(PAST_TARGET);
        self.target_codes = self.pass_down(self.target_codes, T::clamped(code.into()));
        let (mut scores, within) = ([self.equal; DEPTH], (step - self.first_step) % Self::LANES);
        if MATRIX && within == 0 {
            self.fill_block(step);
        }
        for (depth, score) in scores.iter_mut().enumerate() {
            *score = if MATRIX {
                SimdBase::from_slice(
                    self.simd,
                    &self.profile.block[(depth * Self::LANES + within) * Self::LANES..][..Self::LANES],
                )
            } else {
                self.query_codes[depth].simd_eq(self.target_codes[depth]).select(self.equal, self.unequal)
            };
        }
        scores
    }

    /// A row's scores lie side by side in the profile, but a step needs one from each row. So a
    /// square of them is transposed, by interleaving its halves once for each bit of its size.
    #[inline(always)]
    fn fill_block(&mut self, step: usize) {
        let (lanes, simd) = (Self::LANES, self.simd);
        for depth in 0..DEPTH {
            let mut starts = [0; 64];
            for (lane, start) in starts[..lanes].iter_mut().enumerate() {
                if let Some(row) = self.row(lane, depth) {
                    *start = self.profile.line_of[usize::from(self.query[row]) % CODES]
                        + Profile::<T>::MARGIN
                        + step
                        - self.first_step
                        - row;
                }
            }
            let (blocks, spare) = self.profile.block.split_at_mut(DEPTH * lanes * lanes);
            let (block, spare) =
                (&mut blocks[depth * lanes * lanes..][..lanes * lanes], &mut spare[..lanes * lanes]);
            let (mut to, mut from) = if lanes.ilog2() % 2 == 1 { (block, spare) } else { (spare, block) };
            for round in 0..lanes.ilog2() {
                for (index, pair) in to.chunks_exact_mut(2 * lanes).enumerate() {
                    let other = index + lanes / 2;
                    let (source, first, second) = if round == 0 {
                        (&self.profile.lines[..], starts[index], starts[other])
                    } else {
                        (&*from, index * lanes, other * lanes)
                    };
                    let first = T::Vector::<S>::from_slice(simd, &source[first..first + lanes]);
                    let second = T::Vector::<S>::from_slice(simd, &source[second..second + lanes]);
                    first.zip_low(second).store_slice(&mut pair[..lanes]);
                    first.zip_high(second).store_slice(&mut pair[lanes..]);
                }
                std::mem::swap(&mut to, &mut from);
            }
        }
    }
}
