//! The hunks between anchors.
//!
//! Gaps are aligned with affine costs, which keep an indel in one piece where a common subsequence
//! would scatter it. Even unrelated letters align somehow, so only stretches that continue an anchor
//! or score above chance count as unchanged.

use rayon::prelude::*;

use super::{
    Comparison, Hunk,
    anchors::{self, Anchor},
    hunks::between_matches,
};
use crate::{
    Alphabet, Operation,
    align::{Aligner, Mode, Scoring},
};

/// A gap with more cells than this is aligned only if it is close, or else searched for anchors.
const ALIGNED_CELLS: usize = 1 << 25;
const DEEPEST: usize = 6;
/// A large gap, such as a tandem repeat, is close if its lengths differ, and its score
/// falls short, by at most this much.
const CLOSE_SLACK: usize = 10_000;
/// A stretch ends where its score has fallen this far below its peak.
const DROP: i64 = 12;

struct Differ<'a> {
    comparison: &'a Comparison<'a>,
    aligner: Aligner,
    /// For a match, a mismatch, a gap's opening and each of its letters.
    scores: [i64; 4],
}

pub(super) fn hunks(comparison: &Comparison<'_>) -> Vec<Hunk> {
    // With either, the best chance score grows by about 1.6 with the logarithm of the cells.
    let scores @ [reward, penalty, open, extend] =
        if comparison.alphabet == Alphabet::Dna { [2, 3, 5, 2] } else { [4, 2, 8, 1] };
    let aligner =
        Aligner::new(comparison.alphabet, Mode::Global, Scoring::by_equality(reward, penalty, open, extend));
    let whole = Hunk { old: 0..comparison.old.len(), new: 0..comparison.new.len() };
    Differ { comparison, aligner, scores }.around(&whole, &comparison.anchors, 0)
}

impl Differ<'_> {
    /// The hunks of a region, given its anchors, which count from its start.
    fn around(&self, region: &Hunk, anchors: &[Anchor], depth: usize) -> Vec<Hunk> {
        let (mut gaps, mut old, mut new) = (Vec::new(), region.old.start, region.new.start);
        for anchor in anchors::chain(anchors, depth > 0) {
            let gap =
                Hunk { old: old..region.old.start + anchor.old, new: new..region.new.start + anchor.new };
            (old, new) = (gap.old.end + anchor.len, gap.new.end + anchor.len);
            gaps.push(gap);
        }
        gaps.push(Hunk { old: old..region.old.end, new: new..region.new.end });
        gaps.par_iter()
            .flat_map_iter(|gap| {
                self.within(gap, if gap == region && depth > 0 { DEEPEST } else { depth + 1 })
            })
            .collect()
    }

    fn within(&self, gap: &Hunk, depth: usize) -> Vec<Hunk> {
        let Comparison { alphabet, old, new, .. } = *self.comparison;
        let gap = gap.trimmed(old, new);
        let (old, new) = (&old[gap.old.clone()], &new[gap.new.clone()]);
        let cells = old.len().saturating_mul(new.len());
        if cells <= 1 {
            return vec![gap];
        }
        let cigar = if cells <= ALIGNED_CELLS {
            Some(self.aligner.align(new, old).cigar)
        } else {
            // While anchors may yet do better, only a really close alignment is taken.
            let slack = if depth < DEEPEST { CLOSE_SLACK.min(old.len() / 2) } else { CLOSE_SLACK };
            (old.len().abs_diff(new.len()) <= slack)
                .then(|| self.aligner.align_if_close(new, old, slack as i64))
                .flatten()
        };
        match cigar {
            Some(cigar) => self.beyond_chance(
                &gap,
                &cigar.runs().collect::<Vec<_>>(),
                (1.6 * (cells as f64).ln()) as i64 + 4,
            ),
            None if depth < DEEPEST => self.around(&gap, &anchors::unique(alphabet, old, new), depth),
            None => vec![gap],
        }
    }

    fn score(&self, (operation, len): (Operation, usize)) -> i64 {
        let ([reward, penalty, open, extend], len) = (self.scores, len as i64);
        match operation {
            Operation::Match => reward * len,
            Operation::Mismatch => -penalty * len,
            Operation::Insertion | Operation::Deletion => -open - extend * len,
        }
    }

    /// The hunks of an aligned gap. Its matches count only in stretches that reach `threshold`, or
    /// that go on from the anchor at either end.
    fn beyond_chance(&self, gap: &Hunk, runs: &[(Operation, usize)], threshold: i64) -> Vec<Hunk> {
        // The number of runs up to the peak of a stretch that begins with `credit`, and the peak.
        let stretch = |runs: &mut dyn Iterator<Item = &(Operation, usize)>, credit: i64| {
            let (mut score, mut peak) = (credit, (0, credit));
            for (index, &run) in runs.enumerate() {
                score += self.score(run);
                if score > peak.1 {
                    peak = (index + 1, score);
                } else if score < (peak.1 - DROP).max(0) {
                    return peak;
                }
            }
            // It reaches the other anchor.
            (usize::MAX, threshold)
        };
        let from_start = stretch(&mut runs.iter(), threshold.max(DROP)).0.min(runs.len());
        let to_end = runs.len()
            - stretch(&mut runs[from_start..].iter().rev(), threshold.max(DROP))
                .0
                .min(runs.len() - from_start);
        let mut is_kept = vec![true; runs.len()];
        let mut start = from_start;
        while start < to_end {
            let (count, peak) = stretch(&mut runs[start..].iter(), 0);
            let end = to_end.min(start.saturating_add(count.max(1)));
            is_kept[start..end].fill(peak >= threshold);
            start = end;
        }
        let as_counted = runs.iter().zip(is_kept).map(|(&(operation, len), is_kept)| {
            (if operation == Operation::Match && !is_kept { Operation::Mismatch } else { operation }, len)
        });
        between_matches(gap, as_counted)
    }
}
