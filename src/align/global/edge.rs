//! A stretch of one row of the table, stored as differences.

use super::Shortfall;
use crate::align::strips::Kernel;

/// A cell of an edge.
#[derive(Clone, Copy)]
pub(in crate::align) struct Point {
    pub column: usize,
    pub gain: i64,
    pub descent: i64,
}

/// A stretch of a row: its first point in full, and then a cell for each column.
pub(in crate::align) struct Edge<K: Kernel> {
    pub first: Point,
    pub cells: Vec<K::Cell>,
    pub(super) last_gain: i64,
    /// The floor that it was computed for, and the last column of the table.
    pub(super) floor: i64,
    pub(super) columns: usize,
}

impl<K: Kernel> Clone for Edge<K> {
    fn clone(&self) -> Self {
        Self { cells: self.cells.clone(), ..*self }
    }
}

pub(super) fn total_rise<K: Kernel>(cells: &[K::Cell]) -> i64 {
    // Sums of 32 bits fill the vectors better, and the limit on scores keeps 256 cells within them.
    cells
        .chunks(256)
        .map(|chunk| i64::from(chunk.iter().map(|&cell| K::rise(cell) as i32).sum::<i32>()))
        .sum()
}

impl<K: Kernel> Edge<K> {
    pub fn last_column(&self) -> usize {
        self.first.column + self.cells.len()
    }

    /// The point in `column`, which must be on the edge.
    pub fn point(&self, column: usize) -> Point {
        let before = &self.cells[..column - self.first.column];
        before.last().map_or(self.first, |&cell| Point {
            column,
            gain: self.first.gain + total_rise::<K>(before),
            descent: K::descent(cell),
        })
    }

    pub fn points(&self) -> Points<'_, K> {
        Points {
            edge: self,
            columns: self.first.column..self.last_column() + 1,
            front_gain: self.first.gain,
            back_gain: self.last_gain,
        }
    }

    /// The gain in the last column of the table, if that reaches the floor.
    pub fn corner_gain(&self) -> Result<i64, Shortfall> {
        self.corner_gain_with(|_| 0)
    }

    pub fn corner_gain_with(&self, bonus: impl Fn(Point) -> i64) -> Result<i64, Shortfall> {
        let corner = self.points().next_back().filter(|point| point.column == self.columns);
        let reachable = corner.map_or(i64::MIN, |point| point.gain + bonus(point));
        if reachable >= self.floor { Ok(reachable) } else { Err(Shortfall { share: 1.0, reachable }) }
    }
}

pub(in crate::align) struct Points<'a, K: Kernel> {
    edge: &'a Edge<K>,
    columns: std::ops::Range<usize>,
    /// The gains in the first and the last of those columns.
    front_gain: i64,
    back_gain: i64,
}

impl<K: Kernel> Points<'_, K> {
    #[inline]
    fn cell(&self, column: usize) -> Option<K::Cell> {
        self.edge.cells.get(column.wrapping_sub(self.edge.first.column + 1)).copied()
    }

    #[inline]
    fn point(&self, column: usize, gain: i64) -> Point {
        Point { column, gain, descent: self.cell(column).map_or(self.edge.first.descent, K::descent) }
    }
}

impl<K: Kernel> Iterator for Points<'_, K> {
    type Item = Point;

    #[inline]
    fn next(&mut self) -> Option<Point> {
        let point = self.columns.next().map(|column| self.point(column, self.front_gain))?;
        self.front_gain += self.cell(point.column + 1).map_or(0, K::rise);
        Some(point)
    }
}

impl<K: Kernel> DoubleEndedIterator for Points<'_, K> {
    #[inline]
    fn next_back(&mut self) -> Option<Point> {
        let point = self.columns.next_back().map(|column| self.point(column, self.back_gain))?;
        self.back_gain -= self.cell(point.column).map_or(0, K::rise);
        Some(point)
    }
}
