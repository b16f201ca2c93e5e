//! The vector loops that build bit-planes and scan them.
//!
//! The text is cut into eighths, and bit `b` of a plane's byte `j` stands for
//! position `j` of eighth `b`. So a plane shifted by any number of letters is just a load.

use fearless_simd::{Level, dispatch, prelude::*, u8x64, u64x8};

use super::CODES;
use crate::simd::{Lookup, ones};

pub(super) const EIGHTHS: usize = 8;
/// The most bytes that a vector has.
pub(super) const WIDEST: usize = 64;
/// Planes are built in multiples of this.
pub(super) const GROUP: usize = 4;

/// The lengths of an eighth and of a plane, both multiples of [`WIDEST`]. A plane is longer, since a
/// match runs on into the next eighth.
#[derive(Clone, Copy)]
pub(super) struct Lengths {
    pub eighth_len: usize,
    pub plane_len: usize,
}

/// Fills `planes`, one after another.
#[inline(always)]
pub(super) fn build<S: Simd>(
    simd: S,
    memberships: &[[u8; CODES]],
    codes: &[u8],
    lengths: Lengths,
    planes: &mut [u8],
) {
    for (membership, planes) in memberships.iter().zip(planes.chunks_mut(8 * lengths.plane_len)) {
        let lookup = Lookup::new(simd, membership);
        if planes.len() == GROUP * lengths.plane_len {
            build_group::<S, GROUP>(simd, lookup, codes, lengths, planes);
        } else {
            build_group::<S, 8>(simd, lookup, codes, lengths, planes);
        }
    }
}

#[inline(always)]
fn build_group<S: Simd, const PLANES: usize>(
    simd: S,
    lookup: Lookup<S>,
    codes: &[u8],
    lengths: Lengths,
    planes: &mut [u8],
) {
    for at in (0..lengths.plane_len).step_by(WIDEST) {
        let mut rows = [u64x8::splat(simd, 0); EIGHTHS];
        for (eighth, row) in rows.iter_mut().enumerate() {
            let start = eighth * lengths.eighth_len + at;
            *row = lookup.get(u8x64::from_slice(simd, &codes[start..start + WIDEST])).bitcast();
        }
        // From a byte for each eighth with a bit for each plane, to the other way round.
        swap_bits::<S, 4>(&mut rows, 0x0f);
        swap_bits::<S, 2>(&mut rows, 0x33);
        swap_bits::<S, 1>(&mut rows, 0x55);
        for (plane, row) in rows[..PLANES].iter().enumerate() {
            let start = plane * lengths.plane_len + at;
            row.bitcast::<u8x64<S>>().store_slice(&mut planes[start..start + WIDEST]);
        }
    }
}

/// One round of transposing squares of eight bits by eight.
#[inline(always)]
fn swap_bits<S: Simd, const DISTANCE: usize>(rows: &mut [u64x8<S>; EIGHTHS], low_bits: u8) {
    let low = u64::from_ne_bytes([low_bits; 8]);
    for pair in 0..EIGHTHS / 2 {
        let upper = pair / DISTANCE * 2 * DISTANCE + pair % DISTANCE;
        let (first, second) = (rows[upper], rows[upper + DISTANCE]);
        rows[upper] = (first & low) | ((second << DISTANCE as u32) & !low);
        rows[upper + DISTANCE] = ((first >> DISTANCE as u32) & low) | (second & !low);
    }
}

/// One piece's pass over the planes.
pub(super) struct Scan<'a> {
    pub planes: &'a [u8],
    pub eighth_len: usize,
    /// For each letter of the piece, where its plane begins, plus its offset in the piece.
    pub letters: &'a [usize],
    pub errors: usize,
    pub indels: bool,
}

/// Diagonals of all eighths, from a position on, of which some end a match.
pub(in crate::search) type Found = (usize, [u8; WIDEST]);

