//! One row for each site, where indels give many alignments that end close together.
//!
//! Reading along the strand, each end has a least number of errors e. Its alignment is the gapless
//! one if that has e errors, else the longest with e errors. It is a site unless a better end lies
//! within 2e letters. Better means fewer errors; then gapless; then, of two gapped, further 3'.

use std::ops::Range;

use super::{Diagonals, ends::EndFinder};
use crate::{
    Strand,
    alphabet::LetterSet,
    search::{
        engine::Candidate,
        query::{Queries, Rules},
        text::BOUNDARY,
        verify::{all_match, mismatches},
    },
};

#[derive(Clone, Copy)]
struct End {
    /// The end of the head: the part of the pattern before any exact tail.
    position: usize,
    errors: usize,
    is_gapped: bool,
}

impl End {
    fn beats(self, other: Self) -> bool {
        let rank = |end: Self| (end.errors, end.is_gapped);
        rank(self) < rank(other)
            || rank(self) == rank(other) && self.is_gapped && self.position > other.position
    }
}

#[derive(Default)]
pub(in crate::search) struct SiteFinder {
    /// The query and a piece of the text, both reversed for the reverse strand.
    pattern: Vec<LetterSet>,
    text: Vec<u8>,
    end_finder: EndFinder,
    diagonals: Diagonals,
    ends: Vec<End>,
}

impl SiteFinder {
    /// Reports the span and errors of each site near the sorted candidates of one query.
    pub fn find(
        &mut self,
        queries: &Queries,
        candidates: &[Candidate],
        codes: &[u8],
        mut report: impl FnMut(Range<usize>, usize),
    ) {
        let (rules, query) = (queries.rules, candidates[0].query());
        let is_reverse = queries.get(query).strand == Strand::Reverse;
        orient(&mut self.pattern, queries.letters(query), is_reverse);
        let len = self.pattern.len();
        self.end_finder.set_pattern(&self.pattern[..len - rules.exact_tail]);

        // Candidates are taken together if their text overlaps or their ends could compete.
        for cluster in
            candidates.chunk_by(|left, right| right.position() - left.position() <= len + 4 * rules.errors)
        {
            let mut start = cluster[0].position().saturating_sub(rules.errors);
            let end = cluster[cluster.len() - 1].position() + len + rules.errors;
            for record in codes[start..end].split(|&code| code == BOUNDARY) {
                if record.len() + rules.errors >= len {
                    orient(&mut self.text, record, is_reverse);
                    self.find_in_record(rules, |site, errors| {
                        let site = if is_reverse {
                            record.len() - site.end..record.len() - site.start
                        } else {
                            site
                        };
                        report(start + site.start..start + site.end, errors);
                    });
                }
                start += record.len() + 1;
            }
        }
    }

    fn find_in_record(&mut self, rules: Rules, mut report: impl FnMut(Range<usize>, usize)) {
        let (head, tail) = self.pattern.split_at(self.pattern.len() - rules.exact_tail);
        let (text, ends) = (&self.text, &mut self.ends);
        ends.clear();
        self.end_finder.find_ends(&text[..text.len() - tail.len()], rules.errors, |position, errors| {
            if all_match(tail, &text[position..]) {
                let gapless = position
                    .checked_sub(head.len())
                    .and_then(|start| mismatches(head, &text[start..], errors));
                ends.push(End { position, errors, is_gapped: gapless.is_none() });
            }
        });

        for (index, &end) in ends.iter().enumerate() {
            let is_near = |other: &&End| other.position.abs_diff(end.position) <= 2 * end.errors;
            let mut rivals = ends[index + 1..]
                .iter()
                .take_while(is_near)
                .chain(ends[..index].iter().rev().take_while(is_near));
            if !rules.all_ends && rivals.any(|rival| rival.beats(end)) {
                continue;
            }
            let backwards = |row: usize, column: usize| {
                head[head.len() - 1 - row].contains(text[end.position - 1 - column])
            };
            let len = if end.is_gapped {
                self.diagonals.longest(head.len(), end.position, end.errors, backwards)
            } else {
                Some(head.len())
            };
            let len = len.expect("Myers' algorithm found an alignment with these errors");
            report(end.position - len..end.position + tail.len(), end.errors);
        }
    }
}

fn orient<T: Copy>(buffer: &mut Vec<T>, items: &[T], is_reverse: bool) {
    buffer.clear();
    buffer.extend_from_slice(items);
    if is_reverse {
        buffer.reverse();
    }
}
