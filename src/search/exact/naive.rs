//! Compares the pattern at every position: O(nm) at worst, and too plain to be wrong.

use super::Matcher;
use crate::alphabet::LetterSet;

pub(super) struct Naive(Vec<LetterSet>);

impl Naive {
    pub fn new(pattern: &[LetterSet]) -> Self {
        Self(pattern.to_vec())
    }
}

impl Matcher for Naive {
    fn find(&self, text: &[u8], mut report: impl FnMut(usize)) {
        for (start, window) in text.windows(self.0.len()).enumerate() {
            if self.0.iter().zip(window).all(|(set, &code)| set.contains(code)) {
                report(start);
            }
        }
    }
}
