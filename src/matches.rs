//! Maximal exact matches: repeats within a set of records, and matches between two sets.
//!
//! All records, and the reverse complements that are wanted, are joined into one [`Text`]. A match is
//! then two positions and a length. Sampled k-mers find long matches fastest, but take quadratic time
//! on repeats; so they get a linear budget, and when that runs out the suffixes are sorted instead.

mod mccreight;
mod pairs;
mod sampled;
#[cfg(test)]
pub(crate) mod tests;
mod text;
mod unique;

use std::convert::Infallible;

use rayon::prelude::*;
pub(crate) use text::{Place, Text};

use crate::{
    Strand, Strands,
    index::{LONG, Sorter, sorting_bytes},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Algorithm {
    Auto,
    /// What `Auto` falls back on.
    SuffixArray,
    McCreight,
}

/// Two places with the same letters, which cannot be extended either way. `strand` is the second's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Match {
    pub first: Place,
    pub second: Place,
    pub strand: Strand,
    pub len: usize,
}

/// A match in the joined text, the earlier position first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Pair {
    first: usize,
    second: usize,
    len: usize,
}

/// A suffix, and what it shares with the one before it in an order that keeps each subtree together.
#[derive(Clone, Copy)]
struct Row {
    position: usize,
    shared: usize,
}

/// The pairs that are wanted: the first position before `first_end`, and the second from `second_start` on.
#[derive(Clone, Copy)]
struct Sides {
    first_end: usize,
    second_start: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Finder<'a, E> {
    pub min_len: usize,
    pub strands: Strands,
    pub algorithm: Algorithm,
    /// Asked before about this many bytes are allocated, and may refuse.
    pub reserve: &'a (dyn Fn(u64) -> Result<(), E> + Sync),
}

impl<E> Finder<'_, E> {
    /// Each maximal pair once, the earlier copy first, sorted by position.
    pub fn repeats(&self, mut text: Text) -> Result<Vec<Match>, E> {
        let first_end = text.end();
        if self.strands != Strands::Forward {
            (self.reserve)(first_end as u64)?;
            text.mirror(0);
        }
        (self.reserve)(text.end() as u64)?;
        text.pad();
        let sides =
            Sides { first_end, second_start: if self.strands == Strands::Reverse { first_end } else { 0 } };
        let mut matches = text.locate(self.pairs(&text, sides, false)?);
        // A match across the strands is found from either end.
        matches.retain(|found| found.first <= found.second);
        matches.par_sort_unstable_by_key(|found| (found.first, found.len, found.second, found.strand));
        Ok(matches)
    }

    /// The matches of the first `references` records to the rest, by the place in those.
    pub fn between(&self, mut text: Text, references: usize, only_unique: bool) -> Result<Vec<Match>, E> {
        let first_end = text.start_of(references);
        if self.strands != Strands::Forward {
            (self.reserve)((text.end() - first_end) as u64)?;
            text.mirror(references);
        }
        (self.reserve)(text.end() as u64)?;
        text.pad();
        let second_start = if self.strands == Strands::Reverse { text.forward_end() } else { first_end };
        let mut matches = text.locate(self.pairs(&text, Sides { first_end, second_start }, only_unique)?);
        if only_unique {
            unique::drop_contained(&mut matches);
        }
        matches.par_sort_unstable_by_key(|found| (found.second, found.len, found.first, found.strand));
        Ok(matches)
    }

    /// The maximal pairs. With `only_unique`, those whose letters are twice on the first side may be missing.
    fn pairs(&self, text: &Text, sides: Sides, only_unique: bool) -> Result<Vec<Pair>, E> {
        let codes = text.codes();
        if self.algorithm == Algorithm::Auto
            && let Some(plan) = sampled::Plan::new(text, sides, self.min_len)
            && (self.reserve)(plan.bytes()).is_ok()
            && let Some(pairs) = plan.find()
        {
            return Ok(pairs);
        }
        let rows = if self.algorithm == Algorithm::McCreight {
            (self.reserve)(mccreight::bytes(codes.len()))?;
            mccreight::deep_rows(codes, self.min_len)
        } else {
            (self.reserve)(sorting_bytes(codes.len()))?;
            sorted_deep_rows(text, self.min_len)
        };
        let clusters =
            rows.par_chunk_by(|_, row| row.shared >= self.min_len).filter(|cluster| cluster.len() > 1);
        let find = if only_unique { unique::candidates } else { pairs::maximal };
        Ok(clusters.flat_map_iter(|cluster| find(cluster, codes, sides)).collect())
    }
}

/// The rows that share `min_len` with a neighbour, and maybe others.
fn sorted_deep_rows(text: &Text, min_len: usize) -> Vec<Row> {
    let (least, mut rows) = (min_len.min(LONG.into()), Vec::new());
    let Ok(long) = Sorter::new(text.codes(), text.residues()).sort(
        |piece| {
            // The last row of a piece is kept, since what the next one shares is not known here.
            let next_shares = piece.iter().skip(1).map(|(_, shared)| shared).chain([LONG]);
            let deep = piece
                .iter()
                .zip(next_shares)
                .filter(|&((_, shared), next)| usize::from(shared.max(next)) >= least);
            deep.map(|((position, shared), _)| Row { position, shared: shared.into() }).collect::<Vec<_>>()
        },
        |deep| {
            rows.extend(deep);
            Ok::<_, Infallible>(())
        },
    );
    rows.par_iter_mut()
        .filter(|row| row.shared == LONG.into())
        .for_each(|row| row.shared = long.get(row.position));
    rows
}
