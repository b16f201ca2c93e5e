//! One pass down the table, over the columns that can still reach the floor.
//!
//! A cell is *live* if its gain, plus a perfect rest, reaches the floor. Every cell of an optimal
//! path is live if that path reaches the floor, so those cells get their true gains. All others get
//! the gain of some real path, which is never too high.

use super::{
    Part, Solver,
    edge::{Edge, Point, total_rise},
};
use crate::align::strips::{Kernel, Tile};

/// Which end gaps are free. A free letter gains an extension, since it does not pay one.
#[derive(Clone, Copy)]
pub(in crate::align) struct Ends {
    /// Letters of the target before the alignment, of the query before it, and of the target after it.
    pub free_top: bool,
    pub free_left: bool,
    pub free_bottom: bool,
}

impl Ends {
    pub const FIXED: Self = Self { free_top: false, free_left: false, free_bottom: false };

    /// The most that these many rows and columns can gain.
    pub fn best_gain<K: Kernel>(self, solver: &Solver<'_, K>, rows: usize, columns: usize) -> i64 {
        let free_columns = if self.free_top || self.free_bottom { columns.saturating_sub(rows) } else { 0 };
        let free_rows = if self.free_left { rows.saturating_sub(columns) } else { 0 };
        solver.best_pair() * rows.min(columns) as i64
            + solver.scoring.extend * (free_columns + free_rows) as i64
    }
}

/// The floor is too high.
pub(in crate::align) struct Shortfall {
    /// The share of the rows after which no cell was live.
    pub share: f64,
    /// The gain of a path that was found, though not proven best.
    pub reachable: i64,
}

impl Shortfall {
    pub fn at(share: f64) -> Self {
        Self { share, reachable: i64::MIN }
    }
}

pub(in crate::align) struct Pass<'a, K: Kernel> {
    solver: &'a Solver<'a, K>,
    part: Part<'a>,
    ends: Ends,
    row: usize,
    edge: Edge<K>,
}

impl<'a, K: Kernel> Pass<'a, K> {
    pub fn new(solver: &'a Solver<'a, K>, part: Part<'a>, ends: Ends, floor: i64) -> Self {
        let first = Point {
            column: 0,
            gain: 0,
            descent: if part.after_insertion { 0 } else { -solver.scoring.open },
        };
        let mut edge = Edge { first, cells: Vec::new(), last_gain: 0, floor, columns: part.target.len() };
        if ends.free_top {
            edge.cells.resize(edge.columns, solver.kernel.cell(solver.scoring.extend));
            edge.last_gain = solver.scoring.extend * edge.columns as i64;
        }
        Self { solver, part, ends, row: 0, edge }
    }

    /// The edge below the first `rows` rows. A wide band is computed in tiles of several strips, which
    /// threads can share.
    pub fn run(mut self, rows: usize) -> Result<Edge<K>, Shortfall> {
        const MOST_STRIPS: usize = 64;
        while self.row < rows {
            let strips = self.edge.cells.len() / (self.solver.budget.columns_per_row * K::ROWS);
            let end = rows.min(self.row + strips.clamp(1, MOST_STRIPS) * K::ROWS);
            self.fit_edge(end - self.row)?;
            self.sweep(&self.part.query[self.row..end]);
        }
        self.top_edge(0)
    }

    /// As [`Self::run`], a strip at a time. `visit` sees the top edge of each.
    pub fn run_visiting(
        mut self,
        rows: usize,
        mut visit: impl FnMut(&Edge<K>),
    ) -> Result<Edge<K>, Shortfall> {
        for query in self.part.query[..rows].chunks(K::ROWS) {
            self.fit_edge(query.len())?;
            visit(&self.edge);
            self.sweep(query);
        }
        self.top_edge(0)
    }

    /// The edge that [`Self::run`] would begin a strip of `rows` with.
    pub fn top_edge(mut self, rows: usize) -> Result<Edge<K>, Shortfall> {
        self.fit_edge(rows)?;
        Ok(self.edge)
    }

    #[inline]
    fn is_live(&self, column: usize, gain: i64) -> bool {
        let ends = Ends { free_top: false, free_left: self.ends.free_left && column == 0, ..self.ends };
        let rest = ends.best_gain(self.solver, self.part.query.len() - self.row, self.edge.columns - column);
        // A path may open its deletion later than this row did, this row may have opened it twice,
        // and the last insertion may be open already.
        gain + rest + 3 * self.solver.scoring.open >= self.edge.floor
    }

    /// Makes the edge cover the columns that live cells can be in during the next `rows` rows.
    fn fit_edge(&mut self, rows: usize) -> Result<(), Shortfall> {
        let is_live = |point: &Point| self.is_live(point.column, point.gain);
        let (Some(first), Some(last)) = (self.edge.points().find(is_live), self.edge.points().rfind(is_live))
        else {
            return Err(Shortfall::at(self.row as f64 / self.part.query.len().max(1) as f64));
        };
        let (open, known) = (self.solver.scoring.open, self.edge.last_column());
        let mut last_live = last.column;
        if last_live == known {
            // Along a deletion the gain stays the same and the rest only shrinks: bisect for its end.
            let mut dead = self.edge.columns + 1;
            while dead - last_live > 1 {
                let middle = last_live.midpoint(dead);
                *(if self.is_live(middle, last.gain) { &mut last_live } else { &mut dead }) = middle;
            }
        }

        let edge = &mut self.edge;
        let end = (last_live + rows).min(edge.columns);
        if end > known {
            edge.cells.push(self.solver.kernel.cell(-open));
            edge.last_gain -= open;
        } else {
            edge.last_gain -= total_rise::<K>(&edge.cells[end - edge.first.column..]);
        }
        edge.cells.resize(end - edge.first.column, self.solver.kernel.cell(0));
        edge.cells.drain(..first.column - edge.first.column);
        edge.first = first;
        Ok(())
    }

    fn sweep(&mut self, query: &[u8]) {
        let edge = &mut self.edge;
        let (extend, is_free) = (self.solver.scoring.extend, self.ends.free_left && edge.first.column == 0);
        let (left_first, left_later) = if is_free { (extend, extend) } else { (edge.first.descent, 0) };
        let target = &self.part.target[edge.first.column..edge.last_column()];
        self.solver.kernel.sweep(
            Tile { query, target, left_first, left_later },
            &mut edge.cells,
            self.solver.budget.chunk,
        );
        self.solver.observer.advance((query.len() * target.len()) as u64);
        edge.first.gain += left_first + left_later * (query.len() as i64 - 1);
        edge.first.descent = 0;
        edge.last_gain = edge.first.gain + total_rise::<K>(&edge.cells);
        self.row += query.len();
    }
}
