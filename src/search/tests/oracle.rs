//! The rules of search, written as plainly as possible: full tables, one record at a time.

use std::collections::BTreeSet;

use super::{Case, reverse_complement};
use crate::{
    Alphabet, Operation, Strand, Strands,
    alphabet::LetterSet,
    search::{Ambiguity, Hit, Pattern},
};

/// A pattern and a text, given as what each letter stands for.
struct Table<'a> {
    case: &'a Case,
    letters: &'a [LetterSet],
    text: &'a [LetterSet],
}

fn meanings(case: &Case, text: &[u8]) -> Vec<LetterSet> {
    text.iter().map(|&letter| case.alphabet.meaning(letter)).collect()
}

fn matches(case: &Case, allowed: LetterSet, meant: LetterSet) -> bool {
    let shared = allowed & meant;
    !shared.is_empty() && (shared == meant || case.ambiguity == Ambiguity::Overlap)
}

impl Table<'_> {
    fn differs(&self, row: usize, column: usize) -> usize {
        usize::from(!matches(self.case, self.letters[row], self.text[column]))
    }

    /// For each pair of prefixes: the least errors, and the first start that has them.
    fn fill(&self, any_start: bool) -> Vec<Vec<(usize, usize)>> {
        let mut table = vec![
            (0..=self.text.len()).map(|end| if any_start { (0, end) } else { (end, 0) }).collect::<Vec<_>>(),
        ];
        for row in 0..self.letters.len() {
            let plus = |(errors, start): (usize, usize), more: usize| (errors + more, start);
            let mut next = vec![(row + 1, 0)];
            for column in 0..self.text.len() {
                let diagonal = plus(table[row][column], self.differs(row, column));
                next.push(diagonal.min(plus(table[row][column + 1], 1)).min(plus(next[column], 1)));
            }
            table.push(next);
        }
        table
    }

    /// The start, end and errors of each row that the rules report.
    fn sites(&self) -> Vec<(usize, usize, usize)> {
        let case = self.case;
        let tail = if case.errors == 0 { 0 } else { case.exact_3prime };
        let head = self.letters.len() - tail;
        let last_row = if case.indels { self.fill(true).swap_remove(head) } else { Vec::new() };
        let mut ends = Vec::new();
        for end in tail..=self.text.len() {
            let gapless = end
                .checked_sub(head + tail)
                .map(|start| ((0..head).map(|row| self.differs(row, start + row)).sum(), start));
            let best = last_row
                .get(end - tail)
                .copied()
                .filter(|best| gapless.is_none_or(|gapless| best.0 < gapless.0));
            if let Some((errors, start)) = best.or(gapless)
                && errors <= case.errors
                && (0..tail).all(|row| self.differs(head + row, end - tail + row) == 0)
            {
                ends.push((start, end, errors, best.is_some()));
            }
        }
        let is_beaten = |&(_, end, errors, is_gapped): &(usize, usize, usize, bool)| {
            ends.iter().any(|&(_, other_end, other_errors, other_is_gapped)| {
                let wins_tie = is_gapped && (!other_is_gapped || other_end > end);
                other_end.abs_diff(end) <= 2 * errors
                    && (other_errors < errors || other_errors == errors && wins_tie)
            })
        };
        let reported = ends.iter().filter(|end| case.all_ends || !case.indels || !is_beaten(end));
        reported.map(|&(start, end, errors, _)| (start, end, errors)).collect()
    }
}

/// Every way to fill the pattern's ranges, or its bound part if it has none.
fn expansions(case: &Case, pattern: &Pattern) -> Vec<Vec<LetterSet>> {
    let unbound = pattern.letters.len().saturating_sub(case.bind.unwrap_or(usize::MAX));
    pattern.stretches.iter().rev().fold(vec![pattern.letters[unbound..].to_vec()], |so_far, stretch| {
        let fill = |letters: &[LetterSet], count| {
            [&letters[..stretch.at], &vec![stretch.set; count], &letters[stretch.at..]].concat()
        };
        so_far.iter().flat_map(|letters| (0..=stretch.most).map(|count| fill(letters, count))).collect()
    })
}

fn flip(letters: &[LetterSet]) -> Vec<LetterSet> {
    letters.iter().rev().map(|set| set.complement()).collect()
}

pub(super) fn find(case: &Case) -> Vec<Hit> {
    let mut hits = BTreeSet::new();
    let strands = if case.alphabet == Alphabet::Dna { case.strands } else { Strands::Forward };
    for (pattern, parsed) in case.patterns().iter().enumerate() {
        let expansions = expansions(case, parsed);
        let is_palindrome = expansions.iter().all(|letters| expansions.contains(&flip(letters)));
        let mut offset = 0;
        for record in case.text.split(|&byte| byte == b'\n') {
            for &strand in strands.each() {
                let text = &meanings(
                    case,
                    &if strand == Strand::Forward { record.to_vec() } else { reverse_complement(record) },
                );
                for (start, end, errors) in
                    expansions.iter().flat_map(|letters| Table { case, letters, text }.sites())
                {
                    let (start, end) = if strand == Strand::Forward {
                        (start, end)
                    } else {
                        (text.len() - end, text.len() - start)
                    };
                    let hit = Hit { start: offset + start, end: offset + end, pattern, strand, errors };
                    let is_asymmetric = case.errors > 0 && case.exact_3prime > 0;
                    let is_merged = is_palindrome && strands == Strands::Both && strand == Strand::Reverse;
                    if !is_merged || is_asymmetric && !hits.contains(&Hit { strand: Strand::Forward, ..hit })
                    {
                        hits.insert(hit);
                    }
                }
            }
            offset += record.len() + 1;
        }
    }
    hits.into_iter().collect()
}

/// The hit's columns, traced back through the whole table with diagonal steps first.
pub(super) fn alignment(case: &Case, hit: &Hit) -> Vec<Operation> {
    let letters = expansions(case, &case.patterns()[hit.pattern]).remove(0);
    let (head, site, tail) =
        (&letters[..letters.len() - case.exact_3prime], &case.text[hit.start..hit.end], case.exact_3prime);
    let (head, site, before) = match hit.strand {
        Strand::Forward => (head.to_vec(), &site[..site.len() - tail], 0),
        Strand::Reverse => (flip(head), &site[tail..], tail),
    };
    let pair = Table { case, letters: &head, text: &meanings(case, site) };
    let (table, mut row, mut column) = (pair.fill(false), head.len(), site.len());
    let mut columns = vec![Operation::Match; tail - before];
    while row + column > 0 {
        let errors = table[row][column].0;
        if row > 0
            && column > 0
            && (!case.indels || table[row - 1][column - 1].0 + pair.differs(row - 1, column - 1) == errors)
        {
            (row, column) = (row - 1, column - 1);
            columns.push(Operation::comparing(pair.differs(row, column) == 0));
        } else if row > 0 && table[row - 1][column].0 + 1 == errors {
            row -= 1;
            columns.push(Operation::Insertion);
        } else {
            column -= 1;
            columns.push(Operation::Deletion);
        }
    }
    columns.extend(vec![Operation::Match; before]);
    columns.into_iter().rev().collect()
}
