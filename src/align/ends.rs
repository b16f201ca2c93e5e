//! Where an alignment with free end gaps ends. On reversed sequences, that is where it starts.

use std::ops::Range;

use rayon::prelude::*;

use super::{
    Scoring,
    global::{Ends, Part, Pass, Shortfall, Solver},
    strips::Kernel,
};

/// The score of the best alignment, and the letters of each sequence up to its end.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct End {
    pub score: i64,
    pub row: usize,
    pub column: usize,
}

impl End {
    /// The one with the higher score, or else the earlier.
    pub fn or_better(self, other: Self) -> Self {
        if (other.score, self.row, self.column) > (self.score, other.row, other.column) {
            other
        } else {
            self
        }
    }
}

/// The most letters of the target that a best alignment of `rows` letters can span, if the target's
/// end gaps are free: any more would cost more than the query can earn or lose.
pub(super) fn longest_span(rows: usize, scoring: &Scoring) -> usize {
    let deletions = (scoring.best * rows as i64 + scoring.open).checked_div(scoring.extend);
    deletions.map_or(usize::MAX, |deletions| 2 * rows + deletions as usize + 1)
}

/// Overlapping stretches of a long target, such that each best alignment lies within one. They give
/// a short query every thread, and bound the memory.
pub(super) fn segments(rows: usize, columns: usize, scoring: &Scoring, shortest: usize) -> Vec<Range<usize>> {
    let overlap = longest_span(rows, scoring).saturating_mul(2);
    let step = overlap.saturating_mul(8).max(shortest);
    (0..columns.max(1))
        .step_by(step)
        .map(|start| start..start.saturating_add(step).saturating_add(overlap).min(columns))
        .collect()
}

/// The best end in the last row, unless its score is below `at_least`.
///
/// The first of equal ends is taken, unless it can go on to end in a mismatch instead of an insertion.
pub(super) fn in_last_row<K: Kernel>(
    solver: &Solver<'_, K>,
    query: &[u8],
    target: &[u8],
    ends: Ends,
    at_least: Option<i64>,
) -> Option<End> {
    let (scoring, whole) = (solver.scoring, 0..target.len());
    let is_semiglobal = ends.free_top && !ends.free_left;
    let segments = if is_semiglobal {
        segments(query.len(), target.len(), scoring, solver.budget.segment)
    } else {
        vec![whole]
    };
    let attempt = |floor: i64| {
        let score = floor - solver.gain_of(0, query, target);
        let search = |segment: &Range<usize>| {
            let end = reaching(solver, query, &target[segment.clone()], ends, score)?;
            Ok(End { column: segment.start + end.column, ..end })
        };
        let outcomes: Vec<Result<End, Shortfall>> = if segments.len() == 1 {
            segments.iter().map(search).collect()
        } else {
            segments.par_iter().map(search).collect()
        };
        let share = outcomes
            .iter()
            .filter_map(|outcome| outcome.as_ref().err())
            .map(|shortfall| shortfall.share)
            .fold(0.0, f64::max);
        outcomes.into_iter().flatten().reduce(End::or_better).ok_or(Shortfall::at(share))
    };
    match at_least {
        Some(score) => attempt(solver.gain_of(score, query, target)).ok(),
        None => Some(solver.lower_floor(Part::whole(query, target), ends, None, attempt)),
    }
}

fn reaching<K: Kernel>(
    solver: &Solver<'_, K>,
    query: &[u8],
    target: &[u8],
    ends: Ends,
    score: i64,
) -> Result<End, Shortfall> {
    let floor = solver.gain_of(score, query, target);
    let edge = Pass::new(solver, Part::whole(query, target), ends, floor).run(query.len())?;
    let mut best = End { score: i64::MIN, row: query.len(), column: 0 };
    for point in edge.points() {
        let score = point.gain - solver.gain_of(0, query, &target[..point.column]);
        let goes_on = score == best.score
            && point.column == best.column + 1
            && solver.scoring.extend > 0
            && query.last() != Some(&target[best.column]);
        if score > best.score || goes_on {
            (best.score, best.column) = (score, point.column);
        }
    }
    if best.score >= score { Ok(best) } else { Err(Shortfall::at(1.0)) }
}
