//! The text as engines see it: letter codes, with boundaries around it to read into.

use std::ops::Range;

use fearless_simd::{Level, dispatch, prelude::*, u8x64};

use crate::{Alphabet, alphabet::SEPARATOR, simd::letter_codes};

/// The code of a byte that takes a position and matches nothing, such as a gap.
pub(super) const OTHER: u8 = 26;
/// The code between records and around the text.
pub(super) const BOUNDARY: u8 = 27;
/// Every code is below this.
pub(super) const CODES: usize = 32;

const T: u8 = b'T' - b'A';
const U: u8 = b'U' - b'A';

#[inline]
pub(super) fn code(byte: u8, alphabet: Alphabet) -> u8 {
    let code = (byte | 0x20).wrapping_sub(b'a').min(OTHER);
    let code = if code == U && alphabet == Alphabet::Dna { T } else { code };
    code + u8::from(byte == SEPARATOR) * (BOUNDARY - OTHER)
}

#[derive(Default)]
pub(super) struct Text {
    buffer: Vec<u8>,
    len: usize,
    letters: Range<usize>,
}

impl Text {
    /// Boundaries after the letters, beyond those asked for: more than any vector loop overruns.
    pub const OVERRUN: usize = 2048;
    /// The boundaries that an engine may read before the letters.
    pub const UNDERRUN: usize = 64;

    /// Encodes `bytes`, with at least `before` boundaries before them and `after` after them.
    pub fn load(&mut self, level: Level, alphabet: Alphabet, bytes: &[u8], before: usize, after: usize) {
        self.letters = before..before + bytes.len();
        self.len = self.letters.end + after + Self::OVERRUN;
        if self.buffer.len() < self.len {
            self.buffer.resize(self.len, BOUNDARY);
        }
        self.buffer[..before].fill(BOUNDARY);
        self.buffer[self.letters.end..self.len].fill(BOUNDARY);
        let codes = &mut self.buffer[self.letters.clone()];
        dispatch!(level, simd => encode(simd, alphabet, bytes, codes));
    }

    pub fn codes(&self) -> &[u8] {
        &self.buffer[..self.len]
    }

    /// Where the letters are among the codes.
    pub fn letters(&self) -> Range<usize> {
        self.letters.clone()
    }
}

#[inline(always)]
fn encode<S: Simd>(simd: S, alphabet: Alphabet, bytes: &[u8], codes: &mut [u8]) {
    let uracil = u8x64::splat(simd, if alphabet == Alphabet::Dna { T } else { U });
    let (chunks, tail) = bytes.as_chunks::<64>();
    let (code_chunks, code_tail) = codes.as_chunks_mut::<64>();
    for (chunk, out) in chunks.iter().zip(code_chunks) {
        let vector = u8x64::from_slice(simd, chunk);
        let letters = letter_codes(vector).min(OTHER);
        let letters = letters.simd_eq(U).select(uracil, letters);
        vector.simd_eq(SEPARATOR).select(u8x64::splat(simd, BOUNDARY), letters).store_slice(out);
    }
    for (&byte, out) in tail.iter().zip(code_tail) {
        *out = code(byte, alphabet);
    }
}
