//! The scores of a strip's pairs, laid out for [`Skew`](super::Skew).

use std::ops::Range;

use fearless_simd::{Level, dispatch, prelude::*, u8x64};

use super::{DEPTH, Element};
use crate::{
    align::scoring::{CODES, Pairs, Scoring, present},
    simd::Lookup,
};

/// More than the rows of a strip and the steps of a block.
pub(super) const MARGIN: usize = 64 * (DEPTH + 1);

#[derive(Default)]
pub(in crate::align) struct Profile<T> {
    pub(super) equal: T,
    pub(super) unequal: T,
    /// For a matrix: each letter of the strip against each step's letter of the target, with a
    /// margin on both sides, after a first line of zeros. Empty otherwise.
    pub(super) lines: Vec<T>,
    pub(super) line_of: [usize; CODES],
    /// Scores for the next few steps: for each depth, a vector for each step.
    pub(super) block: Vec<T>,
}

impl<T: Element> Profile<T> {
    /// The scores for these steps, each as `adjust` makes it. Those outside the table are zero.
    pub fn new(
        level: Level,
        scoring: &Scoring,
        adjust: impl Fn(i64) -> i64,
        (query, target): (&[u8], &[u8]),
        steps: Range<usize>,
    ) -> Self {
        let adjusted = |score: i64| T::clamped(adjust(score));
        let table = match &scoring.pairs {
            &Pairs::Equality { equal, unequal } => {
                return Self { equal: adjusted(equal), unequal: adjusted(unequal), ..Self::default() };
            }
            Pairs::Matrix(table) => table,
        };
        let columns = steps.start.saturating_sub(query.len()).min(target.len())..steps.end.min(target.len());
        let line_len = steps.len() + 2 * MARGIN;
        let mut profile =
            Self { lines: vec![T::default(); line_len * (1 + present(query).count())], ..Self::default() };
        dispatch!(level, simd => {
            for (line, code) in (1..).zip(present(query)) {
                profile.line_of[code] = line * line_len;
                let mut scores = [T::default(); CODES];
                for (score, &listed) in scores.iter_mut().zip(&table[code]) {
                    *score = adjusted(listed.into());
                }
                let line = &mut profile.lines[line * line_len + MARGIN + columns.start - steps.start..];
                translate(simd, &scores, &target[columns.clone()], line);
            }
        });
        profile
    }
}

/// Writes the score of each code to the start of `line`.
#[inline(always)]
fn translate<S: Simd, T: Element>(simd: S, scores: &[T; CODES], codes: &[u8], line: &mut [T]) {
    let (mut bytes, mut fits) = ([0; CODES], true);
    for (byte, &score) in bytes.iter_mut().zip(scores) {
        *byte = score.into() as u8;
        fits &= i8::try_from(score.into()).is_ok();
    }
    if !fits || codes.len() < 64 {
        return line
            .iter_mut()
            .zip(codes)
            .for_each(|(score, &code)| *score = scores[usize::from(code) % CODES]);
    }
    let lookup = Lookup::<S>::new(simd, &bytes);
    // The last vector overlaps the one before.
    for start in (0..codes.len()).step_by(64).map(|start| start.min(codes.len() - 64)) {
        let found = lookup.get(u8x64::from_slice(simd, &codes[start..start + 64]));
        for (score, &byte) in line[start..start + 64].iter_mut().zip(found.as_slice()) {
            *score = T::clamped((byte as i8).into());
        }
    }
}
