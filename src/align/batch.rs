//! Many pairs on the rayon pool: short ones packed into the lanes of vectors, the rest one by one.

use rayon::prelude::*;

use super::{Aligner, Alignment, Encoded, Mode, Observer, lanes, path};
use crate::simd;

/// The choices of a vector of pairs this long still fit the second-level cache.
const LONGEST_GLOBAL: usize = 256;
/// Likewise a column of the query for local scores.
const LONGEST_LOCAL_QUERY: usize = 8_000;
const LONGEST_LOCAL_TARGET: usize = 50_000;

type Pair<'a> = (&'a Encoded, &'a Encoded);

/// Pairs that are worked on together, by their indices.
enum Task {
    Single(usize),
    Packed(Vec<usize>),
}

impl Aligner {
    pub(crate) fn align_all(&self, pairs: &[Pair<'_>], observer: &dyn Observer) -> Vec<Alignment> {
        let can_pack = self.mode == Mode::Global && lanes::suits_global_paths(&self.scoring);
        let group = |&(query, target): &Pair<'_>| {
            (can_pack && query.len().max(target.len()) <= LONGEST_GLOBAL).then_some(0)
        };
        let single = |(query, target): Pair<'_>| self.align_codes(&query.0, &target.0, observer);
        self.run(pairs, group, single, |packed, masks| {
            let codes: Vec<_> = packed.iter().map(|(query, target)| (&query.0[..], &target.0[..])).collect();
            let finish = |(path, (query, target)): (_, (&[u8], &[u8]))| {
                let (cigar, score) = path::spell(&path, query, target, &self.scoring);
                Alignment { score, query: 0..query.len(), target: 0..target.len(), cigar }
            };
            lanes::global_paths(self.level, &self.scoring, &codes, masks)
                .into_iter()
                .zip(codes)
                .map(finish)
                .collect()
        })
    }

    pub(crate) fn score_all(&self, pairs: &[Pair<'_>], observer: &dyn Observer) -> Vec<i64> {
        let is_short = |(query, target): &Pair<'_>| query.len().max(target.len()) <= LONGEST_GLOBAL;
        if self.mode == Mode::Global && lanes::suits_global_paths(&self.scoring) && pairs.iter().all(is_short)
        {
            return self.align_all(pairs, observer).iter().map(|alignment| alignment.score).collect();
        }
        let can_pack = self.mode == Mode::Local && lanes::suits_local_scores(&self.scoring);
        let group = |&(query, target): &Pair<'_>| {
            let fits = query.len() <= LONGEST_LOCAL_QUERY && target.len() <= LONGEST_LOCAL_TARGET;
            (can_pack && fits).then_some(std::ptr::from_ref(query).addr())
        };
        let single = |(query, target): Pair<'_>| self.score_codes(&query.0, &target.0, observer);
        self.run(pairs, group, single, |packed, _| {
            let targets: Vec<_> = packed.iter().map(|(_, target)| &target.0[..]).collect();
            let scores = lanes::local_scores(self.level, &self.scoring, &packed[0].0.0, &targets);
            scores
                .into_iter()
                .zip(packed)
                .map(|(score, &pair)| score.unwrap_or_else(|| single(pair)))
                .collect()
        })
    }

    /// The result for each pair. Pairs with the same `group` may be `packed`, which gives the same.
    fn run<'a, T: Send>(
        &self,
        pairs: &[Pair<'a>],
        group: impl Fn(&Pair<'a>) -> Option<usize>,
        single: impl Fn(Pair<'a>) -> T + Sync,
        packed: impl Fn(&[Pair<'a>], &mut Vec<[u64; 4]>) -> Vec<T> + Sync,
    ) -> Vec<T> {
        let results =
            self.tasks(pairs, group).into_par_iter().with_max_len(64).map_init(Vec::new, |masks, task| {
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
