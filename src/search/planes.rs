//! Search on bit-planes: hundreds of text positions at once, for any length and any classes.
//!
//! A *plane* has one bit for each position of the text, set where a class of letters matches. An
//! exact match is then an AND of shifted planes, and Wu and Manber's rows for k errors ("Fast text
//! searching allowing errors", 1992) carry over with their bits along the text instead of along the
//! pattern. A block of positions is left as soon as none of them can match, so the cost is about
//! (k + 1) · (log n + k) operations per vector of n positions, whatever the pattern's length.
//!
//! A query with many errors is cut into pieces, of which one must have few.

mod kernel;

use std::{collections::HashMap, ops::Range};

use fearless_simd::{Level, dispatch};

use super::{
    cost,
    engine::{Buffers, Candidates, Engine},
    query::{Queries, Rules},
    text::{CODES, Text},
};
use crate::{alphabet::LetterSet, memory, simd};
use kernel::{EIGHTHS, Lengths, Scan, WIDEST};

/// The most errors in one piece: its rows have to fit in registers.
const MOST_PIECE_ERRORS: usize = 7;
const _: () = assert!(MOST_PIECE_ERRORS <= Text::UNDERRUN && (EIGHTHS + 3) * WIDEST <= Text::OVERRUN);

/// One letter of a piece: its plane, and its offset in the piece.
#[derive(Clone, Copy)]
struct Step {
    plane: u32,
    offset: u32,
}

/// The working memory of one thread.
#[derive(Default)]
pub(super) struct Scratch {
    planes: Vec<u8>,
    letters: Vec<usize>,
    found: Vec<kernel::Found>,
}

/// A piece of a query's anchor, with the errors it may have.
struct Probe {
    query: u32,
    offset: usize,
    errors: usize,
    is_certain: bool,
    steps: Range<usize>,
}

pub(super) struct Planes {
    level: Level,
    indels: bool,
    /// For each eight planes, the planes that each letter code is in.
    memberships: Vec<[u8; CODES]>,
    plane_count: usize,
    longest_piece: usize,
    probes: Vec<Probe>,
    steps: Vec<Step>,
}

/// The cheapest number of pieces for an anchor, and its cost for each position of the text.
pub(super) fn plan(anchor: &[LetterSet], rules: Rules, level: Level) -> (usize, f64) {
    let information = cost::information(anchor, rules.alphabet);
    let cost_with = |pieces: usize| {
        let each = split(anchor.len(), rules.errors, pieces).map(|(piece, errors)| {
            let information = information * piece.len() as f64 / anchor.len() as f64;
            let chance = (cost::neighbours(piece.len(), errors, rules) * (-information).exp()).min(1.0);
            cost::plane_scan(piece.len(), information, errors, rules, simd::vector_bytes(level))
                + chance * cost::candidate(anchor.len(), rules)
        });
        (pieces, each.sum::<f64>())
    };
    let options = (0..=MOST_PIECE_ERRORS.min(rules.errors))
        .map(|errors| cost_with((rules.errors + 1).div_ceil(errors + 1)));
    options.fold((1, f64::INFINITY), |best, option| if option.1 < best.1 { option } else { best })
}

/// Pieces and their errors. These plus one each add up to `errors + 1`, so an alignment cannot
/// exceed them in every piece.
pub(super) fn split(len: usize, errors: usize, pieces: usize) -> impl Iterator<Item = (Range<usize>, usize)> {
    let share = move |piece: usize| (errors + 1) * piece / pieces;
    let cut = move |piece: usize| len * share(piece) / (errors + 1);
    (0..pieces).map(move |piece| (cut(piece)..cut(piece + 1), share(piece + 1) - share(piece) - 1))
}

impl Planes {
    pub fn new(queries: &Queries, members: &[u32], level: Level) -> Self {
        let rules = queries.rules;

        let mut planes = HashMap::new();
        let (mut probes, mut steps) = (Vec::new(), Vec::new());
        for &query in members {
            let anchor = queries.anchor(query);
            for (piece, errors) in split(anchor.len(), rules.errors, plan(anchor, rules, level).0) {
                let mut letters: Vec<_> = anchor[piece.clone()].iter().copied().enumerate().collect();
                // Without indels the order is free, and the rarest letters end the scan soonest.
                if !rules.indels || errors == 0 {
                    letters.sort_by_key(|&(_, set)| set.len());
                }
                let first = steps.len();
                steps.extend(letters.into_iter().map(|(offset, set)| {
                    let unused = planes.len() as u32;
                    let plane = *planes.entry(set).or_insert(unused);
                    Step { plane, offset: offset as u32 }
                }));
                let is_certain = rules.errors == 0;
                probes.push(Probe {
                    query,
                    offset: piece.start,
                    errors,
                    is_certain,
                    steps: first..steps.len(),
                });
            }
        }

        let mut memberships = vec![[0; CODES]; planes.len().div_ceil(8)];
        for (set, &plane) in &planes {
            set.codes()
                .for_each(|code| memberships[plane as usize / 8][usize::from(code)] |= 1 << (plane % 8));
        }
        let longest_piece = probes.iter().map(|probe| probe.steps.len()).max().unwrap_or(0);
        Self {
            level,
            indels: rules.indels,
            memberships,
            plane_count: planes.len().next_multiple_of(kernel::GROUP),
            longest_piece,
            probes,
            steps,
        }
    }
}

impl Engine for Planes {
    fn find(&self, text: &Text, span: Range<usize>, buffers: &mut Buffers, out: &mut Candidates) {
        // An alignment that lacks its first letters starts on a diagonal before the span.
        let first = span.start - MOST_PIECE_ERRORS;
        let eighth_len = (span.end - first).div_ceil(EIGHTHS).next_multiple_of(WIDEST);
        let lengths = Lengths {
            eighth_len,
            plane_len: eighth_len + self.longest_piece.next_multiple_of(WIDEST) + WIDEST,
        };
        let Scratch { planes, letters, found } = &mut buffers.planes;
        let planes = memory::aligned(planes, self.plane_count * lengths.plane_len);
        let codes = &text.codes()[first..];
        dispatch!(self.level, simd => kernel::build(simd, &self.memberships, codes, lengths, planes));

        for probe in &self.probes {
            if out.is_full() {
                return;
            }
            let start = |step: &Step| step.plane as usize * lengths.plane_len + step.offset as usize;
            letters.clear();
            letters.extend(self.steps[probe.steps.clone()].iter().map(start));
            Scan { planes, eighth_len, letters, errors: probe.errors, indels: self.indels }.run(
                self.level,
                found,
                |position| out.push(probe.query, first + position, probe.offset, probe.is_certain),
            );
        }
    }
}
