//! Global alignment: Hirschberg's halving (1975), with Myers and Miller's care for a gap across the
//! cut (1988), down to blocks that can be traced directly.
//!
//! Everything here is in the *gains* of [`strips`](super::strips). A *floor* is a gain that the
//! alignment is supposed to reach: only cells that could be on such a path are computed. Each cut
//! tells the exact gain of both halves, so only the whole problem needs trial floors.

mod block;
mod crossing;
mod edge;
mod pass;

use crossing::Crossing;
pub(super) use pass::{Ends, Pass, Shortfall};

use super::{Observer, Scoring, path::PAIR, strips::Kernel};
use crate::{Cigar, Operation};

/// Cells worth handing to another thread.
const PARALLEL_CELLS: u64 = 1 << 22;

/// The sizes at which the work is cut. Tests shrink them, to cross every cut with short sequences.
#[derive(Clone, Copy, Debug)]
pub(super) struct Budget {
    /// The edges between the strips of a block that is traced directly.
    pub edge_bytes: u64,
    /// The widest strip whose choices are recorded.
    pub columns: u64,
    /// Below this many strips of rows or columns, it is not worth trying floors.
    pub unbanded_strips: usize,
    /// The shortest stretch of a long target that is searched apart.
    pub segment: usize,
    /// A tile is at least this many times as wide as it is high, since it widens the band by its height.
    pub columns_per_row: usize,
    /// Steps that a strip takes at a time, where threads share the work.
    pub chunk: usize,
}

impl Default for Budget {
    fn default() -> Self {
        Self {
            edge_bytes: 32 << 20,
            columns: 40_000,
            unbanded_strips: 3,
            segment: 1 << 18,
            columns_per_row: 24,
            chunk: 4096,
        }
    }
}

/// A part of the table.
#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    pub query: &'a [u8],
    pub target: &'a [u8],
    /// An insertion is under way before the part, or after it: one that joins it is not opened again.
    pub after_insertion: bool,
    pub before_insertion: bool,
}

impl<'a> Part<'a> {
    pub fn whole(query: &'a [u8], target: &'a [u8]) -> Self {
        Self { query, target, after_insertion: false, before_insertion: false }
    }
}

pub(super) struct Solver<'a, K> {
    pub kernel: K,
    pub scoring: &'a Scoring,
    pub budget: Budget,
    pub observer: &'a dyn Observer,
}

