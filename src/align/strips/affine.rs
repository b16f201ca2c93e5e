//! The kernel for any scores and affine gaps: nine vector operations for a vector of cells.

use std::marker::PhantomData;

use fearless_simd::{Level, dispatch, prelude::*};

use super::{DEPTH, Element, Kernel, Profile, Skew, Tile};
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
    /// The rows that one pass of the instruction set covers.
    pass_rows: usize,
    element: PhantomData<T>,
}

#[derive(Default)]
pub(in crate::align) struct Trace {
    /// For each pass, for each step.
    masks: Vec<[[u64; 4]; DEPTH]>,
    rows: usize,
    pass_rows: usize,
    pass_len: usize,
}

impl<'a, T: Element> Affine<'a, T> {
    pub fn new(level: Level, scoring: &'a Scoring) -> Self {
        Self {
            level,
            scoring,
            pass_rows: DEPTH * crate::simd::vector_bytes(level) / size_of::<T>(),
            element: PhantomData,
        }
    }

    fn run<const TRACE: bool>(&self, tile: Tile<'_>, edge: &mut [Side<T>], trace: &mut Trace) {
        for (index, query) in tile.query.chunks(self.pass_rows).enumerate() {
            let pass = Tile {
                query,
                left_first: if index == 0 { tile.left_first } else { tile.left_later },
                ..tile
            };
            let steps = 0..tile.target.len() + query.len();
            let profile = &mut Profile::new(
                self.level,
                self.scoring,
                |score| self.scoring.gain(score),
                (query, tile.target),
                steps,
            );
            let (masks, open) = (&mut trace.masks[index * trace.pass_len..], self.scoring.open);
            if profile.is_matrix() {
                dispatch!(self.level, simd => sweep_pass::<_, T, true, TRACE>(simd, pass, profile, open, edge, masks));
            } else {
                dispatch!(self.level, simd => sweep_pass::<_, T, false, TRACE>(simd, pass, profile, open, edge, masks));
            }
        }
    }
}

impl<T: Element> Kernel for Affine<'_, T> {
    type Cell = Side<T>;
    type Trace = Trace;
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

    fn sweep(&self, tile: Tile<'_>, edge: &mut [Side<T>]) {
        self.run::<false>(tile, edge, &mut Trace::default());
    }

    fn trace(&self, tile: Tile<'_>, edge: &mut [Side<T>], trace: &mut Trace) {
        (trace.rows, trace.pass_rows) = (tile.query.len(), self.pass_rows);
        trace.pass_len = tile.target.len() + self.pass_rows.min(trace.rows);
        let len = trace.pass_len * trace.rows.div_ceil(self.pass_rows);
        if trace.masks.len() < len {
            trace.masks.resize(len, Default::default());
        }
        self.run::<true>(tile, edge, trace);
    }

    #[inline]
    fn choices(trace: &Trace, row: usize, column: usize) -> Choices {
        let (pass, row) = (row >> trace.pass_rows.ilog2(), row & (trace.pass_rows - 1));
        let top_lane = ((trace.rows - pass * trace.pass_rows).min(trace.pass_rows) - 1) / DEPTH;
        Choices::of_lane(
            trace.masks[pass * trace.pass_len + row + column][row % DEPTH],
            top_lane - row / DEPTH,
        )
    }
}

#[inline(always)]
fn sweep_pass<S: Simd, T: Element, const MATRIX: bool, const TRACE: bool>(
    simd: S,
    tile: Tile<'_>,
    profile: &mut Profile<T>,
    open: i64,
    edge: &mut [Side<T>],
    masks: &mut [[[u64; 4]; DEPTH]],
) {
    let splat = Skew::<S, T, MATRIX>::splat;
    let mut skew = Skew::<S, T, MATRIX>::new(simd, tile.query, tile.target, profile, 0);
    let (zero, left, openings) = (splat(simd, 0), splat(simd, tile.left_later), splat(simd, open));
    let mut lefts = [Side { change: left, gap: left - openings }; DEPTH];
    lefts[0].change = skew.with_top(left, T::clamped(tile.left_first));
    lefts[0].gap = lefts[0].change - openings;
    let (mut changes, mut gaps) = ([zero; DEPTH], [zero; DEPTH]);

    let lag = tile.query.len() - 1;
    let mut masks = masks.iter_mut();
    // In these steps every row is within the table, and nothing needs testing.
    let steady = if !TRACE && skew.is_full() { lag..edge.len() } else { 0..0 };
    let mut step = 0;
    while step < edge.len() + lag {
        if step == steady.start && !steady.is_empty() {
            let edge = std::cell::Cell::from_mut(&mut *edge).as_slice_of_cells();
            for ((step, top), bottom) in steady.clone().zip(&edge[lag..]).zip(edge) {
                let pairs = skew.scores::<true>(step);
                (changes, gaps) = (
                    skew.pass_down::<true>(changes, top.get().change),
                    skew.pass_down::<true>(gaps, top.get().gap),
                );
                advance(&mut changes, &mut gaps, &mut lefts, pairs, openings);
                bottom.set(Side { change: skew.bottom::<true>(changes), gap: skew.bottom::<true>(gaps) });
            }
            step = steady.end;
        }
        let mut pairs = skew.scores::<false>(step);
        if step < lag {
            // With this score, a row that has not begun keeps its left side as it is.
            for (pair, codes) in pairs.iter_mut().zip(skew.target_codes) {
                *pair = codes.simd_eq(splat(simd, PAST_TARGET.into())).select(left, *pair);
            }
        }
        let top = edge.get(step).copied().unwrap_or(Side { change: T::default(), gap: T::default() });
        (changes, gaps) =
            (skew.pass_down::<false>(changes, top.change), skew.pass_down::<false>(gaps, top.gap));
        let choices = advance(&mut changes, &mut gaps, &mut lefts, pairs, openings);
        if TRACE && let Some(recorded) = masks.next() {
            *recorded = choices;
        }
        if let Some(bottom) = edge.get_mut(step.wrapping_sub(lag)) {
            *bottom = Side { change: skew.bottom::<false>(changes), gap: skew.bottom::<false>(gaps) };
        }
        step += 1;
    }
}

/// Turns the top and left sides of a step's cells into their bottom and right ones.
#[inline(always)]
fn advance<S: Simd, V: SimdInt<S>>(
    changes: &mut [V; DEPTH],
    gaps: &mut [V; DEPTH],
    lefts: &mut [Side<V>; DEPTH],
    pairs: [V; DEPTH],
    open: V,
) -> [[u64; 4]; DEPTH] {
    let mut choices = [[0; 4]; DEPTH];
    for depth in 0..DEPTH {
        let bottom;
        (bottom, lefts[depth], choices[depth]) =
            cell(Side { change: changes[depth], gap: gaps[depth] }, lefts[depth], pairs[depth], open);
        (changes[depth], gaps[depth]) = (bottom.change, bottom.gap);
    }
    choices
}
