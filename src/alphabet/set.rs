//! Sets of letters, one bit each.

use std::ops::{BitAnd, BitOr, Sub};

use super::complement;

/// A set of the letters A to Z. A letter's *code* is its place in that order, from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct LetterSet(u32);

impl LetterSet {
    pub const EMPTY: Self = Self(0);

    /// The set of these upper-case letters.
    pub const fn of(letters: &[u8]) -> Self {
        let (mut bits, mut index) = (0, 0);
        while index < letters.len() {
            bits |= 1 << (letters[index] - b'A');
            index += 1;
        }
        Self(bits)
    }

    /// Codes from 26 to 31 are in no set.
    #[inline(always)]
    pub const fn contains(self, code: u8) -> bool {
        self.0.wrapping_shr(code as u32) & 1 == 1
    }

    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// The code of the only member, if there is exactly one.
    pub fn single(self) -> Option<u8> {
        self.0.is_power_of_two().then(|| self.0.trailing_zeros() as u8)
    }

    #[inline]
    pub fn codes(self) -> impl Iterator<Item = u8> {
        crate::simd::ones(u64::from(self.0)).map(|code| code as u8)
    }

    /// The bases that pair with these.
    pub fn complement(self) -> Self {
        self.codes().fold(Self::EMPTY, |set, code| set | Self::of(&[complement(b'A' + code)]))
    }
}

impl BitOr for LetterSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for LetterSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for LetterSet {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}
