//! Candidates from an index, where looking the patterns up costs less than reading its text.
//!
//! As for seeds, a query is cut into pieces of which one must have at most one error, and every
//! string that a piece could appear as is looked up.

use std::{collections::BTreeMap, ops::Range};

use rayon::prelude::*;

use super::{
    Algorithm, Searcher, cost, planes,
    query::{Queries, Rules},
};
use crate::{
    alphabet::LetterSet,
    index::{Codes, Error, Index},
    region::Leads,
    simd,
};

/// One look-up, and one candidate with the text around it, in nanoseconds. Both mostly wait for pages.
const LOOK_UP: f64 = 600.0;
const CANDIDATE: f64 = 400.0;
/// Reading one letter of the index as any other input, and the most that the seeds add to it.
const READING: f64 = 0.35;
const SEEDS: f64 = 3.0;

const LONGEST_PIECE: usize = 40;
const MOST_STRINGS: f64 = 64.0;
/// Candidates held in memory, beside a few for each query.
const MOST_CANDIDATES: usize = 4 << 20;

/// Queries whose strings are looked up together.
const BATCH: usize = 128;

struct Piece {
    letters: Range<usize>,
    errors: usize,
}

fn residues(set: LetterSet, rules: Rules) -> LetterSet {
    set & rules.alphabet.residues()
}

/// The most telling part of `within` that stands for few enough strings, and their number.
fn best_part(anchor: &[LetterSet], within: Range<usize>, rules: Rules) -> (Range<usize>, f64) {
    let choices = |place: usize| residues(anchor[place], rules).len() as f64;
    let (mut best, mut start, mut strings) = ((within.start..within.start, 1.0, -1.0), within.start, 1.0);
    for end in within {
        strings *= choices(end);
        while strings > MOST_STRINGS || end - start >= LONGEST_PIECE {
            strings /= choices(start);
            start += 1;
        }
        let rarity = cost::effective_letters(rules.alphabet).powi((end + 1 - start) as i32) / strings;
        if rarity > best.2 {
            best = (start..end + 1, strings, rarity);
        }
    }
    (best.0, best.1)
}

/// The cheapest pieces for an anchor, and their estimated cost.
fn plan(anchor: &[LetterSet], rules: Rules, text_len: f64) -> (Vec<Piece>, f64) {
    let with_pieces = |count: usize| {
        let mut total = 0.0;
        let pieces = planes::split(anchor.len(), rules.errors, count).map(|(within, errors)| {
            let (letters, strings) = best_part(anchor, within, rules);
            let chance = cost::effective_letters(rules.alphabet).powi(-(letters.len() as i32));
            total += strings
                * cost::neighbours(letters.len(), errors, rules)
                * (LOOK_UP + chance * text_len * CANDIDATE);
            Piece { letters, errors }
        });
        (pieces.collect(), total)
    };
    let exact = with_pieces(rules.errors + 1);
    if rules.errors == 0 {
        return exact;
    }
    let inexact = with_pieces(rules.errors / 2 + 1);
    if inexact.1 < exact.1 { inexact } else { exact }
}

/// Visits `spelled` followed by each string within `errors` of `letters`, in the codes of the index.
fn spell(
    mut letters: &[LetterSet],
    errors: usize,
    (rules, codes): (Rules, &Codes),
    spelled: &mut Vec<u8>,
    visit: &mut impl FnMut(&[u8]),
) {
    let before = spelled.len();
    while errors == 0
        && let Some(code) = letters.first().and_then(|&set| residues(set, rules).single())
    {
        spelled.push(codes.of(b'A' + code));
        letters = &letters[1..];
    }
    if let Some((&first, rest)) = letters.split_first() {
        let (any, allowed) = (rules.alphabet.residues(), residues(first, rules));
        let has_indel = rules.indels && errors > 0;
        let ways = [
            (allowed, rest, 0),
            (if errors > 0 { any - allowed } else { LetterSet::EMPTY }, rest, 1),
            // An extra letter before the piece is just a later start.
            (if has_indel && !spelled.is_empty() { any } else { LetterSet::EMPTY }, letters, 1),
        ];
        for (set, rest, made) in ways {
            for code in set.codes() {
                spelled.push(codes.of(b'A' + code));
                spell(rest, errors - made, (rules, codes), spelled, visit);
                spelled.pop();
            }
        }
        if has_indel {
            spell(rest, errors - 1, (rules, codes), spelled, visit);
        }
    } else {
        visit(spelled);
    }
    spelled.truncate(before);
}

/// What the index has for some queries.
#[derive(Default)]
struct Found {
    /// For each string that occurs: its query, its offset in the anchor, and its rows.
    strings: Vec<(u32, usize, Range<usize>)>,
    /// A piece could match an ambiguous letter of the text.
    may_be_unclear: bool,
}

/// Looks up the pieces of queries. It is the working memory of one thread.
struct Finder<'a> {
    queries: &'a Queries,
    index: &'a Index,
    codes: &'a Codes,
    /// Plain anchors of one length are all cut alike.
    plans: BTreeMap<usize, Vec<Piece>>,
}

