//! Boyer and Moore (1977): compare from the right, and shift by the better of the bad-character and
//! good-suffix rules. Galil's rule (1979) skips what the last match proved, which keeps periodic
//! text at O(n + m).

use super::Matcher;
use crate::search::text::CODES;

pub(super) struct BoyerMoore {
    pattern: Vec<u8>,
    /// For each letter, the place after its last occurrence in the pattern.
    after_last: [usize; CODES],
    /// The shift after a mismatch, by the number of letters that matched. The last is the period.
    good_suffix: Vec<usize>,
}

impl BoyerMoore {
    pub fn new(pattern: Vec<u8>) -> Self {
        let len = pattern.len();
        let mut after_last = [0; CODES];
        for (place, &code) in pattern.iter().enumerate() {
            after_last[usize::from(code)] = place + 1;
        }

        let agreement = agreement_by_shift(&pattern);
        let mut good_suffix = vec![len; len + 1];
        // A shift that is a period suits every match that reaches past the shifted pattern's start.
        let mut period = len;
        for (matched, shift) in good_suffix.iter_mut().enumerate().take(len).skip(1) {
            if agreement[len - matched] == matched {
                period = len - matched;
            }
            *shift = period;
        }
        good_suffix[len] = period;
        // Any other shift suits the one match whose mismatch it replaces with another letter.
        for shift in 1..len {
            good_suffix[agreement[shift]] = good_suffix[agreement[shift]].min(shift);
        }
        Self { pattern, after_last, good_suffix }
    }
}

/// For each shift, how many letters from the right the pattern and its shifted copy agree on.
/// This is the Z-algorithm, mirrored.
fn agreement_by_shift(pattern: &[u8]) -> Vec<usize> {
    let from_right = |distance: usize| pattern[pattern.len() - 1 - distance];
    let mut agreement = vec![0; pattern.len()];
    let mut farthest = 0..0;
    for shift in 1..pattern.len() {
        let mut agreed = if shift < farthest.end {
            agreement[shift - farthest.start].min(farthest.end - shift)
        } else {
            0
        };
        while shift + agreed < pattern.len() && from_right(agreed) == from_right(shift + agreed) {
            agreed += 1;
        }
        agreement[shift] = agreed;
        if shift + agreed > farthest.end {
            farthest = shift..shift + agreed;
        }
    }
    agreement
}

impl Matcher for BoyerMoore {
    fn find(&self, text: &[u8], mut report: impl FnMut(usize)) {
        let len = self.pattern.len();
        let (mut start, mut proven) = (0, 0);
        while let Some(window) = text.get(start..start + len) {
            if let Some(place) = (proven..len).rfind(|&place| window[place] != self.pattern[place]) {
                let bad_character = (place + 1).saturating_sub(self.after_last[usize::from(window[place])]);
                start += bad_character.max(self.good_suffix[len - 1 - place]);
                proven = 0;
            } else {
                report(start);
                start += self.good_suffix[len];
                proven = len - self.good_suffix[len];
            }
        }
    }
}
