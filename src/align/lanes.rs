//! Many short pairs at once, one in each lane of a vector of bytes (Rognes, "Faster Smith-Waterman
//! database searches with inter-sequence SIMD parallelisation", 2011).

use fearless_simd::{Level, dispatch, prelude::*, u8x64};

use super::{
    Scoring,
    path::{Choices, PAIR, Walker},
    scoring::{CODES, PAST_QUERY, PAST_TARGET, Pairs},
    strips::{Element, Side, cell, fits_bytes},
};
use crate::{Cigar, simd::Lookup};

/// Columns that go down the query together, so that a row's values are loaded once for all.
const COLUMNS: usize = 4;

/// The sequences side by side: a vector for each position, `padding` past their ends.
fn interleave<'a>(
    sequences: impl Iterator<Item = &'a [u8]> + Clone,
    lanes: usize,
    len: usize,
    padding: u8,
) -> Vec<u8> {
    let mut codes = vec![padding; lanes * len];
    // Every sequence writes to every line of the cache, so they go in stretches that stay there.
    const STRETCH: usize = 256;
    for (start, stretch) in (0..).step_by(STRETCH).zip(codes.chunks_mut(STRETCH * lanes)) {
        for (lane, sequence) in sequences.clone().enumerate() {
            let sequence = sequence.get(start..).unwrap_or_default();
            stretch.chunks_exact_mut(lanes).zip(sequence).for_each(|(vector, &code)| vector[lane] = code);
        }
    }
    codes
}

pub(super) fn suits_local_scores(scoring: &Scoring) -> bool {
    scoring.best.max(scoring.gap(1)) <= 60
}

/// The local score of `query` against each of at most a vector's worth of targets. It is `None`
/// where a byte is too small.
pub(super) fn local_scores(
    level: Level,
    scoring: &Scoring,
    query: &[u8],
    targets: &[&[u8]],
) -> Vec<Option<i64>> {
    let len = targets.iter().map(|target| target.len()).max().unwrap_or(0).next_multiple_of(COLUMNS);
    let codes = interleave(targets.iter().copied(), crate::simd::vector_bytes(level), len, PAST_TARGET);
    let best = dispatch!(level, simd => best_local(simd, scoring, query, &codes));
    best[..targets.len()]
        .iter()
        .map(|&best| (best < i8::MAX).then(|| i64::from(best) - i64::from(i8::MIN)))
        .collect()
}

/// Scores count up from the lowest byte and saturate, which keeps them from going below zero.
#[inline(always)]
fn best_local<S: Simd>(simd: S, scoring: &Scoring, query: &[u8], codes: &[u8]) -> Vec<i8> {
    let (lanes, zero) = (S::i8s::LEN, S::i8s::splat(simd, i8::MIN));
    let (open, extend) =
        (S::i8s::splat(simd, scoring.gap(1) as i8), S::i8s::splat(simd, scoring.extend as i8));
    let mut lookups = Vec::new();
    for letter in crate::simd::ones(query.iter().fold(0, |present, &code| present | 1 << code)) {
        let scores = std::array::from_fn(|other| i8::clamped(scoring.pair(letter as u8, other as u8)) as u8);
        lookups.push((letter, Lookup::new(simd, &scores)));
    }
    let (mut profile, mut best) = ([[zero; COLUMNS]; CODES], zero);
    // For each row: the score in the column before the block, and what a deletion offers after it.
    let mut rows = vec![[zero; 2]; query.len()];
    for block in codes.chunks_exact(COLUMNS * lanes) {
        for &(letter, lookup) in &lookups {
            for (codes, vectors) in block.chunks_exact(64).zip(profile[letter].chunks_exact_mut(64 / lanes)) {
                let scores = lookup.get(u8x64::from_slice(simd, codes));
                for (scores, vector) in scores.as_slice().chunks_exact(lanes).zip(vectors) {
                    *vector = S::u8s::from_slice(simd, scores).bitcast();
                }
            }
        }
        let (mut diagonals, mut insertions) = ([zero; COLUMNS], [zero; COLUMNS]);
        for (row, &code) in rows.iter_mut().zip(query) {
            let ([mut score, mut deletion], pairs) = (*row, &profile[usize::from(code) % CODES]);
            let mut row_best = zero;
            for column in 0..COLUMNS {
                let paired = std::mem::replace(&mut diagonals[column], score).saturating_add(pairs[column]);
                row_best = row_best.max(paired);
                // Gaps need not open after a deletion: with the insertion first, the score is the same.
                let undeleted = paired.max(insertions[column]);
                let opened = undeleted.saturating_sub(open);
                score = undeleted.max(deletion);
                insertions[column] = insertions[column].saturating_sub(extend).max(opened);
                deletion = deletion.saturating_sub(extend).max(opened);
            }
            (*row, best) = ([score, deletion], best.max(row_best));
        }
    }
    best.as_slice().to_vec()
}

