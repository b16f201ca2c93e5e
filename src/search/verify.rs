//! From candidates to hits.

mod ranges;

use std::ops::Range;

use super::{approximate::SiteFinder, engine::Candidate, query::Queries, text::BOUNDARY};
use crate::alphabet::LetterSet;

/// Whether `codes`, which is at least as long, begins with `letters`.
#[inline]
pub(super) fn all_match(letters: &[LetterSet], codes: &[u8]) -> bool {
    letters.iter().zip(codes).all(|(set, &code)| set.contains(code))
}

/// The mismatches between `letters` and the start of `codes`, unless they exceed `limit`.
#[inline]
pub(super) fn mismatches(letters: &[LetterSet], codes: &[u8], limit: usize) -> Option<usize> {
    // Testing the limit only now and then spares the branch that no processor can predict.
    letters.chunks(16).zip(codes.chunks(16)).try_fold(0, |before, (letters, codes)| {
        let count = before + letters.iter().zip(codes).filter(|&(set, &code)| !set.contains(code)).count();
        (count <= limit).then_some(count)
    })
}

#[derive(Default)]
pub(super) struct Verifier {
    sites: SiteFinder,
    ranges: ranges::Extender,
}

impl Verifier {
    /// Reports the span and errors of the hits among candidates of one query: all that
    /// start in `starts`, and maybe others. It may stop once `report` returns false.
    /// With indels or ranges, the candidates must be all of the query's, in order.
    pub fn verify(
        &mut self,
        queries: &Queries,
        candidates: &[Candidate],
        codes: &[u8],
        starts: Range<usize>,
        mut report: impl FnMut(Range<usize>, usize) -> bool,
    ) {
        let (rules, query) = (queries.rules, candidates[0].query());
        if rules.indels {
            return self.sites.find(queries, candidates, codes, |span, errors| _ = report(span, errors));
        }
        let anchor = queries.anchor(query);
        if rules.errors == 0 {
            let is_match = |candidate: &&Candidate| {
                candidate.is_certain() || all_match(anchor, &codes[candidate.position()..])
            };
            let mut anchors = candidates.iter().filter(is_match).map(|candidate| candidate.position());
            if queries.stretches(query).is_empty() {
                anchors.all(|start| report(start..start + anchor.len(), 0));
            } else {
                self.ranges.extend(queries, query, anchors, codes, starts, |span| report(span, 0));
            }
            return;
        }
        let (_, tail) = queries.head_and_tail(query);
        for start in candidates.iter().map(|candidate| candidate.position()) {
            let site = &codes[start..start + anchor.len()];
            if let Some(errors) = mismatches(anchor, site, rules.errors)
                && all_match(&anchor[tail.clone()], &site[tail.clone()])
                && !site.contains(&BOUNDARY)
            {
                report(start..start + site.len(), errors);
            }
        }
    }
}
