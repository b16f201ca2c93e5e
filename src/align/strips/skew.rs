//! The layout of a strip in registers.
//!
//! Each row runs one column behind the row above, so all cells of a step are independent. A lane
//! holds [`DEPTH`] neighbouring rows, one in each of that many vectors, and the top rows are in the
//! highest lane in use. So passing values one row down shifts only one vector.

use fearless_simd::prelude::*;

use super::{Element, Profile, profile::MARGIN};
use crate::{
    align::scoring::{CODES, PAST_QUERY, PAST_TARGET},
    simd::transpose,
};

/// Vectors for each value: enough to hide the latency of a step, and few enough for the registers.
pub(in crate::align) const DEPTH: usize = 4;

pub(in crate::align) struct Skew<'a, S: Simd, T: Element, const MATRIX: bool> {
    simd: S,
    query: &'a [u8],
    target: &'a [u8],
    profile: &'a mut Profile<T>,
    first_step: usize,
    top_lane: <T::Vector<S> as SimdBase<S>>::Mask,
    query_codes: [T::Vector<S>; DEPTH],
    /// For a matrix: where the scores of each lane's row are at the first step, depth by depth.
    starts: Vec<usize>,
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
        let mut starts = Vec::new();
        if MATRIX {
            starts.resize(DEPTH * Self::LANES, 0);
            for (row, &code) in query.iter().enumerate() {
                starts[row % DEPTH * Self::LANES + top - row / DEPTH] =
                    profile.line_of[usize::from(code) % CODES] + MARGIN - row;
            }
            profile.block.resize((DEPTH + 1) * Self::LANES * Self::LANES, T::default());
        }
        let (equal, unequal) =
            (Self::splat(simd, profile.equal.into()), Self::splat(simd, profile.unequal.into()));
        let top_lane = SimdMask::from_bitmask(simd, 1 << top);
        Self {
            simd,
            query,
            target,
            profile,
            first_step,
            top_lane,
            query_codes,
            starts,
            target_codes,
            equal,
            unequal,
        }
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

    /// Gives each row the value of the row above, and the top row `top`. Here and below, `FULL` says
    /// that the strip is known to be [full](Self::is_full), which saves work.
    #[inline(always)]
    pub fn pass_down<const FULL: bool>(
        &self,
        values: [T::Vector<S>; DEPTH],
        top: T,
    ) -> [T::Vector<S>; DEPTH] {
        let shifted = values[3].shift_elements_left::<1>(top);
        [if FULL { shifted } else { self.with_top(shifted, top) }, values[0], values[1], values[2]]
    }

    /// Whether the strip has a row in every place.
    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.query.len() == DEPTH * Self::LANES
    }

    /// The value of the strip's last row.
    #[inline(always)]
    pub fn bottom<const FULL: bool>(&self, values: [T::Vector<S>; DEPTH]) -> T {
        match if FULL { 0 } else { self.query.len() % DEPTH } {
            0 => values[3][0],
            1 => values[0][0],
            2 => values[1][0],
            _ => values[2][0],
        }
    }

    /// The scores of the pairs at `step`, which must follow the last one asked for.
    #[inline(always)]
    pub fn scores<const FULL: bool>(&mut self, step: usize) -> [T::Vector<S>; DEPTH] {
        let code = self.target.get(step).copied().unwrap_or(PAST_TARGET);
        self.target_codes = self.pass_down::<FULL>(self.target_codes, T::clamped((code as i8).into()));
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
    /// square of them is transposed.
    #[inline(always)]
    fn fill_block(&mut self, step: usize) {
        let Profile { lines, block, .. } = self.profile;
        let (blocks, spare) = block.split_at_mut(DEPTH * Self::LANES * Self::LANES);
        for (block, starts) in
            blocks.chunks_exact_mut(Self::LANES * Self::LANES).zip(self.starts.chunks_exact(Self::LANES))
        {
            transpose::<S, T::Vector<S>>(self.simd, (&lines[step - self.first_step..], starts), spare, block);
        }
    }
}
