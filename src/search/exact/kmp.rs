//! Knuth, Morris and Pratt (1977): after a mismatch, go on from the longest border of what matched.
//! O(n + m), and the text is never read backwards.

use super::Matcher;

pub(super) struct Kmp {
    pattern: Vec<u8>,
    /// For each matched length, the longest border that is followed by another letter than the
    /// pattern is. `None` if even the empty one is not.
    fallbacks: Vec<Option<u32>>,
}

impl Kmp {
    pub fn new(pattern: Vec<u8>) -> Self {
        let mut kmp = Self { fallbacks: vec![None; pattern.len() + 1], pattern };
        let mut border = 0;
        for matched in 1..=kmp.pattern.len() {
            let next = kmp.pattern.get(matched).copied();
            let fails_alike = next == Some(kmp.pattern[border]);
            kmp.fallbacks[matched] = if fails_alike { kmp.fallbacks[border] } else { Some(border as u32) };
            border = next.map_or(0, |code| kmp.advance(border, code));
        }
        kmp
    }

    #[inline]
    fn advance(&self, mut matched: usize, code: u8) -> usize {
        while self.pattern.get(matched) != Some(&code) {
            let Some(border) = self.fallbacks[matched] else { return 0 };
            matched = border as usize;
        }
        matched + 1
    }
}

impl Matcher for Kmp {
    fn find(&self, text: &[u8], mut report: impl FnMut(usize)) {
        let mut matched = 0;
        for (position, &code) in text.iter().enumerate() {
            matched = self.advance(matched, code);
            if matched == self.pattern.len() {
                report(position + 1 - matched);
            }
        }
    }
}
