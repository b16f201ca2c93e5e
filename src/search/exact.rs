//! The classic exact matchers, and how a pattern with classes is put to them.

mod aho_corasick;
mod automaton;
mod boyer_moore;
mod columns;
mod kmp;
mod naive;
mod quick_search;
mod rabin_karp;
mod reverse_factor;
mod shift_or;

use std::ops::Range;

use super::{
    Algorithm,
    engine::{Buffers, Candidates, Engine},
    query::Queries,
    text::Text,
};
use crate::alphabet::LetterSet;

/// Finds one pattern.
trait Matcher: Send + Sync + 'static {
    /// Reports the start of each occurrence in `text`.
    fn find(&self, text: &[u8], report: impl FnMut(usize));
}

/// Finds many patterns in one pass.
trait SetMatcher: Send + Sync + 'static {
    /// Reports the pattern's index and the start of each occurrence in `text`.
    fn find(&self, text: &[u8], report: impl FnMut(usize, usize));
}

impl<M: Matcher> SetMatcher for Vec<M> {
    fn find(&self, text: &[u8], mut report: impl FnMut(usize, usize)) {
        for (index, matcher) in self.iter().enumerate() {
            matcher.find(text, |start| report(index, start));
        }
    }
}

/// The part of a query's anchor that a matcher looks for.
struct Probe {
    offset: usize,
    is_whole: bool,
}

/// A matcher with one pattern for each query.
struct Exact<M> {
    matcher: M,
    probes: Vec<Probe>,
}

impl<M: SetMatcher> Engine for Exact<M> {
    fn find(&self, text: &Text, span: Range<usize>, _: &mut Buffers, out: &mut Candidates) {
        self.matcher.find(&text.codes()[span.clone()], |query, start| {
            let probe = &self.probes[query];
            out.push(query as u32, span.start + start, probe.offset, probe.is_whole);
        });
    }
}

/// The engine for a classic algorithm, or the query that it cannot take.
pub(super) fn engine(algorithm: Algorithm, queries: &Queries) -> Result<Box<dyn Engine>, u32> {
    let part_of = |anchor: &[LetterSet]| match algorithm {
        Algorithm::Naive => Some(0..anchor.len()),
        Algorithm::ShiftOr => Some(0..anchor.len().min(shift_or::LONGEST)),
        _ => longest_literal(anchor),
    };
    let (mut probes, mut parts) = (Vec::new(), Vec::new());
    for query in queries.ids() {
        let anchor = queries.anchor(query);
        let part = part_of(anchor).ok_or(query)?;
        probes.push(Probe { offset: part.start, is_whole: part.len() == anchor.len() });
        parts.push(&anchor[part]);
    }

    fn boxed(matcher: impl SetMatcher, probes: Vec<Probe>) -> Box<dyn Engine> {
        Box::new(Exact { matcher, probes })
    }
    fn each<P, M>(patterns: impl Iterator<Item = P>, new: impl Fn(P) -> M) -> Vec<M> {
        patterns.map(new).collect()
    }
    let classes = parts.iter().copied();
    let literals = parts.iter().map(|part| part.iter().filter_map(|set| set.single()).collect::<Vec<u8>>());
    Ok(match algorithm {
        Algorithm::AhoCorasick => {
            boxed(aho_corasick::AhoCorasick::new(&literals.collect::<Vec<_>>()), probes)
        }
        Algorithm::RabinKarp => boxed(rabin_karp::RabinKarp::new(literals.collect()), probes),
        Algorithm::BoyerMoore => boxed(each(literals, boyer_moore::BoyerMoore::new), probes),
        Algorithm::QuickSearch => boxed(each(literals, quick_search::QuickSearch::new), probes),
        Algorithm::ReverseFactor => {
            boxed(each(literals, |literal| reverse_factor::ReverseFactor::new(&literal)), probes)
        }
        Algorithm::Kmp => boxed(each(literals, kmp::Kmp::new), probes),
        Algorithm::Automaton => boxed(each(literals, |literal| automaton::Automaton::new(&literal)), probes),
        Algorithm::ShiftOr => boxed(each(classes, shift_or::ShiftOr::new), probes),
        Algorithm::Naive => boxed(each(classes, naive::Naive::new), probes),
        Algorithm::Auto | Algorithm::WuManber => unreachable!("{algorithm:?} runs on bit-planes and seeds"),
    })
}

/// The longest run of letters that each match one text letter only.
fn longest_literal(anchor: &[LetterSet]) -> Option<Range<usize>> {
    let runs = anchor.split(|set| set.single().is_none()).scan(0, |start, run| {
        let range = *start..*start + run.len();
        *start = range.end + 1;
        Some(range)
    });
    runs.max_by_key(Range::len).filter(|run| !run.is_empty())
}
