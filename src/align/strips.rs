//! Kernels that compute a strip of rows, from its top edge to its bottom edge.
//!
//! They work on *gains*: a cell's score plus the cost of extending a gap by each letter used so far.
//! In those terms extending a gap is free, a pair earns two extensions more, and along an edge the
//! gain changes by so little that a byte holds the difference, however long the sequences are
//! (Suzuki and Kasahara, "Introducing difference recurrence relations for faster semi-global
//! alignment of long sequences", 2018).

mod affine;
mod element;
mod profile;
mod skew;
mod unit;

pub(super) use affine::{Affine, Side, cell, fits_bytes};
pub(super) use element::Element;
pub(super) use profile::Profile;
pub(super) use skew::{DEPTH, Skew};
pub(super) use unit::Unit;

use super::path::Choices;

/// Rows of the query against columns of the target.
#[derive(Clone, Copy)]
pub(super) struct Tile<'a> {
    pub query: &'a [u8],
    pub target: &'a [u8],
    /// How much the gain changes down the column before the tile: into its first row, and after.
    pub left_first: i64,
    pub left_later: i64,
}

pub(super) trait Kernel: Sync {
    /// What an edge holds for one column.
    type Cell: Copy + Send;
    /// The choices of every cell of a tile.
    type Trace: Default;
    /// The most rows in a tile. It is the same for every instruction set.
    const ROWS: usize;

    /// An edge cell whose gain is `rise` above the one before, with no insertion under way.
    fn cell(&self, rise: i64) -> Self::Cell;

    fn rise(cell: Self::Cell) -> i64;

    /// What an insertion below this cell gains: zero if one is under way, at worst a gap's opening.
    fn descent(cell: Self::Cell) -> i64;

    /// Turns the tile's top edge into its bottom edge.
    fn sweep(&self, tile: Tile<'_>, edge: &mut [Self::Cell]);

    /// As `sweep`, and records the choices.
    fn trace(&self, tile: Tile<'_>, edge: &mut [Self::Cell], trace: &mut Self::Trace);

    fn choices(trace: &Self::Trace, row: usize, column: usize) -> Choices;
}
