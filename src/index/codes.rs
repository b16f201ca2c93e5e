//! Letters as suffixes are sorted by: residues from 1 in alphabetical order, and all else as 0.

use crate::Alphabet;

/// Ends a suffix: no common prefix includes it.
pub(crate) const TERMINATOR: u8 = 0;
/// Terminators after a text of codes, so that whole words can be read at any position of it.
pub(crate) const PADDING: usize = 64;

#[derive(Clone)]
pub(crate) struct Codes {
    by_letter: [u8; 256],
    /// The highest code.
    pub residues: usize,
}

impl Codes {
    pub fn new(alphabet: Alphabet) -> Self {
        let residues: Vec<u8> = alphabet.residues().codes().map(|code| b'A' + code).collect();
        let code =
            |letter: usize| residues.iter().position(|&residue| residue == alphabet.fold(letter as u8));
        Self {
            by_letter: std::array::from_fn(|letter| code(letter).map_or(TERMINATOR, |place| place as u8 + 1)),
            residues: residues.len(),
        }
    }

    #[inline]
    pub fn of(&self, letter: u8) -> u8 {
        self.by_letter[usize::from(letter)]
    }

    /// The number of a string among all of `len` residues. From a terminator or its end on, it is
    /// filled with the lowest, which keeps the numbers in the order of the suffixes.
    #[inline]
    pub fn number(&self, codes: &[u8], len: usize) -> usize {
        let mut digits = codes.iter().map_while(|code| code.checked_sub(1)).fuse();
        (0..len).fold(0, |number, _| number * self.residues + usize::from(digits.next().unwrap_or(0)))
    }
}

#[inline(always)]
pub(crate) fn word(codes: &[u8], position: usize) -> [u8; 8] {
    let mut word = [0; 8];
    word.copy_from_slice(&codes[position..position + 8]);
    word
}

/// Zero if a word of codes has no terminator. Otherwise its lowest set bit is in the lowest one.
#[inline(always)]
pub(crate) fn terminators(word: u64) -> u64 {
    const ONES: u64 = u64::MAX / 0xff;
    // Codes are below 128, so only a terminator borrows when one is taken from each byte.
    word.wrapping_sub(ONES) & ONES << 7
}

/// The residues that two words share from their lowest byte on.
#[inline(always)]
fn shared_residues(ours: u64, theirs: u64) -> usize {
    ((ours ^ theirs) | terminators(ours)).trailing_zeros() as usize / 8
}

/// The residues that two suffixes of a padded text share. It may stop early, at `enough` or more.
#[inline]
pub(crate) fn common_prefix(codes: &[u8], first: usize, second: usize, enough: usize) -> usize {
    let (mut len, after) = (0, |position| u64::from_le_bytes(word(codes, position)));
    while len < enough {
        let shared = shared_residues(after(first + len), after(second + len));
        if shared < 8 {
            return len + shared;
        }
        len += 8;
    }
    len
}

/// Likewise for the residues before two positions.
#[inline]
pub(crate) fn common_suffix(codes: &[u8], first: usize, second: usize, enough: usize) -> usize {
    let before = |position: usize| match position.checked_sub(8) {
        Some(start) => u64::from_be_bytes(word(codes, start)),
        None => u64::from_be_bytes(word(codes, 0)).unbounded_shr(64 - 8 * position as u32),
    };
    let mut len = 0;
    loop {
        let shared = shared_residues(before(first - len), before(second - len));
        if len + 8 >= enough || shared < 8 {
            return len + shared;
        }
        len += 8;
    }
}
