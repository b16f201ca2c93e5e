//! The least number of errors at each end position, by Myers' bit-vector algorithm.
//!
//! A column of the table is kept as its differences, 64 rows to a block. Only the blocks that can
//! hold at most k errors are computed, so the cost is O(n · k / 64) on average.

use std::num::Wrapping;

use crate::{
    alphabet::LetterSet,
    myers::{self, Changes},
    search::text::CODES,
};

/// Sixty-four rows of a column.
#[derive(Clone, Copy)]
struct Block {
    down: Changes<Wrapping<u64>>,
    /// The value in its last row.
    bottom: isize,
}

impl Block {
    fn rising_to(bottom: isize) -> Self {
        Self { down: Changes { rises: Wrapping(u64::MAX), falls: Wrapping(0) }, bottom }
    }

    /// Moves one column on. Takes the change along the row above, and returns that along `last_row`.
    #[inline(always)]
    fn advance(&mut self, matches: u64, change_above: isize, last_row: u32) -> isize {
        let above = Changes {
            rises: Wrapping(u64::from(change_above > 0)),
            falls: Wrapping(u64::from(change_above < 0)),
        };
        let step = myers::step(self.down, Wrapping(matches), above);
        let change =
            (step.across.rises.0 >> last_row & 1) as isize - (step.across.falls.0 >> last_row & 1) as isize;
        self.down = step.down;
        self.bottom += change;
        change
    }
}

#[derive(Default)]
pub(super) struct EndFinder {
    len: usize,
    /// For each block and letter code, the rows that match.
    matches: Vec<[u64; CODES]>,
    blocks: Vec<Block>,
}

impl EndFinder {
    pub fn set_pattern(&mut self, pattern: &[LetterSet]) {
        self.len = pattern.len();
        self.matches.clear();
        self.matches.resize(pattern.len().div_ceil(64), [0; CODES]);
        for (rows, matches) in pattern.chunks(64).zip(&mut self.matches) {
            for (row, set) in rows.iter().enumerate() {
                set.codes().for_each(|code| matches[usize::from(code) % CODES] |= 1 << row);
            }
        }
    }

    /// Reports each end in `text` with at most `limit` errors, and its least errors. The limit must
    /// be below the pattern's length.
    pub fn find_ends(&mut self, text: &[u8], limit: usize, mut report: impl FnMut(usize, usize)) {
        let (limit, last_block) = (limit as isize, self.matches.len() - 1);
        let rows_in = |block: usize| (self.len - 64 * block).min(64) as isize;
        if let [matches] = &self.matches[..] {
            let mut block = Block::rising_to(rows_in(0));
            for (position, &code) in text.iter().enumerate() {
                block.advance(matches[usize::from(code) % CODES], 0, self.len as u32 - 1);
                if block.bottom <= limit {
                    report(position + 1, block.bottom as usize);
                }
            }
            return;
        }

        self.blocks.clear();
        self.blocks.push(Block::rising_to(64));
        for (position, &code) in text.iter().enumerate() {
            // The last row within the limit moves down by at most one in each column.
            while let (count, Some(&Block { bottom, .. })) = (self.blocks.len(), self.blocks.last())
                && count <= last_block
                && bottom <= limit
            {
                self.blocks.push(Block::rising_to(bottom + rows_in(count)));
            }
            let mut change = 0;
            for (index, (block, matches)) in self.blocks.iter_mut().zip(&self.matches).enumerate() {
                change = block.advance(matches[usize::from(code) % CODES], change, rows_in(index) as u32 - 1);
            }
            if let Some(block) = self.blocks.get(last_block).filter(|block| block.bottom <= limit) {
                report(position + 1, block.bottom as usize);
            }
            while self.blocks.len() > 1 && self.blocks.pop_if(|block| block.bottom >= limit + 64).is_some() {}
        }
    }
}
