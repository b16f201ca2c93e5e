//! Every key under which a piece of a pattern may appear in the text.

use super::packing::Packing;
use crate::{alphabet::LetterSet, simd::ones};

pub(super) struct Keys<'a> {
    packing: &'a Packing,
    indels: bool,
    /// The symbols that match at each place of the piece.
    allowed: Vec<u64>,
    keys: Vec<u32>,
}

impl<'a> Keys<'a> {
    pub fn new(packing: &'a Packing, indels: bool) -> Self {
        Self { packing, indels, allowed: Vec::new(), keys: Vec::new() }
    }

    /// Each string, as long as `piece`, that the text may begin with where `piece` aligns with at
    /// most `errors` errors.
    pub fn of(&mut self, piece: &[LetterSet], errors: usize) -> &[u32] {
        self.keys.clear();
        self.allowed.clear();
        self.allowed.extend(piece.iter().map(|&set| self.packing.symbols_of(set)));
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
        while len < self.allowed.len() {
            // Past the piece's end, the text may hold anything.
            let allowed = self.allowed.get(used).copied().unwrap_or(all);
            if errors > 0 && used < self.allowed.len() {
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