pub(super) fn suits_global_paths(scoring: &Scoring) -> bool {
    matches!(scoring.pairs, Pairs::Equality { .. }) && fits_bytes(scoring)
}

/// The best global path of each of at most a vector's worth of pairs. `masks` is working memory.
pub(super) fn global_paths(
    level: Level,
    scoring: &Scoring,
    pairs: &[(&[u8], &[u8])],
    masks: &mut Vec<[u64; 4]>,
) -> Vec<Cigar> {
    let (rows, columns) = pairs
        .iter()
        .fold((1, 1), |(rows, columns), pair| (pair.0.len().max(rows), pair.1.len().max(columns)));
    let lanes = crate::simd::vector_bytes(level);
    let queries = interleave(pairs.iter().map(|pair| pair.0), lanes, rows, PAST_QUERY);
    let targets = interleave(pairs.iter().map(|pair| pair.1), lanes, columns, PAST_TARGET);
    if masks.len() < rows * columns {
        masks.resize(rows * columns, [0; 4]);
    }
    dispatch!(level, simd => record_choices(simd, scoring, &queries, &targets, masks));
    let walk = |(lane, (query, target)): (usize, &(&[u8], &[u8]))| {
        let mut walker = Walker::new(query.len(), target.len(), PAIR);
        walker.walk(0, 0, |row, column| Choices::of_lane(masks[row * columns + column], lane));
        walker.finish()
    };
    pairs.iter().enumerate().map(walk).collect()
}

#[inline(always)]
fn record_choices<S: Simd>(
    simd: S,
    scoring: &Scoring,
    queries: &[u8],
    targets: &[u8],
    masks: &mut [[u64; 4]],
) {
    let (lanes, open) = (S::i8s::LEN, S::i8s::splat(simd, scoring.open as i8));
    let gain = |other| (scoring.pair(0, other) + 2 * scoring.extend).max(-2 * scoring.open - 1) as i8;
    let (equal, unequal, zero) =
        (S::i8s::splat(simd, gain(0)), S::i8s::splat(simd, gain(1)), S::i8s::splat(simd, 0));
    let (opening, going_on) =
        (Side { change: zero - open, gap: zero - open - open }, Side { change: zero, gap: zero - open });
    let mut edge = vec![going_on; targets.len() / lanes];
    edge[0] = opening;
    let mut left = opening;
    for (ours, masks) in queries.chunks_exact(lanes).zip(masks.chunks_exact_mut(edge.len())) {
        let ours = S::u8s::from_slice(simd, ours);
        for ((theirs, top), choices) in targets.chunks_exact(lanes).zip(&mut edge).zip(masks) {
            let pair = ours.simd_eq(S::u8s::from_slice(simd, theirs)).select(equal, unequal);
            (*top, left, *choices) = cell(*top, left, pair, open);
        }
        left = going_on;
    }
}
