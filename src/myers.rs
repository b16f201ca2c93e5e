//! One column of an edit-distance table in a few operations on words (Myers, "A fast bit-vector
//! algorithm for approximate string matching based on dynamic programming", 1999).
//!
//! A word has a bit for each row. It is a wrapping integer, or a vector with a word in each lane.

use std::ops::{Add, BitAnd, BitOr, BitXor, Not};

pub(crate) trait Word:
    Copy
    + Add<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Not<Output = Self>
{
}

impl<W> Word for W where
    W: Copy + Add<Output = W> + BitAnd<Output = W> + BitOr<Output = W> + BitXor<Output = W> + Not<Output = W>
{
}

/// The rows in which the distance is one more, or one less, than in the cell before.
#[derive(Clone, Copy)]
pub(crate) struct Changes<W> {
    pub rises: W,
    pub falls: W,
}

pub(crate) struct Step<W> {
    /// The changes down the new column, and from the old column across to it.
    pub down: Changes<W>,
    pub across: Changes<W>,
    /// The rows that a pair of letters reaches optimally.
    pub by_pair: W,
}

/// The column after the one with the changes `down`. `equal` has the rows whose letter matches, and
/// `above` has in its lowest bits the change across the row above the word.
#[inline(always)]
pub(crate) fn step<W: Word>(down: Changes<W>, equal: W, above: Changes<W>) -> Step<W> {
    let (vertical, seeds) = (equal | down.falls, equal | above.falls);
    let horizontal = (((seeds & down.rises) + down.rises) ^ down.rises) | seeds;
    let across = Changes { rises: down.falls | !(horizontal | down.rises), falls: down.rises & horizontal };
    let (rose, fell) =
        ((across.rises + across.rises) | above.rises, (across.falls + across.falls) | above.falls);
    let down = Changes { rises: fell | !(vertical | rose), falls: rose & vertical };
    Step { down, across, by_pair: equal | !(horizontal | vertical) }
}
