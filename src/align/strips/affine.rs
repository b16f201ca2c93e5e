//! The kernel for any scores and affine gaps: nine vector operations for a vector of cells.

use std::marker::PhantomData;

use fearless_simd::{Level, dispatch, prelude::*};

use super::{DEPTH, Element, Kernel, Profile, Skew, Tile, stream};
use crate::align::{Scoring, path::Choices, scoring::PAST_TARGET};

/// Whether bytes hold every difference. Besides a pair's gain, each end of an edge and each side of
/// a cell can add an opening.
pub(in crate::align) fn fits_bytes(scoring: &Scoring) -> bool {
    scoring.best + 3 * scoring.extend + 4 * scoring.open < i64::from(i8::MAX)
}

/// One side of a cell: how the gain changes along it, and what a gap across it offers the next cell,
/// both from the corner where the side begins.
#[derive(Clone, Copy)]
pub(in crate::align) struct Side<V> {
    pub change: V,
    pub gap: V,
}

/// The bottom and right sides of a cell from its top and left ones, and a bit for each lane for
/// each field of [`Choices`].
#[inline(always)]
pub(in crate::align) fn cell<S: Simd, V: SimdInt<S>>(
    top: Side<V>,
    left: Side<V>,
    pair: V,
    open: V,
) -> (Side<V>, Side<V>, [u64; 4]) {
    let gain = pair.max(left.gap).max(top.gap);
    let opened = gain - open;
    let bottom = Side { change: gain - left.change, gap: top.gap.max(opened) - left.change };
    let right = Side { change: gain - top.change, gap: left.gap.max(opened) - top.change };
    let choices = [
        gain.simd_eq(pair).to_bitmask(),
        gain.simd_eq(top.gap).to_bitmask(),
        top.gap.simd_gt(opened).to_bitmask(),
        left.gap.simd_gt(opened).to_bitmask(),
    ];
    (bottom, right, choices)
}

impl Choices {
    #[inline]
    pub(in crate::align) fn of_lane(masks: [u64; 4], lane: usize) -> Self {
        let [by_pair, by_insertion, insertion_goes_on, deletion_goes_on] =
            masks.map(|mask| mask >> lane & 1 == 1);
        Self { by_pair, by_insertion, insertion_goes_on, deletion_goes_on }
    }
}

pub(in crate::align) struct Affine<'a, T> {
    level: Level,
    scoring: &'a Scoring,
    element: PhantomData<T>,
}

impl<'a, T: Element> Affine<'a, T> {
    pub fn new(level: Level, scoring: &'a Scoring) -> Self {
        Self { level, scoring, element: PhantomData }
    }
}

impl<T: Element> Kernel for Affine<'_, T> {
    type Cell = Side<T>;
    type Lane = T;
    type Masks = [[u64; 4]; DEPTH];
    const ROWS: usize = 256;

    fn cell(&self, rise: i64) -> Side<T> {
        Side { change: T::clamped(rise), gap: T::clamped(rise - self.scoring.open) }
    }

    #[inline]
    fn rise(cell: Side<T>) -> i64 {
        cell.change.into()
    }

    fn descent(cell: Side<T>) -> i64 {
        cell.gap.into() - cell.change.into()
    }

    fn height(&self) -> usize {
        DEPTH * crate::simd::vector_bytes(self.level) / size_of::<T>()
    }

    #[inline]
    fn lag(rows: usize) -> usize {
        rows - 1
    }

    fn advance<const TRACE: bool>(
        &self,
        strip: Tile<'_>,
        registers: &mut Vec<T>,
        first_step: usize,
        cells: &mut [Side<T>],
        masks: &mut [Self::Masks],
    ) {
        let (steps, gain) = (first_step..first_step + cells.len(), |score| self.scoring.gain(score));
        let profile = &mut Profile::new(self.level, self.scoring, gain, (strip.query, strip.target), steps);
        let run = Run { strip, open: self.scoring.open, first_step, registers, cells, masks };
        if self.scoring.is_matrix() {
            dispatch!(self.level, simd => run.steps::<_, true, TRACE>(simd, profile));
        } else {
            dispatch!(self.level, simd => run.steps::<_, false, TRACE>(simd, profile));
        }
    }

    #[inline]
    fn choices(masks: &Self::Masks, row: usize, rows: usize, _: usize) -> Choices {
        Choices::of_lane(masks[row % DEPTH], (rows - 1) / DEPTH - row / DEPTH)
    }
}

