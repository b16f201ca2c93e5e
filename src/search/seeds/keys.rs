//! Every key under which a piece of a pattern may appear in the text.

use std::ops::Range;

use super::packing::Packing;
use crate::{alphabet::LetterSet, simd::ones};

pub(super) struct Keys<'a> {
    packing: &'a Packing,
    indels: bool,
    /// The symbols that match at each place of the anchor.
    allowed: Vec<u64>,
    piece: Range<usize>,
    keys: Vec<u32>,
}

impl<'a> Keys<'a> {
    pub fn new(packing: &'a Packing, indels: bool) -> Self {
        Self { packing, indels, allowed: Vec::new(), piece: 0..0, keys: Vec::new() }
    }

    pub fn set_anchor(&mut self, anchor: &[LetterSet]) {
        self.allowed.clear();
        self.allowed.extend(anchor.iter().map(|&set| self.packing.symbols_of(set)));
    }

    /// Each string, as long as `piece`, that the text may begin with where `piece` aligns with at
    /// most `errors` errors.
    pub fn of(&mut self, piece: Range<usize>, errors: usize) -> &[u32] {
        self.keys.clear();
        let allowed = &self.allowed[piece.clone()];
        if errors == 0
            && allowed.iter().fold(0, |several, symbols| several | symbols & symbols.wrapping_sub(1)) == 0
        {
            self.keys.push(
                allowed.iter().rfold(0, |key, symbols| key << self.packing.bits | symbols.trailing_zeros()),
            );
            return &self.keys;
        }
        self.piece = piece;
        self.extend(0, 0, 0, errors);
        if errors > 0 {
            self.keys.sort_unstable();
            self.keys.dedup();
        }
        &self.keys
    }

    /// Goes on from a `key` of `len` symbols that accounts for `used` letters of the piece.
    fn extend(&mut self, mut key: u32, mut len: usize, mut used: usize, errors: usize) {
        let (bits, all) = (self.packing.bits, self.packing.all_symbols());
        let with = |key: u32, len: usize, symbol: usize| key | (symbol as u32) << (len * bits);
        while len < self.piece.len() {
            // Past the piece's end, the text may hold anything.
            let allowed = if used < self.piece.len() { self.allowed[self.piece.start + used] } else { all };
            if errors > 0 && used < self.piece.len() {
                for symbol in ones(all & !allowed) {
                    self.extend(with(key, len, symbol), len + 1, used + 1, errors - 1);
                }
                if self.indels {
                    self.extend(key, len, used + 1, errors - 1);
                    // An extra text letter before the piece is just a later start.
                    for symbol in ones(if used > 0 { all } else { 0 }) {
                        self.extend(with(key, len, symbol), len + 1, used, errors - 1);
                    }
                }
            }
            for symbol in ones(allowed).skip(1) {
                self.extend(with(key, len, symbol), len + 1, used + 1, errors);
            }
            (key, len, used) = (with(key, len, allowed.trailing_zeros() as usize), len + 1, used + 1);
        }
        self.keys.push(key);
    }
}
