//! Shift-Or (Baeza-Yates and Gonnet, 1992): a clear bit for each prefix of the pattern that ends
//! here. O(n) for a pattern that fits a word, and classes cost nothing.

use super::Matcher;
use crate::{alphabet::LetterSet, search::text::CODES};

pub(super) const LONGEST: usize = u64::BITS as usize;

pub(super) struct ShiftOr {
    len: usize,
    /// For each letter, the places of the pattern that it does not match.
    mismatches: [u64; CODES],
}

impl ShiftOr {
    pub fn new(pattern: &[LetterSet]) -> Self {
        let mut mismatches = [u64::MAX; CODES];
        for (place, set) in pattern.iter().enumerate() {
            set.codes().for_each(|code| mismatches[usize::from(code)] &= !(1 << place));
        }
        Self { len: pattern.len(), mismatches }
    }
}

impl Matcher for ShiftOr {
    fn find(&self, text: &[u8], mut report: impl FnMut(usize)) {
        let (mut state, whole) = (u64::MAX, 1 << (self.len - 1));
        for (position, &code) in text.iter().enumerate() {
            state = state << 1 | self.mismatches[usize::from(code) % CODES];
            if state & whole == 0 {
                report(position + 1 - self.len);
            }
        }
    }
}