impl Finder<'_> {
    fn find(&mut self, batch: Range<u32>) -> Result<Found, Error> {
        let (rules, mut found) = (self.queries.rules, Found::default());
        let (mut spelled, mut joined, mut origins) = (Vec::new(), Vec::new(), Vec::new());
        for query in batch {
            let anchor = self.queries.anchor(query);
            let cut = || plan(anchor, rules, self.index.text_len() as f64).0;
            let is_plain = anchor.iter().all(|set| set.single().is_some());
            let pieces =
                if is_plain { self.plans.entry(anchor.len()).or_insert_with(cut) } else { &mut cut() };
            for Piece { letters, errors } in &*pieces {
                let (offset, letters) = (letters.start, &anchor[letters.clone()]);
                found.may_be_unclear |= *errors > 0 || letters.iter().any(|&set| residues(set, rules) != set);
                spell(letters, *errors, (rules, self.codes), &mut spelled, &mut |string| {
                    origins.push((query, offset, joined.len()..joined.len() + string.len()));
                    joined.extend_from_slice(string);
                });
                if origins.len() > 4 * BATCH {
                    flush(self.index, &mut joined, &mut origins, &mut found)?;
                }
            }
        }
        flush(self.index, &mut joined, &mut origins, &mut found)?;
        Ok(found)
    }
}

/// Looks up the strings that `origins` names in `joined`, and empties both.
fn flush(
    index: &Index,
    joined: &mut Vec<u8>,
    origins: &mut Vec<(u32, usize, Range<usize>)>,
    found: &mut Found,
) -> Result<(), Error> {
    let strings: Vec<&[u8]> = origins.iter().map(|(_, _, span)| &joined[span.clone()]).collect();
    index.find_rows(&strings, |string, rows| {
        found.strings.push((origins[string].0, origins[string].1, rows))
    })?;
    joined.clear();
    origins.clear();
    Ok(())
}

/// A cost summed over all anchors, estimated from a few dozen.
fn total(queries: &Queries, cost: impl Fn(&[LetterSet]) -> f64) -> f64 {
    let step = queries.ids().len() / 64 + 1;
    step as f64 * queries.ids().step_by(step).map(|query| cost(queries.anchor(query))).sum::<f64>()
}

impl Searcher {
    /// The places in `index` to verify, or `None` if its text had better be scanned.
    pub(crate) fn look_up(&self, index: &Index) -> Result<Option<Leads>, Error> {
        let queries = &self.queries;
        let on_planes = total(queries, |anchor| planes::plan(anchor, queries.rules, simd::level()).1);
        let per_letter = READING + on_planes.min(SEEDS * (1 + queries.rules.errors) as f64);
        let tables = queries.ids().len() as f64 * 12.0 * cost::SEED_KEY;
        self.look_up_within(index, per_letter * index.text_len() as f64 + tables)
    }

    /// As [`Self::look_up`], for a scan that would take this many nanoseconds.
    pub(crate) fn look_up_within(&self, index: &Index, scan_cost: f64) -> Result<Option<Leads>, Error> {
        let (queries, rules, text_len) = (&self.queries, self.queries.rules, index.text_len() as f64);
        if self.algorithm != Algorithm::Auto
            || index.alphabet() != rules.alphabet
            || total(queries, |anchor| plan(anchor, rules, text_len).1) > scan_cost
        {
            return Ok(None);
        }

        let (codes, end) = (&Codes::new(rules.alphabet), queries.ids().end);
        let found = (queries.ids().into_par_iter().step_by(BATCH))
            .map_init(
                || Finder { queries, index, codes, plans: BTreeMap::new() },
                |finder, first| finder.find(first..end.min(first + BATCH as u32)),
            )
            .collect::<Result<Vec<_>, Error>>()?;
        let may_be_unclear = found.iter().any(|found| found.may_be_unclear);
        let strings = || found.par_iter().flat_map_iter(|found| &found.strings);
        let count = strings().map(|(_, _, rows)| rows.len()).sum::<usize>()
            + if may_be_unclear { index.unclear_runs().len() } else { 0 };
        if count as f64 * CANDIDATE > scan_cost + 4.0 * CANDIDATE * queries.ids().len() as f64
            || count > MOST_CANDIDATES + 16 * queries.ids().len()
        {
            return Ok(None);
        }

        let located = strings().flat_map_iter(|(query, offset, rows)| {
            rows.clone().map(|row| Ok((index.position(row)?.saturating_sub(*offset), *query)))
        });
        let mut located = located.collect::<Result<Vec<_>, Error>>()?;
        located.par_sort_unstable();
        // The tree has no ambiguous letters, so where a piece could hold one, the text is scanned.
        let unclear = index.unclear_runs().take_while(|_| may_be_unclear).collect::<Result<_, _>>()?;
        Ok(Some(Leads {
            located,
            unclear,
            before: queries.farthest_anchor + rules.drift(),
            after: rules.drift() + 1,
        }))
    }
}
