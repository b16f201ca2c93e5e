//! Maximal unique matches, without listing all maximal ones.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::{Match, Pair, Place, Row, Sides};
use crate::index::TERMINATOR;

/// What a row shares with the nearest reference row on one side, and with the next nearest.
#[derive(Clone, Copy, Default)]
struct Nearest {
    position: usize,
    shared: [usize; 2],
}

/// Each query suffix's longest match, if it is maximal and occurs once in the reference.
pub(super) fn candidates(rows: &[Row], codes: &[u8], sides: Sides) -> Vec<Pair> {
    // Gives the state at `row`, which shares `shared` with the row before, and moves on past it.
    let step = |state: &mut Nearest, row: &Row, shared: usize| {
        state.shared = state.shared.map(|so_far| so_far.min(shared));
        let here = *state;
        if row.position < sides.first_end {
            *state = Nearest { position: row.position, shared: [usize::MAX, here.shared[0]] };
        }
        here
    };
    let above: Vec<Nearest> =
        rows.iter().scan(Nearest::default(), |state, row| Some(step(state, row, row.shared))).collect();
    let (mut state, mut pairs) = (Nearest::default(), Vec::new());
    for (index, row) in rows.iter().enumerate().rev() {
        let (above, below) =
            (above[index], step(&mut state, row, rows.get(index + 1).map_or(0, |next| next.shared)));
        let (best, other) = if above.shared[0] > below.shared[0] { (above, below) } else { (below, above) };
        if row.position >= sides.second_start && best.shared[0] > best.shared[1].max(other.shared[0]) {
            let before = codes[row.position - 1];
            if before == TERMINATOR || before != codes[best.position - 1] {
                pairs.push(Pair { first: best.position, second: row.position, len: best.shared[0] });
            }
        }
    }
    pairs
}

/// Drops each match that another on the same strand of the same query contains, in the reference or
/// in the query. Its letters then occur twice in the other one; and if they do, there is such a match.
pub(super) fn drop_contained(matches: &mut Vec<Match>) {
    let mut marked: Vec<(Match, bool)> = matches.drain(..).map(|found| (found, false)).collect();
    let places: [fn(&Match) -> Place; 2] = [|found| found.first, |found| found.second];
    for place in places {
        let group = |found: &Match| (found.second.record, found.strand, place(found).record);
        let span = |found: &Match| (place(found).start, Reverse(found.len));
        marked.par_sort_unstable_by_key(|(found, _)| (group(found), span(found)));
        for members in marked.chunk_by_mut(|left, right| group(&left.0) == group(&right.0)) {
            let mut reach = 0;
            for equal in members.chunk_by_mut(|left, right| span(&left.0) == span(&right.0)) {
                let end = place(&equal[0].0).start + equal[0].0.len;
                if equal.len() > 1 || end <= reach {
                    equal.iter_mut().for_each(|(_, is_contained)| *is_contained = true);
                }
                reach = reach.max(end);
            }
        }
    }
    matches.extend(marked.into_iter().filter(|(_, is_contained)| !is_contained).map(|(found, _)| found));
}
