//! Quick Search (Sunday, 1990): shift so that the letter after the window meets its last occurrence
//! in the pattern. O(nm) at worst; on four letters its shifts are short.

use super::Matcher;
use crate::search::text::CODES;

pub(super) struct QuickSearch {
    pattern: Vec<u8>,
    shifts: [usize; CODES],
}

impl QuickSearch {
    pub fn new(pattern: Vec<u8>) -> Self {
        let mut shifts = [pattern.len() + 1; CODES];
        for (place, &code) in pattern.iter().enumerate() {
            shifts[usize::from(code)] = pattern.len() - place;
        }
        Self { pattern, shifts }
    }
}

impl Matcher for QuickSearch {
    fn find(&self, text: &[u8], mut report: impl FnMut(usize)) {
        let mut start = 0;
        while let Some(window) = text.get(start..start + self.pattern.len()) {
            if window == self.pattern {
                report(start);
            }
            let Some(&after) = text.get(start + self.pattern.len()) else { return };
            start += self.shifts[usize::from(after)];
        }
    }
}
