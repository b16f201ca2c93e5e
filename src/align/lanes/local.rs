//! The local scores of one query against a target in each lane.

use fearless_simd::{Level, dispatch, prelude::*};

use super::interleave;
use crate::{
    align::{
        Scoring,
        scoring::{CODES, PAST_TARGET, present},
        strips::Element,
    },
    simd::Lookup,
};

/// Columns that go down the query together, so that a row's values are loaded once for all. Half as
/// many do where there are half as many registers.
const COLUMNS: usize = 8;

pub(in crate::align) fn suits(scoring: &Scoring) -> bool {
    scoring.best.max(scoring.gap(1)) <= 60
}

/// The score for each of at most a vector's worth of targets. It is `None` where a byte is too small.
pub(in crate::align) fn scores(
    level: Level,
    scoring: &Scoring,
    query: &[u8],
    targets: &[&[u8]],
) -> Vec<Option<i64>> {
    let len = targets.iter().map(|target| target.len()).max().unwrap_or(0).next_multiple_of(COLUMNS);
    let codes = interleave(level, targets.iter().copied(), len, PAST_TARGET);
    let best = dispatch!(level, simd => if crate::simd::has_many_registers(simd) {
        best::<_, COLUMNS>(simd, scoring, query, &codes)
    } else {
        best::<_, { COLUMNS / 2 }>(simd, scoring, query, &codes)
    });
    best[..targets.len()]
        .iter()
        .map(|&best| (best < i8::MAX).then(|| i64::from(best) - i64::from(i8::MIN)))
        .collect()
}

/// Scores count up from the lowest byte and saturate, which keeps them from going below zero.
#[inline(always)]
fn best<S: Simd, const WIDTH: usize>(simd: S, scoring: &Scoring, query: &[u8], codes: &[u8]) -> Vec<i8> {
    let (lanes, zero) = (S::i8s::LEN, S::i8s::splat(simd, i8::MIN));
    let (open, extend) =
        (S::i8s::splat(simd, scoring.gap(1) as i8), S::i8s::splat(simd, scoring.extend as i8));
    let mut lookups = Vec::new();
    for letter in present(query) {
        let scores = std::array::from_fn(|other| i8::clamped(scoring.pair(letter as u8, other as u8)) as u8);
        lookups.push((letter, Lookup::<S, S::u8s>::new(simd, &scores)));
    }
    let (mut profile, mut best) = ([[zero; WIDTH]; CODES], [zero; 2]);
    // For each row: the score in the column before the block, and what a deletion offers after it.
    let mut rows = vec![[zero; 2]; query.len()];
    for block in codes.chunks_exact(WIDTH * lanes) {
        for &(letter, lookup) in &lookups {
            for (codes, scores) in block.chunks_exact(lanes).zip(&mut profile[letter]) {
                *scores = lookup.get(S::u8s::from_slice(simd, codes)).bitcast();
            }
        }
        let (mut diagonals, mut insertions) = ([zero; WIDTH], [zero; WIDTH]);
        for (row, &code) in rows.iter_mut().zip(query) {
            let ([mut score, mut deletion], pairs) = (*row, &profile[usize::from(code) % CODES]);
            for column in 0..WIDTH {
                let paired = std::mem::replace(&mut diagonals[column], score).saturating_add(pairs[column]);
                best[column % 2] = best[column % 2].max(paired);
                // Gaps need not open after a deletion: with the insertion first, the score is the same.
                let undeleted = paired.max(insertions[column]);
                let opened = undeleted.saturating_sub(open);
                score = undeleted.max(deletion);
                insertions[column] = insertions[column].saturating_sub(extend).max(opened);
                deletion = deletion.saturating_sub(extend).max(opened);
            }
            *row = [score, deletion];
        }
    }
    best[0].max(best[1]).as_slice().to_vec()
}
