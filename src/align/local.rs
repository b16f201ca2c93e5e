//! Where the best local alignment ends (Smith and Waterman, 1981), in the strips' layout.
//!
//! Scores are absolute, in the narrowest lanes that hold them. Only diagonals that could hold a trial
//! score are computed.

use std::{
    ops::Range,
    sync::{Mutex, PoisonError},
};

use fearless_simd::{Level, dispatch, prelude::*};
use rayon::prelude::*;

use super::{
    Observer, Scoring,
    ends::{End, segments},
    global::Budget,
    strips::{DEPTH, Element, Profile, Skew, stream},
};

/// Strips that one task takes through a chunk of the stream.
const GROUP: usize = 8;

pub(super) struct Local<'a> {
    pub level: Level,
    pub scoring: &'a Scoring,
    pub budget: Budget,
    pub observer: &'a dyn Observer,
}

/// Narrow lanes count up from their lowest value and saturate, which keeps scores from going below
/// zero for nothing. Wide ones cannot saturate cheaply, and count from zero.
fn saturates<T: Element>() -> bool {
    size_of::<T>() <= 2
}

fn zero<T: Element>() -> i64 {
    if saturates::<T>() { T::MIN } else { 0 }
}

/// The registers of a strip between two chunks, lane by lane.
struct Strip<T> {
    rows: Range<usize>,
    columns: Range<usize>,
    registers: Vec<T>,
}

impl<T> Strip<T> {
    fn steps(&self) -> usize {
        self.columns.len() + self.rows.len() - 1
    }
}

