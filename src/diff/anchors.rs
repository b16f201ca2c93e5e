//! Unique matches, and the heaviest chain of them that both sequences have in the same order.

use std::convert::Infallible;

use crate::{
    Alphabet, Strands,
    matches::{Algorithm, Finder, Text},
};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Anchor {
    pub old: usize,
    pub new: usize,
    pub len: usize,
}

impl Anchor {
    fn diagonal(self) -> isize {
        self.new as isize - self.old as isize
    }

    /// What is left of it after the end of `before`.
    fn after(self, before: Self) -> Option<Self> {
        let overlap = (before.old + before.len)
            .saturating_sub(self.old)
            .max((before.new + before.len).saturating_sub(self.new));
        (overlap < self.len).then(|| Self {
            old: self.old + overlap,
            new: self.new + overlap,
            len: self.len - overlap,
        })
    }
}

/// The length from which a match between sequences of these lengths is hardly chance.
pub(super) fn telling_len(alphabet: Alphabet, old_len: usize, new_len: usize) -> usize {
    let bits = old_len.max(1).ilog2() + new_len.max(1).ilog2() + 6;
    bits.div_ceil(if alphabet == Alphabet::Dna { 2 } else { 4 }) as usize
}

/// The matches that occur once in each sequence, in the order of the new one.
pub(super) fn unique(alphabet: Alphabet, old: &[u8], new: &[u8]) -> Vec<Anchor> {
    let mut text = Text::new(alphabet);
    text.push(old);
    text.push(new);
    let min_len = telling_len(alphabet, old.len(), new.len());
    let finder = Finder::<Infallible> {
        min_len,
        strands: Strands::Forward,
        algorithm: Algorithm::Auto,
        reserve: &|_| Ok(()),
    };
    let Ok(matches) = finder.between(text, 1, true);
    matches
        .iter()
        .map(|found| Anchor { old: found.first.start, new: found.second.start, len: found.len })
        .collect()
}

/// The chain with the most letters, of anchors in the order of the new sequence, cut so that they do
/// not overlap. A Fenwick tree over the old positions gives each anchor its best predecessor.
pub(super) fn chain(anchors: &[Anchor], is_final: bool) -> Vec<Anchor> {
    let mut starts: Vec<usize> = anchors.iter().map(|anchor| anchor.old).collect();
    starts.sort_unstable();
    // The weight of a chain, and its last anchor.
    let mut best_before: Vec<(usize, Option<usize>)> = vec![(0, None); anchors.len() + 1];
    let (mut predecessors, mut best) = (Vec::with_capacity(anchors.len()), (0, None));
    for (index, anchor) in anchors.iter().enumerate() {
        let rank = starts.partition_point(|&start| start < anchor.old);
        let below = std::iter::successors(Some(rank), |&node| (node > 0).then(|| node & (node - 1)));
        let (weight, predecessor) = below.map(|node| best_before[node]).max().unwrap_or_default();
        let here = (weight + anchor.len, Some(index));
        predecessors.push(predecessor);
        best = best.max(here);
        for node in std::iter::successors(Some(rank + 1), |&node| Some(node + (node & node.wrapping_neg())))
            .take_while(|&node| node <= anchors.len())
        {
            best_before[node] = best_before[node].max(here);
        }
    }
    let backwards: Vec<Anchor> =
        std::iter::successors(best.1, |&index| predecessors[index]).map(|index| anchors[index]).collect();

    let mut chain: Vec<Anchor> = Vec::new();
    for &anchor in backwards.iter().rev() {
        while let [.., before, last] = chain[..]
            && is_detour(before, last, anchor, is_final)
        {
            chain.pop();
        }
        chain.extend(anchor.after(chain.last().copied().unwrap_or_default()));
    }
    chain
}

/// Whether an anchor leads off the diagonal and back for little gain, as a nearby repeat does. The
/// alignment between its neighbours judges such a case better. Unless the chain `is_final`, more are
/// doubted: if their gap then aligns badly, it is searched for anchors again.
fn is_detour(before: Anchor, anchor: Anchor, after: Anchor, is_final: bool) -> bool {
    const NEAR: usize = 5_000;
    const FAR: usize = 100_000;
    const SHORT: usize = 100;
    let [before_diagonal, diagonal, after_diagonal] = [before, anchor, after].map(Anchor::diagonal);
    let detour = diagonal.abs_diff(before_diagonal) + diagonal.abs_diff(after_diagonal)
        - before_diagonal.abs_diff(after_diagonal);
    let between = (after.old.saturating_sub(before.old + before.len))
        .max(after.new.saturating_sub(before.new + before.len));
    let is_doubtful = anchor.len <= detour && (anchor.len <= SHORT || !is_final && between <= FAR);
    is_doubtful || detour > 0 && between <= NEAR
}

pub(super) fn weight(chain: &[Anchor]) -> usize {
    chain.iter().map(|anchor| anchor.len).sum()
}