impl<K: Kernel> Solver<'_, K> {
    /// The most that a pair gains. It is at least one, and at least what a free letter gains.
    pub fn best_pair(&self) -> i64 {
        (self.scoring.best + 2 * self.scoring.extend).max(1)
    }

    pub fn gain_of(&self, score: i64, query: &[u8], target: &[u8]) -> i64 {
        score + self.scoring.extend * (query.len() + target.len()) as i64
    }

    /// The score of the best path.
    pub fn score(&self, query: &[u8], target: &[u8]) -> i64 {
        let part = Part::whole(query, target);
        let gain = self.lower_floor(part, Ends::FIXED, None, |floor| {
            if query.is_empty() || self.cells(part, Ends::FIXED, floor) < PARALLEL_CELLS {
                Pass::new(self, part, Ends::FIXED, floor).run(query.len())?.corner_gain()
            } else {
                self.cross(part, floor).map(|crossing| crossing.gain)
            }
        });
        gain - self.gain_of(0, query, target)
    }

    /// The best path, whose `score` may be known, with every pair as [`PAIR`].
    pub fn path(&self, query: &[u8], target: &[u8], score: Option<i64>) -> Cigar {
        let (part, gain) =
            (Part::whole(query, target), score.map(|score| self.gain_of(score, query, target)));
        self.lower_floor(part, Ends::FIXED, gain, |floor| self.solve(part, floor))
    }

    /// As [`Self::path`], unless its gain is more than `slack` below a perfect one.
    pub fn path_within(&self, query: &[u8], target: &[u8], slack: i64) -> Option<Cigar> {
        self.solve(Part::whole(query, target), Ends::FIXED.best_gain(self, query.len(), target.len()) - slack)
            .ok()
    }

    /// Lowers the floor until `attempt` succeeds, starting from `known` if the gain is known.
    pub fn lower_floor<T>(
        &self,
        part: Part<'_>,
        ends: Ends,
        known: Option<i64>,
        mut attempt: impl FnMut(i64) -> Result<T, Shortfall>,
    ) -> T {
        let (rows, columns) = (part.query.len(), part.target.len());
        let perfect = ends.best_gain(self, rows, columns);
        let first_slack = self.best_pair() * K::ROWS as i64 / 4 + 2 * self.scoring.open;
        let mut lowest = known.unwrap_or(-2 * self.scoring.open);
        let is_small = rows.min(columns) <= self.budget.unbanded_strips * K::ROWS;
        let mut floor = if known.is_some() || is_small { lowest } else { lowest.max(perfect - first_slack) };
        loop {
            self.observer.begin(self.cells(part, ends, floor));
            let shortfall = match attempt(floor) {
                Ok(found) => return found,
                Err(shortfall) => shortfall,
            };
            assert!(floor > lowest, "a path with this gain is known to exist");
            lowest = lowest.max(shortfall.reachable);
            // The slack ran out over some share of the rows; guess that the rest are alike. A wild
            // guess is approached in steps, each of which makes it better.
            let slack = (perfect - floor) as f64;
            let guess = 1.1 * slack / shortfall.share.max(1e-9);
            let next = if guess <= 8.0 * slack { guess } else { (guess / 6.0).min(8.0 * slack) };
            floor = lowest.max(perfect - next.max(1.5 * slack).ceil() as i64);
            if slack >= 16.0 * first_slack as f64 {
                self.observer.foresee(
                    self.cells(part, ends, lowest.max(perfect.saturating_sub(guess as i64)))
                        / (K::ROWS as u64 / 256),
                );
            }
        }
    }

    /// The most columns of a row that a path reaching `floor` can be in.
    fn width(&self, part: Part<'_>, ends: Ends, floor: i64) -> u64 {
        let (rows, columns) = (part.query.len(), part.target.len());
        let lost_pairs = (ends.best_gain(self, rows, columns) - floor).max(0) / self.best_pair();
        (rows.abs_diff(columns) as u64 + 2 * lost_pairs as u64 + K::ROWS as u64).min(columns as u64)
    }

    fn cells(&self, part: Part<'_>, ends: Ends, floor: i64) -> u64 {
        self.width(part, ends, floor).saturating_mul(part.query.len() as u64)
    }

    fn solve(&self, part: Part<'_>, floor: i64) -> Result<Cigar, Shortfall> {
        let (width, cells) = (self.width(part, Ends::FIXED, floor), self.cells(part, Ends::FIXED, floor));
        let edge_bytes = cells / K::ROWS as u64 * size_of::<K::Cell>() as u64;
        if part.query.is_empty() || width <= self.budget.columns && edge_bytes <= self.budget.edge_bytes {
            return block::trace(self, part, floor);
        }
        let Crossing { column, is_insertion, before, after, .. } = self.cross(part, floor)?;
        let (middle, next_column) = (part.query.len() / 2, column + usize::from(!is_insertion));
        let first = Part {
            query: &part.query[..middle],
            target: &part.target[..column],
            before_insertion: is_insertion,
            ..part
        };
        let second = Part {
            query: &part.query[middle + 1..],
            target: &part.target[next_column..],
            after_insertion: is_insertion,
            ..part
        };
        let (path, rest) = join(cells, || self.solve(first, before), || self.solve(second, after));
        let mut path = path?;
        path.push(if is_insertion { Operation::Insertion } else { PAIR }, 1);
        rest?.runs().for_each(|(operation, len)| path.push(operation, len));
        Ok(path)
    }
}

pub(super) fn reversed(codes: &[u8]) -> Vec<u8> {
    codes.iter().rev().copied().collect()
}

fn join<A: Send, B: Send>(
    cells: u64,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if cells < PARALLEL_CELLS { (first(), second()) } else { rayon::join(first, second) }
}