impl Local<'_> {
    /// The first end, by row and then column, of the best alignment, whose score may be `known`.
    pub fn best_end(&self, query: &[u8], target: &[u8], known: Option<i64>) -> End {
        let (rows, columns, best_pair) = (query.len(), target.len(), self.scoring.best);
        let perfect = best_pair * rows.min(columns) as i64;
        if perfect == 0 {
            return End::default();
        }
        let (mut reached, mut lost_pairs) = (known.unwrap_or(0), self.budget.unbanded_strips * 64 + 1);
        loop {
            let is_narrow = known.is_none() && 8 * (rows.abs_diff(columns) + 2 * lost_pairs) < columns;
            let floor =
                if is_narrow { reached.max(perfect - best_pair * lost_pairs as i64) } else { reached };
            let needed_pairs = (floor / best_pair) as usize;
            let cells =
                |pairs: usize| (rows as u64).saturating_mul((rows + columns - 2 * pairs).min(columns) as u64);
            self.observer.begin(cells(needed_pairs));
            // If a band of thousands of diagonals has found little, the whole table is ahead.
            let is_dissimilar = lost_pairs > 2000 && reached < perfect / 16;
            self.observer.foresee(cells(if is_dissimilar { 0 } else { needed_pairs }).saturating_mul(3));

            let search = |segment: &Range<usize>| {
                let end = self.in_band(query, &target[segment.clone()], needed_pairs);
                End { column: segment.start + end.column, ..end }
            };
            let end = match &segments(rows, columns, self.scoring, self.budget.segment)[..] {
                [whole] => search(whole),
                several => several.par_iter().map(search).reduce(End::default, End::or_better),
            };
            if end.score >= floor {
                return end;
            }
            assert!(floor > reached, "an alignment with this score is known to exist");
            (reached, lost_pairs) = (reached.max(end.score), 8 * lost_pairs);
        }
    }

    /// The best end on the diagonals that an alignment with `needed_pairs` pairs can touch.
    fn in_band(&self, query: &[u8], target: &[u8], needed_pairs: usize) -> End {
        let scoring = self.scoring;
        if needed_pairs > query.len().min(target.len()) || target.is_empty() {
            return End::default();
        }
        let fits_16_bits =
            scoring.best.max(scoring.gap(1)) < 1 << 14 && scoring.best * (needed_pairs as i64) < 1 << 16;
        let narrow = fits_16_bits.then(|| self.sweep::<i16>(query, target, needed_pairs)).flatten();
        let fits_32_bits = scoring.best * (query.len().min(target.len()) as i64) < 1 << 30;
        let wide = || {
            if fits_32_bits {
                self.sweep::<i32>(query, target, needed_pairs)
            } else {
                self.sweep::<i64>(query, target, needed_pairs)
            }
        };
        narrow.or_else(wide).expect("wide lanes do not saturate")
    }

    /// `None` if the lanes saturate.
    fn sweep<T: Element>(&self, query: &[u8], target: &[u8], needed_pairs: usize) -> Option<End> {
        let (height, chunk_len) =
            (DEPTH * crate::simd::vector_bytes(self.level) / size_of::<T>(), self.budget.chunk);
        let strip = |(index, top): (usize, usize)| {
            let rows = top..(top + height).min(query.len());
            // One column more on the left brings in the cell diagonally before the first.
            let columns = top.saturating_sub(query.len() - needed_pairs + 1).min(target.len() - 1)
                ..(rows.end + target.len() - needed_pairs).min(target.len());
            let (offset, strip) =
                (index * (height - 1) + columns.start, Strip { rows, columns, registers: Vec::new() });
            (offset..offset + strip.steps(), strip)
        };
        let mut strips: Vec<(_, Strip<T>)> =
            (0..query.len()).step_by(height).enumerate().map(strip).collect();
        let mut stream = vec![[T::clamped(zero::<T>()); 2]; query.len() + target.len()];
        let best = Mutex::new(End::default());
        let lock = || best.lock().unwrap_or_else(PoisonError::into_inner);
        let fits = stream::run(&mut strips, &mut stream, (GROUP, chunk_len), |strip, step, cells| {
            let known = *lock();
            let found = self.advance(strip, (query, target), step, cells, known);
            let mut best = lock();
            *best = best.or_better(found);
            !saturates::<T>() || found.score < T::MAX - T::MIN
        });
        fits.then(|| *lock())
    }

    /// Takes a strip through some cells of the stream. Returns `best`, or a better end among them.
    fn advance<T: Element>(
        &self,
        strip: &mut Strip<T>,
        (query, target): (&[u8], &[u8]),
        first_step: usize,
        edge: &mut [[T; 2]],
        best: End,
    ) -> End {
        let steps = first_step..first_step + edge.len();
        let (query, target) = (&query[strip.rows.clone()], &target[strip.columns.clone()]);
        // Any pair this bad is worse than two gaps, in lanes of any width.
        let profile = &mut Profile::new(
            self.level,
            self.scoring,
            |score| score.max(-(1 << 30)),
            (query, target),
            steps.clone(),
        );
        let best = if self.scoring.is_matrix() {
            dispatch!(self.level, simd => self.steps(Skew::<_, T, true>::new(simd, query, target, profile, steps.start), simd, strip, steps.start, edge, best))
        } else {
            dispatch!(self.level, simd => self.steps(Skew::<_, T, false>::new(simd, query, target, profile, steps.start), simd, strip, steps.start, edge, best))
        };
        if steps.end == strip.steps() {
            strip.registers = Vec::new();
        }
        self.observer.advance((steps.len() * query.len()) as u64);
        best
    }

    #[inline(always)]
    fn steps<S: Simd, T: Element, const MATRIX: bool>(
        &self,
        mut skew: Skew<'_, S, T, MATRIX>,
        simd: S,
        strip: &mut Strip<T>,
        first_step: usize,
        edge: &mut [[T; 2]],
        mut best: End,
    ) -> End {
        let splat = Skew::<S, T, MATRIX>::splat;
        let (nothing, open, extend) =
            (splat(simd, zero::<T>()), splat(simd, -self.scoring.gap(1)), splat(simd, -self.scoring.extend));
        let mut registers = [[nothing; DEPTH]; 4];
        stream::restore(simd, &strip.registers, registers.as_flattened_mut());
        let [mut scores, mut diagonals, mut insertions, mut deletions] = registers;

        let mut threshold = splat(simd, zero::<T>() + best.score.max(1));
        for (step, cell) in (first_step..).zip(edge) {
            let pairs = skew.scores::<false>(step);
            let above = skew.pass_down::<false>(scores, cell[0]);
            insertions = skew.pass_down::<false>(insertions, cell[1]);
            for depth in 0..DEPTH {
                let paired = add::<S, T>(diagonals[depth], pairs[depth]);
                let paired = if saturates::<T>() { paired } else { paired.max(nothing) };
                scores[depth] = paired.max(deletions[depth]).max(insertions[depth]);
                let opened = add::<S, T>(scores[depth], open);
                insertions[depth] = add::<S, T>(insertions[depth], extend).max(opened);
                deletions[depth] = add::<S, T>(deletions[depth], extend).max(opened);
            }
            diagonals = above;
            *cell = [skew.bottom::<false>(scores), skew.bottom::<false>(insertions)];

            let highest = scores[0].max(scores[1]).max(scores[2].max(scores[3]));
            if highest.simd_ge(threshold).any_true() {
                let highest: i64 = highest.reduce_max().into();
                threshold = splat(simd, highest);
                for (depth, scores) in scores.into_iter().enumerate() {
                    let lane = scores.simd_eq(threshold).to_bitmask().checked_ilog2();
                    if let Some(row) =
                        lane.and_then(|lane| skew.row(lane as usize, depth)).filter(|&row| row <= step)
                    {
                        let (row, column) =
                            (strip.rows.start + row + 1, strip.columns.start + step - row + 1);
                        best = best.or_better(End { score: highest - zero::<T>(), row, column });
                    }
                }
            }
        }

        stream::save([scores, diagonals, insertions, deletions].as_flattened(), &mut strip.registers);
        best
    }
}

#[inline(always)]
fn add<S: Simd, T: Element>(left: T::Vector<S>, right: T::Vector<S>) -> T::Vector<S> {
    if saturates::<T>() { left.saturating_add(right) } else { left + right }
}
