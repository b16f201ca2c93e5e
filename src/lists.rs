//! Lists of patterns and primer pairs: FASTA, one sequence a line, or a table.

mod cells;
mod columns;
mod pairing;
mod rows;
mod sample;
#[cfg(test)]
mod tests;

use std::path::Path;

use crate::{
    Alphabet,
    input::{self, Fault, Problem},
    limits,
    pcr::Panel,
    search::{self, Pattern},
};
use columns::Columns;

/// What a list holds.
pub(crate) struct List<T> {
    pub content: T,
    /// Lines that were taken for titles, though nothing marked them as such.
    pub skipped_lines: Vec<u64>,
}

/// A named row of a list: one sequence, or the two of a pair.
struct Entry {
    line: u64,
    /// Empty if it has none.
    name: String,
    sequences: Vec<String>,
}

/// What a row may hold. A pair is always allowed under the headings forward and reverse.
#[derive(Clone, Copy)]
struct Expectation {
    alphabet: Alphabet,
    allows_pairs: bool,
}

pub(crate) fn read_patterns(path: &Path, alphabet: Alphabet) -> Result<List<Vec<Pattern>>, input::Error> {
    parse_patterns(&input::read_text(path)?, alphabet).map_err(|fault| input::Error::new(path, fault))
}

/// Adds a file's primers and pairs to `panel`. Unless `allow_single`, each primer needs a mate.
pub(crate) fn read_pairs(
    path: &Path,
    allow_single: bool,
    panel: &mut Panel,
) -> Result<List<()>, input::Error> {
    parse_pairs(&input::read_text(path)?, allow_single, panel).map_err(|fault| input::Error::new(path, fault))
}

fn parse_patterns(text: &str, alphabet: Alphabet) -> Result<List<Vec<Pattern>>, Fault> {
    let mut content = Vec::new();
    let skipped_lines = for_each_entry(text, Expectation { alphabet, allows_pairs: false }, |entry| {
        if entry.sequences.len() == 1 {
            content.push(entry.named_pattern(alphabet)?);
            return Ok(());
        }
        for (index, side) in ["F", "R"].into_iter().enumerate() {
            let primer = entry.pattern(index, alphabet)?;
            content.push(if entry.name.is_empty() {
                primer
            } else {
                primer.named(&format!("{}_{side}", entry.name))
            });
        }
        Ok(())
    })?;
    Ok(List { content, skipped_lines })
}

fn parse_pairs(text: &str, allow_single: bool, panel: &mut Panel) -> Result<List<()>, Fault> {
    let alphabet = Alphabet::Dna;
    let mut singles = Vec::new();
    let skipped_lines = for_each_entry(text, Expectation { alphabet, allows_pairs: true }, |entry| {
        if entry.sequences.len() == 1 {
            singles.push((entry.line, entry.named_pattern(alphabet)?));
        } else {
            let name = Some(entry.name.as_str()).filter(|name| !name.is_empty());
            panel.add_pair(name, vec![entry.pattern(0, alphabet)?], vec![entry.pattern(1, alphabet)?]);
        }
        Ok(())
    })?;
    pairing::pair_by_name(singles, allow_single, panel)?;
    Ok(List { content: (), skipped_lines })
}

fn fault(line: Option<u64>, message: impl ToString) -> Fault {
    Fault { line, problem: Problem::Content(message.to_string()) }
}

impl Entry {
    fn pattern(&self, index: usize, alphabet: Alphabet) -> Result<Pattern, Fault> {
        let text = &self.sequences[index];
        Pattern::parse(text, alphabet).map_err(|error| {
            let is_culprit = |character: char| {
                error.letter().is_some_and(|letter| letter.eq_ignore_ascii_case(&character))
            };
            let lines_before = text[..text.find(is_culprit).unwrap_or(0)].matches('\n').count();
            let error = if self.name.is_empty() { error } else { error.about(&self.name) };
            fault(Some(self.line + lines_before as u64), error)
        })
    }

    fn named_pattern(&self, alphabet: Alphabet) -> Result<Pattern, Fault> {
        let pattern = self.pattern(0, alphabet)?;
        Ok(if self.name.is_empty() { pattern } else { pattern.named(&self.name) })
    }
}

/// Visits the entries of a list, and returns the lines skipped as titles.
fn for_each_entry(
    text: &str,
    expected: Expectation,
    mut visit: impl FnMut(Entry) -> Result<(), Fault>,
) -> Result<Vec<u64>, Fault> {
    let meaningful =
        || text.lines().map(trim).filter(|line| !line.is_empty() && !line.starts_with(['#', ';']));
    let is_fasta = meaningful().next().is_some_and(|line| line.starts_with('>'));
    if meaningful().filter(|line| !is_fasta || line.starts_with('>')).count()
        > limits::PATTERN_COUNT + sample::SAMPLE
    {
        return Err(fault(None, search::Problem::TooMany));
    }
    let walk = |visit: &mut dyn FnMut(Entry) -> Result<(), Fault>| {
        if is_fasta {
            walk_fasta(text, visit).map(|()| Vec::new())
        } else {
            Columns::find(text, expected)?.walk(text, visit)
        }
    };
    // A few bytes of repeats can stand for gigabytes, so they are measured before any is kept.
    if text.contains('{') || text.len() > limits::PATTERN_LETTERS {
        let mut letters = 0;
        walk(&mut |entry| {
            for index in 0..entry.sequences.len() {
                letters += entry.pattern(index, expected.alphabet)?.longest();
            }
            if letters > limits::PATTERN_LETTERS {
                Err(fault(None, search::Problem::TooManyLetters))
            } else {
                Ok(())
            }
        })?;
    }
    walk(&mut visit)
}

/// Trims white space, and the byte-order marks that joining files leaves behind.
fn trim(text: &str) -> &str {
    text.trim_matches(|character: char| character.is_whitespace() || character == '\u{feff}')
}

fn walk_fasta(text: &str, visit: &mut dyn FnMut(Entry) -> Result<(), Fault>) -> Result<(), Fault> {
    let mut current: Option<Entry> = None;
    for (line, content) in (1..).zip(text.lines().map(trim)) {
        if let Some(header) = content.strip_prefix('>') {
            let name = header.split_whitespace().next().unwrap_or_default().to_owned();
            current
                .replace(Entry { line, name, sequences: vec![String::new()] })
                .map_or(Ok(()), &mut *visit)?;
        } else if let Some(Entry { sequences, .. }) = &mut current {
            // Line feeds are kept so that a bad letter can be traced to its line.
            sequences[0].push('\n');
            if !content.starts_with(['#', ';']) {
                sequences[0].push_str(content);
            }
        }
    }
    current.map_or(Ok(()), visit)
}
