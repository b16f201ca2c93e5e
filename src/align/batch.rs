//! Many pairs on the rayon pool: short ones packed into the lanes of vectors, the rest one by one.

use rayon::prelude::*;

use super::{
    Aligner, Alignment, Encoded, Mode, Observer,
    lanes::{
        self,
        global::{Masks, Packed},
    },
    path,
    strips::fits_bytes,
};
use crate::simd;

/// Longer DNA is better aligned in a band.
const LONGEST_BY_EQUALITY: usize = 256;
/// An edge of a vector of pairs this long still fits the second-level cache.
const LONGEST_EDGE: usize = 8_000;
const LONGEST_LOCAL_TARGET: usize = 50_000;
/// The choices of this many cells take 32 MB.
const MOST_TRACED_CELLS: usize = 1 << 20;

type Pair<'a> = (&'a Encoded, &'a Encoded);

fn codes<'a>(pairs: &[Pair<'a>]) -> Vec<(&'a [u8], &'a [u8])> {
    pairs.iter().map(|(query, target)| (&query.0[..], &target.0[..])).collect()
}

/// Pairs that are worked on together, by their indices.
enum Task {
    Single(usize),
    Packed(Vec<usize>),
}

impl Aligner {
    pub(crate) fn align_all(&self, pairs: &[Pair<'_>], observer: &dyn Observer) -> Vec<Alignment> {
        let group = |pair: &Pair<'_>| self.group(pair, true);
        let single = |(query, target): Pair<'_>| self.align_codes(&query.0, &target.0, observer);
        self.run(pairs, group, single, |packed, masks| {
            let codes = codes(packed);
            let finish = |(path, (query, target)): (_, (&[u8], &[u8]))| {
                let (cigar, score) = path::spell(&path, query, target, &self.scoring);
                Alignment { score, query: 0..query.len(), target: 0..target.len(), cigar }
            };
            Packed::new(self.level, &self.scoring, &codes)
                .paths(masks)
                .into_iter()
                .zip(codes.iter().copied())
                .map(finish)
                .collect()
        })
    }

    pub(crate) fn score_all(&self, pairs: &[Pair<'_>], observer: &dyn Observer) -> Vec<i64> {
        let group = |pair: &Pair<'_>| self.group(pair, false);
        let single = |(query, target): Pair<'_>| self.score_codes(&query.0, &target.0, observer);
        self.run(pairs, group, single, |packed, _| {
            if self.mode == Mode::Global {
                return Packed::new(self.level, &self.scoring, &codes(packed)).scores();
            }
            let targets: Vec<_> = packed.iter().map(|(_, target)| &target.0[..]).collect();
            let scores = lanes::local::scores(self.level, &self.scoring, &packed[0].0.0, &targets);
            scores
                .into_iter()
                .zip(packed)
                .map(|(score, &pair)| score.unwrap_or_else(|| single(pair)))
                .collect()
        })
    }

    /// What the pairs that can share a vector with this one have in common, if any can.
    fn group(&self, &(query, target): &Pair<'_>, needs_path: bool) -> Option<usize> {
        let (rows, columns, same_query) = (query.len(), target.len(), std::ptr::from_ref(query).addr());
        match self.mode {
            Mode::Global if !fits_bytes(&self.scoring) => None,
            Mode::Global if !self.scoring.is_matrix() => {
                (rows.max(columns) <= LONGEST_BY_EQUALITY).then_some(0)
            }
            Mode::Global => {
                let fits =
                    rows.max(columns) <= LONGEST_EDGE && (!needs_path || rows * columns <= MOST_TRACED_CELLS);
                fits.then_some(same_query)
            }
            Mode::Local if !needs_path && lanes::local::suits(&self.scoring) => {
                (rows <= LONGEST_EDGE && columns <= LONGEST_LOCAL_TARGET).then_some(same_query)
            }
            _ => None,
        }
    }

    /// The result for each pair. Pairs with the same `group` may be `packed`, which gives the same.
    fn run<'a, T: Send>(
        &self,
        pairs: &[Pair<'a>],
        group: impl Fn(&Pair<'a>) -> Option<usize>,
        single: impl Fn(Pair<'a>) -> T + Sync,
        packed: impl Fn(&[Pair<'a>], &mut Masks) -> Vec<T> + Sync,
    ) -> Vec<T> {
        let results =
            self.tasks(pairs, group).into_par_iter().with_max_len(256).map_init(Vec::new, |masks, task| {
                match task {
                    Task::Single(index) => vec![(index, single(pairs[index]))],
                    Task::Packed(indices) => {
                        let results =
                            packed(&indices.iter().map(|&index| pairs[index]).collect::<Vec<_>>(), masks);
                        indices.into_iter().zip(results).collect()
                    }
                }
            });
        let mut ordered: Vec<Option<T>> = pairs.iter().map(|_| None).collect();
        for (index, result) in results.collect::<Vec<_>>().into_iter().flatten() {
            ordered[index] = Some(result);
        }
        ordered.into_iter().flatten().collect()
    }

    /// Packs pairs of like lengths, since a vector takes as long as its longest.
    fn tasks<'a>(&self, pairs: &[Pair<'a>], group: impl Fn(&Pair<'a>) -> Option<usize>) -> Vec<Task> {
        let lanes = simd::vector_bytes(self.level);
        let mut order: Vec<_> =
            pairs.iter().enumerate().map(|(index, pair)| (group(pair), pair.1.len(), index)).collect();
        order.sort_unstable();
        let mut tasks = Vec::new();
        for members in
            order.chunk_by(|left, right| left.0 == right.0).flat_map(|members| members.rchunks(lanes))
        {
            let (group, longest, _) = members[members.len() - 1];
            let is_filled = 4 * members.iter().map(|member| member.1).sum::<usize>() >= lanes * longest;
            let indices = members.iter().map(|member| member.2);
            if group.is_some() && is_filled {
                tasks.push(Task::Packed(indices.collect()));
            } else {
                tasks.extend(indices.map(Task::Single));
            }
        }
        tasks
    }
}
