//! Global scores and paths for a pair in each lane, by the cell of the affine kernel.
//!
//! With a matrix, all lanes must have the same query.

use fearless_simd::{Level, dispatch, prelude::*};

use super::interleave;
use crate::{
    Cigar,
    align::{
        Scoring,
        path::{Choices, PAIR, Walker},
        scoring::{PAST_QUERY, PAST_TARGET},
        strips::{Side, cell},
    },
    simd::Lookup,
};

/// Rows that cross the table together, since each cell must wait for the one to its left.
const ROWS: usize = 4;

type Pair<'a> = (&'a [u8], &'a [u8]);

/// The choices of every cell, kept to be used again.
pub(in crate::align) type Masks = Vec<[u64; 4]>;

/// At most a vector's worth of pairs, side by side.
pub(in crate::align) struct Packed<'a> {
    level: Level,
    scoring: &'a Scoring,
    pairs: &'a [Pair<'a>],
    rows: usize,
    columns: usize,
    queries: Vec<u8>,
    targets: Vec<u8>,
}

impl<'a> Packed<'a> {
    pub fn new(level: Level, scoring: &'a Scoring, pairs: &'a [Pair<'a>]) -> Self {
        let (rows, columns) = pairs
            .iter()
            .fold((0, 1), |(rows, columns), pair| (pair.0.len().max(rows), pair.1.len().max(columns)));
        let queries = interleave(level, pairs.iter().map(|pair| pair.0), rows, PAST_QUERY);
        let targets = interleave(level, pairs.iter().map(|pair| pair.1), columns, PAST_TARGET);
        Self { level, scoring, pairs, rows, columns, queries, targets }
    }

    pub fn scores(&self) -> Vec<i64> {
        self.dispatch::<false>(&mut [])
    }

    pub fn paths(&self, masks: &mut Masks) -> Vec<Cigar> {
        if masks.len() < self.rows * self.columns {
            masks.resize(self.rows * self.columns, [0; 4]);
        }
        self.dispatch::<true>(masks);
        let walk = |(lane, (query, target)): (usize, &Pair<'_>)| {
            let mut walker = Walker::new(query.len(), target.len(), PAIR);
            walker.walk(0, 0, |row, column| Choices::of_lane(masks[row * self.columns + column], lane));
            walker.finish()
        };
        self.pairs.iter().enumerate().map(walk).collect()
    }

    fn dispatch<const TRACE: bool>(&self, masks: &mut [[u64; 4]]) -> Vec<i64> {
        if self.scoring.is_matrix() {
            dispatch!(self.level, simd => self.fill::<_, true, TRACE>(simd, masks))
        } else {
            dispatch!(self.level, simd => self.fill::<_, false, TRACE>(simd, masks))
        }
    }

    /// Records the choices if `TRACE`, and else returns the scores.
    #[inline(always)]
    fn fill<S: Simd, const MATRIX: bool, const TRACE: bool>(
        &self,
        simd: S,
        masks: &mut [[u64; 4]],
    ) -> Vec<i64> {
        let mut edge = vec![self.border(simd, false); self.columns];
        edge[0] = self.border(simd, true);
        let mut ends: Vec<(usize, usize)> =
            self.pairs.iter().map(|pair| if TRACE { self.rows } else { pair.0.len() }).zip(0..).collect();
        ends.sort_unstable();
        let (mut row, mut scores) = (0, vec![0; self.pairs.len()]);
        for (end, lane) in ends {
            while row + ROWS <= end {
                self.sweep::<S, MATRIX, TRACE, ROWS>(simd, row, &mut edge, masks);
                row += ROWS;
            }
            while row < end {
                self.sweep::<S, MATRIX, TRACE, 1>(simd, row, &mut edge, masks);
                row += 1;
            }
            if !TRACE {
                let columns = self.pairs[lane].1.len();
                let rise: i64 =
                    edge[..columns].iter().map(|side| i64::from(side.change.as_slice()[lane])).sum();
                scores[lane] = rise - self.scoring.gap(row) - self.scoring.extend * columns as i64;
            }
        }
        scores
    }

    /// A side on the top or the left of the table, where a gap opens at the first.
    #[inline(always)]
    fn border<S: Simd>(&self, simd: S, is_first: bool) -> Side<S::i8s> {
        let (open, change) = (self.scoring.open as i8, if is_first { -self.scoring.open as i8 } else { 0 });
        Side { change: S::i8s::splat(simd, change), gap: S::i8s::splat(simd, change - open) }
    }

    #[inline(always)]
    fn sweep<S: Simd, const MATRIX: bool, const TRACE: bool, const HEIGHT: usize>(
        &self,
        simd: S,
        top_row: usize,
        edge: &mut [Side<S::i8s>],
        masks: &mut [[u64; 4]],
    ) {
        let (lanes, open) = (S::i8s::LEN, S::i8s::splat(simd, self.scoring.open as i8));
        let gain = |ours: u8, theirs: usize| self.scoring.gain(self.scoring.pair(ours, theirs as u8)) as i8;
        let (equal, unequal) = (S::i8s::splat(simd, gain(0, 0)), S::i8s::splat(simd, gain(0, 1)));
        let mut ours = [S::u8s::splat(simd, 0); HEIGHT];
        let mut lookups = [Lookup::<S, S::u8s>::new(simd, &[0; 32]); HEIGHT];
        let mut lefts = [self.border(simd, false); HEIGHT];
        lefts[0] = self.border(simd, top_row == 0);
        for row in 0..HEIGHT {
            let letters = &self.queries[(top_row + row) * lanes..][..lanes];
            ours[row] = S::u8s::from_slice(simd, letters);
            if MATRIX {
                lookups[row] =
                    Lookup::new(simd, &std::array::from_fn(|theirs| gain(letters[0], theirs) as u8));
            }
        }
        for (column, (theirs, top)) in self.targets.chunks_exact(lanes).zip(edge).enumerate() {
            let (theirs, mut above) = (S::u8s::from_slice(simd, theirs), *top);
            for row in 0..HEIGHT {
                let pair = if MATRIX {
                    lookups[row].get(theirs).bitcast()
                } else {
                    ours[row].simd_eq(theirs).select(equal, unequal)
                };
                let choices;
                (above, lefts[row], choices) = cell(above, lefts[row], pair, open);
                if TRACE {
                    masks[(top_row + row) * self.columns + column] = choices;
                }
            }
            *top = above;
        }
    }
}
