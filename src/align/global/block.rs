//! Tracing a block directly: a pass keeps the edge above each strip, and on the way back only the
//! few columns of each strip that the path can be in are computed again, with their choices.

use super::{Ends, Part, Pass, Shortfall, Solver, edge::Edge};
use crate::{
    Cigar, Operation,
    align::{
        path::{PAIR, Walker},
        strips::{Kernel, Tile, Trace},
    },
};

pub(super) fn trace<K: Kernel>(
    solver: &Solver<'_, K>,
    part: Part<'_>,
    floor: i64,
) -> Result<Cigar, Shortfall> {
    let (rows, columns, open) = (part.query.len(), part.target.len(), solver.scoring.open);
    let pass = Pass::new(solver, part, Ends::FIXED, floor);
    let mut edges = Vec::new();
    // Every path reaches a floor this low, so a single strip needs no pass before its trace.
    let mut gain = if rows <= K::ROWS && floor <= -2 * open {
        edges.push(pass.top_edge(rows)?);
        floor
    } else {
        let bottom = pass.run_visiting(rows, |edge| edges.push(edge.clone()))?;
        bottom.corner_gain_with(|corner| if part.before_insertion { corner.descent + open } else { 0 })?
            - open
    };

    let mut walker =
        Walker::new(rows, columns, if part.before_insertion { Operation::Insertion } else { PAIR });
    let mut trace = Trace::new(&solver.kernel);
    for (strip, edge) in edges.into_iter().enumerate().rev() {
        let (top, right) = (strip * K::ROWS, walker.column);
        let query = &part.query[top..walker.row];
        let left = edge.point(leftmost_entry(solver, &edge, query.len(), right, gain - open));
        let tile =
            Tile { query, target: &part.target[left.column..right], left_first: left.descent, left_later: 0 };
        let cells = left.column - edge.first.column..right - edge.first.column;
        trace.record(&solver.kernel, tile, edge.cells[cells].to_vec());
        walker.walk(top, left.column, |row, column| trace.choices(row, column));
        gain = edge.point(walker.column).gain;
    }
    Ok(walker.finish())
}

/// A column left of which no path can leave `edge` and have `gain` by column `right`, `rows` below.
fn leftmost_entry<K: Kernel>(
    solver: &Solver<'_, K>,
    edge: &Edge<K>,
    rows: usize,
    right: usize,
    gain: i64,
) -> usize {
    // Leftwards the gain falls, but for the two openings that an edge may hold.
    let needed = gain - solver.best_pair() * rows as i64 - 2 * solver.scoring.open;
    let mut column = right.saturating_sub(rows).max(edge.first.column);
    let mut gain = edge.point(column).gain;
    while column > edge.first.column && gain >= needed {
        column -= 1;
        gain -= K::rise(edge.cells[column - edge.first.column]);
    }
    column
}
