//! The vector loops that build bit-planes and scan them.

use fearless_simd::{Level, dispatch, prelude::*, u8x64};

use super::{CODES, Step};
use crate::simd::{Lookup, ones};

/// The most 64-bit lanes that a vector has.
pub(super) const WIDEST: usize = 8;

/// Planes, one after another. Lane `j` of each holds the 64 positions from `j * stride`.
pub(super) struct Bits<'a> {
    pub words: &'a [u64],
    pub plane_len: usize,
    /// The lanes in which matches may start: a multiple of [`WIDEST`].
    pub lanes: usize,
    pub stride: usize,
}

#[inline(always)]
pub(super) fn build<S: Simd>(
    simd: S,
    memberships: &[[u8; CODES]],
    codes: &[u8],
    stride: usize,
    words: &mut [u64],
    plane_len: usize,
) {
    for (membership, planes) in memberships.iter().zip(words.chunks_mut(8 * plane_len)) {
        let lookup = Lookup::new(simd, membership);
        match planes.len() / plane_len {
            1 => build_group::<S, 1>(simd, lookup, codes, stride, planes),
            2 => build_group::<S, 2>(simd, lookup, codes, stride, planes),
            3 => build_group::<S, 3>(simd, lookup, codes, stride, planes),
            4 => build_group::<S, 4>(simd, lookup, codes, stride, planes),
            5 => build_group::<S, 5>(simd, lookup, codes, stride, planes),
            6 => build_group::<S, 6>(simd, lookup, codes, stride, planes),
            7 => build_group::<S, 7>(simd, lookup, codes, stride, planes),
            _ => build_group::<S, 8>(simd, lookup, codes, stride, planes),
        }
    }
}

#[inline(always)]
fn build_group<S: Simd, const PLANES: usize>(
    simd: S,
    lookup: Lookup<S>,
    codes: &[u8],
    stride: usize,
    words: &mut [u64],
) {
    let plane_len = words.len() / PLANES;
    for lane in 0..plane_len {
        let member_of = lookup.get(u8x64::from_slice(simd, &codes[lane * stride..][..64]));
        for plane in 0..PLANES {
            words[plane * plane_len + lane] = (member_of & (1 << plane)).simd_ne(0).to_bitmask();
        }
    }
}

/// Reports each diagonal on which `steps` end with at most `errors` errors.
pub(super) fn scan(
    level: Level,
    bits: &Bits<'_>,
    steps: &[Step],
    errors: usize,
    indels: bool,
    report: &mut dyn FnMut(usize),
) {
    fn with<const ROWS: usize>(
        level: Level,
        bits: &Bits<'_>,
        steps: &[Step],
        indels: bool,
        report: &mut dyn FnMut(usize),
    ) {
        if indels && ROWS > 1 {
            dispatch!(level, simd => scan_rows::<_, ROWS, true>(simd, bits, steps, report));
        } else {
            dispatch!(level, simd => scan_rows::<_, ROWS, false>(simd, bits, steps, report));
        }
    }
    let kernels: [_; super::MOST_ERRORS + 1] =
        [with::<1>, with::<2>, with::<3>, with::<4>, with::<5>, with::<6>, with::<7>, with::<8>];
    kernels[errors](level, bits, steps, indels, report);
}

#[inline(always)]
fn scan_rows<S: Simd, const ROWS: usize, const INDELS: bool>(
    simd: S,
    bits: &Bits<'_>,
    steps: &[Step],
    report: &mut dyn FnMut(usize),
) {
    // Testing for an exit where most blocks take it keeps the branch predictable.
    let untested = if INDELS { 7 + 3 * (ROWS - 1) } else { 7 + 5 * (ROWS - 1) / 2 };
    let (first_steps, later_steps) = steps.split_at(untested.min(steps.len()));
    'blocks: for lane in (0..bits.lanes).step_by(S::u64s::LEN) {
        // Bit p of row d: the letters so far fit with at most d errors, ending on diagonal p.
        let mut rows = [S::u64s::splat(simd, u64::MAX); ROWS];
        for &step in first_steps {
            advance::<S, ROWS, INDELS>(&mut rows, matches(simd, bits, step, lane));
        }
        for pair in later_steps.chunks(2) {
            if !rows[ROWS - 1].simd_ne(0).any_true() {
                continue 'blocks;
            }
            for &step in pair {
                advance::<S, ROWS, INDELS>(&mut rows, matches(simd, bits, step, lane));
            }
        }
        let found = rows[ROWS - 1];
        for index in ones(found.simd_ne(0).to_bitmask()) {
            ones(found[index]).for_each(|bit| report((lane + index) * bits.stride + bit));
        }
    }
}

/// The diagonals of these lanes on which the step's letter matches.
#[inline(always)]
fn matches<S: Simd>(simd: S, bits: &Bits<'_>, step: Step, lane: usize) -> S::u64s {
    let start = step.plane as usize * bits.plane_len + usize::from(step.lanes) + lane;
    let words = &bits.words[start..=start + S::u64s::LEN];
    let (low, high) =
        (S::u64s::from_slice(simd, &words[..S::u64s::LEN]), S::u64s::from_slice(simd, &words[1..]));
    (low >> u32::from(step.bits)) | (high << (bits.stride as u32 - u32::from(step.bits)))
}

#[inline(always)]
fn advance<S: Simd, const ROWS: usize, const INDELS: bool>(rows: &mut [S::u64s; ROWS], matches: S::u64s) {
    let mut fewer_before = rows[0];
    rows[0] &= matches;
    for errors in 1..ROWS {
        let mut row = (rows[errors] & matches) | fewer_before;
        if INDELS {
            // Skip this letter of the pattern, or a letter of the text after it.
            row |= (fewer_before >> 1) | (rows[errors - 1] << 1);
        }
        fewer_before = std::mem::replace(&mut rows[errors], row);
    }
}
