//! A lossless seed filter: one pass over the text serves any number of patterns.
//!
//! Each query is cut into pieces such that any hit leaves one piece with at most two errors. Every
//! string of q letters that such a piece could appear as is a *key* in a table, and each position of
//! the text is looked up there. Exact pieces longer than q store several shifted keys, so that only
//! every few positions need looking up.

mod filter;
mod keys;
mod packing;
mod plan;
mod scheme;
mod screen;
mod table;

use std::ops::Range;

use fearless_simd::Level;

use super::{
    Ambiguity,
    engine::{Buffers, Candidates, Engine},
    planes::Planes,
    query::Queries,
    text::{OTHER, Text},
};
use crate::alphabet::LetterSet;
use packing::Packing;
pub(super) use plan::Plan;
use screen::{Proposal, Screen};
use table::Table;

/// Proposals that are screened together.
const SIFTED: usize = 512;
// Whole groups of words are packed, at up to sixteen letters each, and two vectors of words more.
const _: () = assert!(16 * (filter::GROUP + 2 * 16) <= Text::OVERRUN);

pub(super) struct Seeds {
    level: Level,
    packing: Packing,
    tables: Vec<Table>,
    screen: Option<Screen>,
    near_ambiguity: Option<NearAmbiguity>,
}

/// The working memory of one thread.
#[derive(Default)]
pub(super) struct Scratch {
    packed: Vec<u32>,
    table: table::Scratch,
    proposals: Vec<Proposal>,
}

/// A key has room for one residue at each place. That loses nothing while an ambiguous text letter
/// matches only if all its residues do; when one is enough, bit-planes search around such letters.
struct NearAmbiguity {
    planes: Planes,
    residues: LetterSet,
    reach: usize,
}

impl Seeds {
    pub fn new(queries: &Queries, plan: &Plan, level: Level) -> Self {
        let rules = queries.rules;
        let packing = Packing::new(rules.alphabet);
        let near_ambiguity = (rules.ambiguity == Ambiguity::Overlap).then(|| NearAmbiguity {
            planes: Planes::new(queries, &plan.seeded().collect::<Vec<_>>(), level),
            residues: rules.alphabet.residues(),
            reach: queries.longest + rules.drift(),
        });
        let screen = Screen::suits(rules).then(|| Screen::new(queries, &packing, level));
        Self { level, screen, tables: plan.tables(queries, &packing), packing, near_ambiguity }
    }
}

impl Engine for Seeds {
    #[cfg(test)]
    fn is_seeded(&self) -> bool {
        true
    }

    fn find(&self, text: &Text, span: Range<usize>, buffers: &mut Buffers, out: &mut Candidates) {
        let Scratch { packed, table: scratch, proposals } = &mut buffers.seeds;
        let per_word = self.packing.longest_key();
        let words = span.len().div_ceil(per_word).next_multiple_of(filter::GROUP);
        self.packing.pack(self.level, &text.codes()[span.start..], words * per_word, packed);
        let mut pass_on = |proposals: &mut Vec<Proposal>| {
            let keep = |Proposal { query, start }| {
                out.push(query, span.start.wrapping_add_signed(start as isize), 0, false)
            };
            match &self.screen {
                Some(screen) => screen.sift(packed, proposals, keep),
                None => proposals.iter().copied().for_each(keep),
            }
            proposals.clear();
            !out.is_full()
        };
        for table in &self.tables {
            for first in (0..words).step_by(filter::BATCH) {
                let batch = (first * per_word, &packed[first..=words.min(first + filter::BATCH)]);
                let propose = |proposal| {
                    proposals.push(proposal);
                    proposals.len() < SIFTED || pass_on(proposals)
                };
                if !table.look_up(self.level, batch, scratch, propose) {
                    return;
                }
            }
        }
        pass_on(proposals);
        if let Some(near) = &self.near_ambiguity {
            near.find(text, span, buffers, out);
        }
    }
}

impl Engine for NearAmbiguity {
    fn find(&self, text: &Text, span: Range<usize>, buffers: &mut Buffers, out: &mut Candidates) {
        /// Bit-planes take this many positions at once anyway.
        const WORTH_SKIPPING: usize = 512;
        let codes = text.codes();
        let is_ambiguous =
            |&position: &usize| codes[position] < OTHER && !self.residues.contains(codes[position]);
        let mut ambiguous = span.clone().filter(is_ambiguous).peekable();
        while let Some(first) = ambiguous.next() {
            let mut last = first;
            while let Some(next) = ambiguous.next_if(|&next| next - last <= 2 * self.reach + WORTH_SKIPPING) {
                last = next;
            }
            let around = first.saturating_sub(self.reach).max(span.start)..(last + self.reach).min(span.end);
            self.planes.find(text, around, buffers, out);
        }
    }
}