impl Scan<'_> {
    /// Reports each diagonal on which the letters end with at most the errors; in order, without indels.
    pub fn run(&self, level: Level, found: &mut Vec<Found>, mut report: impl FnMut(usize)) {
        fn with<const ROWS: usize>(scan: &Scan<'_>, level: Level, found: &mut Vec<Found>) {
            if scan.indels && ROWS > 1 {
                dispatch!(level, simd => scan.with_rows::<_, ROWS, true>(simd, found));
            } else {
                dispatch!(level, simd => scan.with_rows::<_, ROWS, false>(simd, found));
            }
        }
        let kernels: [_; super::MOST_PIECE_ERRORS + 1] =
            [with::<1>, with::<2>, with::<3>, with::<4>, with::<5>, with::<6>, with::<7>, with::<8>];
        found.clear();
        kernels[self.errors](self, level, found);
        dispatch!(level, simd => self.unpack(simd, found, &mut report));
    }

    #[inline(always)]
    fn unpack<S: Simd>(&self, simd: S, found: &[Found], report: &mut impl FnMut(usize)) {
        for eighth in 0..EIGHTHS {
            for (at, bytes) in found {
                for place in ones((u8x64::from_slice(simd, bytes) & (1 << eighth)).simd_ne(0).to_bitmask()) {
                    report(eighth * self.eighth_len + at + place);
                }
            }
        }
    }

    #[inline(always)]
    fn with_rows<S: Simd, const ROWS: usize, const INDELS: bool>(&self, simd: S, found: &mut Vec<Found>) {
        // Testing for an exit where most blocks take it keeps the branch predictable.
        let untested = if INDELS { 8 + 3 * (ROWS - 1) } else { 8 + 5 * (ROWS - 1) / 2 };
        let (first_letters, later_letters) = self.letters.split_at(untested.min(self.letters.len()));
        // Vectors overlap so that every alignment, however it drifts, stays within one.
        let stride = S::u8s::LEN - if INDELS { ROWS - 1 } else { 0 };
        let mut next = 0;
        'blocks: while next < self.eighth_len {
            let (at, planes) = (next, &self.planes[next..]);
            next += stride;
            // In row d: the diagonals on which the letters so far end with at most d errors.
            let mut rows = [S::u8s::splat(simd, u8::MAX); ROWS];
            if first_letters.len() == untested {
                // The length is a constant here, so the loop unrolls.
                advance::<S, ROWS, INDELS>(simd, &mut rows, planes, &first_letters[..untested]);
            } else {
                advance::<S, ROWS, INDELS>(simd, &mut rows, planes, first_letters);
            }
            let mut later = later_letters;
            loop {
                if !rows[ROWS - 1].simd_ne(0).any_true() {
                    continue 'blocks;
                }
                let Some(letters) = later.split_off(..later.len().min(3)).filter(|next| !next.is_empty())
                else {
                    break;
                };
                advance::<S, ROWS, INDELS>(simd, &mut rows, planes, letters);
            }
            let mut bytes = [0; WIDEST];
            rows[ROWS - 1].store_slice(&mut bytes[..S::u8s::LEN]);
            found.push((at, bytes));
        }
    }
}

#[inline(always)]
fn advance<S: Simd, const ROWS: usize, const INDELS: bool>(
    simd: S,
    rows: &mut [S::u8s; ROWS],
    planes: &[u8],
    letters: &[usize],
) {
    // One comparison is all that the bounds cost.
    let last = planes.len().checked_sub(S::u8s::LEN).expect("a plane ends in a spare vector");
    for &letter in letters {
        assert!(letter <= last);
        let matches = S::u8s::from_slice(simd, &planes[letter..][..S::u8s::LEN]);
        let mut fewer_before = rows[0];
        rows[0] &= matches;
        for errors in 1..ROWS {
            let mut row = (rows[errors] & matches) | fewer_before;
            if INDELS {
                // Skip this letter of the pattern, or a letter of the text after it.
                row |=
                    fewer_before.shift_elements_left::<1>(0) | rows[errors - 1].shift_elements_right::<1>(0);
            }
            fewer_before = std::mem::replace(&mut rows[errors], row);
        }
    }
}