/// A strip's way through some cells of the stream.
struct Run<'a, T> {
    strip: Tile<'a>,
    open: i64,
    first_step: usize,
    registers: &'a mut Vec<T>,
    cells: &'a mut [Side<T>],
    masks: &'a mut [[[u64; 4]; DEPTH]],
}

impl<T: Element> Run<'_, T> {
    #[inline(always)]
    fn steps<S: Simd, const MATRIX: bool, const TRACE: bool>(self, simd: S, profile: &mut Profile<T>) {
        let Self { strip, first_step, cells, .. } = self;
        let splat = Skew::<S, T, MATRIX>::splat;
        let mut skew = Skew::<S, T, MATRIX>::new(simd, strip.query, strip.target, profile, first_step);
        let (left, open) = (splat(simd, strip.left_later), splat(simd, self.open));
        let first_left = skew.with_top(left, T::clamped(strip.left_first));
        let mut sides =
            [[splat(simd, 0); DEPTH], [splat(simd, 0); DEPTH], [left; DEPTH], [left - open; DEPTH]];
        (sides[2][0], sides[3][0]) = (first_left, first_left - open);
        stream::restore(simd, self.registers, sides.as_flattened_mut());

        // Once every row of a full strip has begun, nothing needs testing.
        let lag = strip.query.len() - 1;
        let tested = if skew.is_full() && !TRACE {
            lag.saturating_sub(first_step).min(cells.len())
        } else {
            cells.len()
        };
        for (index, cell) in cells[..tested].iter_mut().enumerate() {
            let mut pairs = skew.scores::<false>(first_step + index);
            if first_step + index < lag {
                // With this score, a row that has not begun keeps its left side as it is.
                for (pair, codes) in pairs.iter_mut().zip(skew.target_codes) {
                    *pair = codes.simd_eq(splat(simd, PAST_TARGET.into())).select(left, *pair);
                }
            }
            let choices = step::<S, T, MATRIX, false>(&skew, &mut sides, pairs, open, cell);
            if TRACE {
                self.masks[index] = choices;
            }
        }
        for (number, cell) in (first_step + tested..).zip(&mut cells[tested..]) {
            let pairs = skew.scores::<true>(number);
            step::<S, T, MATRIX, true>(&skew, &mut sides, pairs, open, cell);
        }
        if first_step + cells.len() < strip.target.len() + lag {
            stream::save({ sides }.as_flattened(), self.registers);
        }
    }
}

/// Moves every row one column on. `sides` has the changes and the gaps below the rows' last cells, and
/// then those to their right.
#[inline(always)]
fn step<S: Simd, T: Element, const MATRIX: bool, const FULL: bool>(
    skew: &Skew<'_, S, T, MATRIX>,
    sides: &mut [[T::Vector<S>; DEPTH]; 4],
    pairs: [T::Vector<S>; DEPTH],
    open: T::Vector<S>,
    edge: &mut Side<T>,
) -> [[u64; 4]; DEPTH] {
    let [changes, gaps, left_changes, left_gaps] = sides;
    (*changes, *gaps) =
        (skew.pass_down::<FULL>(*changes, edge.change), skew.pass_down::<FULL>(*gaps, edge.gap));
    let mut choices = [[0; 4]; DEPTH];
    for depth in 0..DEPTH {
        let (top, left) = (
            Side { change: changes[depth], gap: gaps[depth] },
            Side { change: left_changes[depth], gap: left_gaps[depth] },
        );
        let (bottom, right, chosen) = cell(top, left, pairs[depth], open);
        (changes[depth], gaps[depth], choices[depth]) = (bottom.change, bottom.gap, chosen);
        (left_changes[depth], left_gaps[depth]) = (right.change, right.gap);
    }
    *edge = Side { change: skew.bottom::<FULL>(*changes), gap: skew.bottom::<FULL>(*gaps) };
    choices
}
