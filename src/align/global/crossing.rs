//! Hirschberg's cut: where the best path crosses the middle of the query.

use super::{Ends, Part, Pass, Shortfall, Solver, join, reversed};
use crate::align::strips::Kernel;

/// How the best path passes the middle letter of the query.
pub(super) struct Crossing {
    /// The target's letters before it.
    pub column: usize,
    pub is_insertion: bool,
    /// The gains of the parts before and after it, and of the whole.
    pub before: i64,
    pub after: i64,
    pub gain: i64,
}

impl<K: Kernel> Solver<'_, K> {
    /// Goes forwards to the middle letter of the query and backwards to it, and joins the two.
    pub(super) fn cross(&self, part: Part<'_>, floor: i64) -> Result<Crossing, Shortfall> {
        let (rows, columns, middle) = (part.query.len(), part.target.len(), part.query.len() / 2);
        let backwards = || {
            let (query, target) = (reversed(part.query), reversed(part.target));
            let mirror = Part {
                query: &query,
                target: &target,
                after_insertion: part.before_insertion,
                before_insertion: part.after_insertion,
            };
            Pass::new(self, mirror, Ends::FIXED, floor).run(rows - middle - 1)
        };
        let forwards = || Pass::new(self, part, Ends::FIXED, floor).run(middle);
        let (above, below) = match join(self.cells(part, Ends::FIXED, floor), forwards, backwards) {
            (Ok(above), Ok(below)) => (above, below),
            (above, below) => {
                let share =
                    |half: Result<_, Shortfall>| half.map_or_else(|shortfall| shortfall.share, |_| 1.0);
                return Err(Shortfall::at(f64::midpoint(share(above), share(below))));
            }
        };

        let (open, mut best) = (self.scoring.open, None::<Crossing>);
        let mut offer = |crossing: Crossing| {
            if best
                .as_ref()
                .is_none_or(|best| (crossing.gain, best.is_insertion) > (best.gain, crossing.is_insertion))
            {
                best = Some(crossing);
            }
        };
        let mut later = below.points().rev().map(|point| (columns - point.column, point)).peekable();
        for here in above.points() {
            let column = here.column;
            while later.next_if(|(other, _)| *other < column).is_some() {}
            if let Some((_, there)) = later.next_if(|(other, _)| *other == column) {
                let (before, after) = (here.gain + here.descent + open, there.gain + there.descent + open);
                offer(Crossing { column, is_insertion: true, before, after, gain: before + after - open });
            }
            if let Some((_, there)) = later.peek().filter(|(other, _)| *other == column + 1) {
                let pair =
                    self.scoring.pair(part.query[middle], part.target[column]) + 2 * self.scoring.extend;
                offer(Crossing {
                    column,
                    is_insertion: false,
                    before: here.gain,
                    after: there.gain,
                    gain: here.gain + pair + there.gain,
                });
            }
        }
        let reachable = best.as_ref().map_or(i64::MIN, |best| best.gain);
        // Each half stayed within the slack, so twice the slack is enough unless they missed each other.
        best.filter(|best| best.gain >= floor).ok_or(Shortfall { share: 0.5, reachable })
    }
}
