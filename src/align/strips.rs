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
pub(super) mod stream;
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

impl Tile<'_> {
    /// Its parts of `height` rows, from the top.
    fn cut(self, height: usize) -> impl Iterator<Item = Self> {
        let part = move |(index, query)| Self {
            query,
            left_first: if index == 0 { self.left_first } else { self.left_later },
            ..self
        };
        self.query.chunks(height).enumerate().map(part)
    }
}

/// The choices of every cell of a tile: strip by strip, and in each step by step.
pub(super) struct Trace<K: Kernel> {
    masks: Vec<K::Masks>,
    rows: usize,
    height: usize,
    strip_len: usize,
}

impl<K: Kernel> Trace<K> {
    pub fn new(kernel: &K) -> Self {
        Self { masks: Vec::new(), rows: 0, height: kernel.height(), strip_len: 0 }
    }

    /// Computes a tile from its top edge.
    pub fn record(&mut self, kernel: &K, tile: Tile<'_>, mut edge: Vec<K::Cell>) {
        self.rows = tile.query.len();
        self.strip_len = tile.target.len() + K::lag(self.rows.clamp(1, self.height)) + 1;
        let len = self.strip_len * self.rows.div_ceil(self.height);
        if self.masks.len() < len {
            self.masks.resize(len, K::Masks::default());
        }
        for (strip, masks) in tile.cut(self.height).zip(self.masks.chunks_mut(self.strip_len)) {
            let lag = K::lag(strip.query.len());
            edge.resize(tile.target.len() + lag, kernel.cell(0));
            kernel.advance::<true>(strip, &mut Vec::new(), 0, &mut edge, masks);
            edge.drain(..lag);
        }
    }

    #[inline]
    pub fn choices(&self, row: usize, column: usize) -> Choices {
        let (strip, row) = (row >> self.height.ilog2(), row & (self.height - 1));
        let masks = &self.masks[strip * self.strip_len + column + K::lag(row + 1)];
        K::choices(masks, row, (self.rows - strip * self.height).min(self.height), self.height)
    }
}

pub(super) trait Kernel: Sync + Sized {
    /// What an edge holds for one column.
    type Cell: Copy + Send;
    /// What a lane of its registers holds.
    type Lane: Send;
    /// The choices of the cells of one step.
    type Masks: Copy + Default;
    /// The rows of a strip with the widest vectors. The band is fitted to tiles this high with any
    /// instruction set, so that all give the same path.
    const ROWS: usize;

    /// An edge cell whose gain is `rise` above the one before, with no insertion under way.
    fn cell(&self, rise: i64) -> Self::Cell;
    fn rise(cell: Self::Cell) -> i64;
    /// What an insertion below this cell gains: zero if one is under way, at worst a gap's opening.
    fn descent(cell: Self::Cell) -> i64;

    /// The most rows of a strip with these vectors: a power of two.
    fn height(&self) -> usize;
    /// How many columns the last of these rows runs behind the first.
    fn lag(rows: usize) -> usize;
    /// Takes a strip through some `cells` of the [`stream`]. If `TRACE`, it fills in `masks`.
    fn advance<const TRACE: bool>(
        &self,
        strip: Tile<'_>,
        registers: &mut Vec<Self::Lane>,
        first_step: usize,
        cells: &mut [Self::Cell],
        masks: &mut [Self::Masks],
    );
    /// The choices of `row`, in a strip with `rows` of at most `height`.
    fn choices(masks: &Self::Masks, row: usize, rows: usize, height: usize) -> Choices;

    /// Turns a tile's top edge into its bottom edge. If it has more than [`Self::ROWS`], threads share it.
    fn sweep(&self, tile: Tile<'_>, edge: &mut Vec<Self::Cell>, chunk_len: usize) {
        let (columns, mut offset) = (tile.target.len(), 0);
        let placed = tile.cut(self.height()).map(|strip| {
            let start = offset;
            offset += Self::lag(strip.query.len());
            (start..offset + columns, (strip, Vec::new()))
        });
        let mut strips: Vec<_> = placed.collect();
        edge.resize(offset + columns, self.cell(0));
        // With no threads to share it, chunks need only bound the memory of a matrix's profile.
        let chunk_len = if tile.query.len() > Self::ROWS { chunk_len } else { 8 * chunk_len };
        stream::run(
            &mut strips,
            edge,
            (Self::ROWS / self.height(), chunk_len),
            |(strip, registers), step, cells| {
                self.advance::<false>(*strip, registers, step, cells, &mut []);
                true
            },
        );
        edge.drain(..offset);
    }
}
