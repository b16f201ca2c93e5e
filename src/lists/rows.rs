//! Splitting a table's text into rows and cells.

use super::{
    Expectation,
    cells::{Likeness, is_mixed_case, likeness},
    trim,
};
use crate::{
    Alphabet,
    search::{PRIMES, Pattern},
};

/// Stands for the comma of `N{15,19}` while a line is split. No list holds it: they are text.
const MASKED_COMMA: char = '\0';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Delimiter {
    Byte(u8),
    /// This also reads a single column.
    Spaces,
}

pub(super) struct Row {
    pub line: u64,
    pub cells: Vec<String>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }
}

/// The rows that hold anything, comments aside.
pub(super) fn rows(text: &str, delimiter: Delimiter, expected: Expectation) -> impl Iterator<Item = Row> {
    let is_comment = move |line: &str| {
        let line = trim(line).trim_start_matches('"');
        line.starts_with('#') && !is_numbering_heading(line)
            || line.starts_with(';') && delimiter != Delimiter::Byte(b';')
    };
    let mut lines = (1..).zip(text.lines());
    let all = std::iter::from_fn(move || {
        let (line, content) = lines.find(|(_, content)| !is_comment(content))?;
        let cells = match delimiter {
            Delimiter::Spaces => split_at_spaces(content, expected),
            Delimiter::Byte(byte) => {
                split_record(&with_continuation(content, byte, &mut lines, expected), byte)
            }
        };
        Some(Row { line, cells })
    });
    all.filter(|row| row.cells.iter().any(|cell| !cell.is_empty()))
}

/// A heading row may begin with `#` for its column of row numbers.
fn is_numbering_heading(line: &str) -> bool {
    line[1..].starts_with([',', ';', '\t']) && line.to_lowercase().contains("seq")
}

/// A line with those after it that an open quote takes in. A quote that never closes, or that would
/// swallow a row with a sequence, is a stray one and takes in nothing.
fn with_continuation<'a>(
    first: &str,
    delimiter: u8,
    lines: &mut (impl Iterator<Item = (u64, &'a str)> + Clone),
    expected: Expectation,
) -> String {
    const MOST_LINES: usize = 20;
    let leaves_quote_open = |text: &str| text.matches('"').count() % 2 == 1;
    let mut record = first.to_owned();
    let mut ahead = lines.clone();
    for _ in 0..MOST_LINES {
        if !leaves_quote_open(&record) {
            *lines = ahead;
            return record;
        }
        let Some((_, next)) = ahead.next() else { break };
        let quoted = next.split('"').next().unwrap_or_default();
        let mut cells = quoted.split(char::from(delimiter)).map(trim);
        if quoted.contains(char::from(delimiter))
            && cells.any(|cell| likeness(cell, expected.alphabet) == Likeness::Convincing)
        {
            break;
        }
        record = record + "\n" + next;
    }
    first.replace('"', "")
}

fn split_record(record: &str, delimiter: u8) -> Vec<String> {
    let mut in_braces = false;
    let mask = |character: char| {
        in_braces =
            character == '{' || in_braces && (character.is_ascii_digit() || matches!(character, ',' | ' '));
        if in_braces && character == ',' { MASKED_COMMA } else { character }
    };
    let masked: String = record.chars().map(mask).collect();
    let restore = |cell: &str| unquoted(trim(cell)).replace(MASKED_COMMA, ",");
    // Setting up a CSV reader costs more than most lines do.
    if !masked.contains('"') {
        return masked.split(char::from(delimiter)).map(restore).collect();
    }
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).buffer_capacity(256);
    let cells = builder.from_reader(masked.as_bytes()).into_records().next().and_then(Result::ok);
    cells.iter().flatten().map(restore).collect()
}

fn unquoted(cell: &str) -> &str {
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell)
}

/// Splits at white space, but keeps together a sequence that is written in groups.
fn split_at_spaces(line: &str, expected: Expectation) -> Vec<String> {
    let mut words = Vec::new();
    let mut rest = trim(line);
    while !rest.is_empty() && !rest.starts_with('#') {
        let quoted = rest.strip_prefix('"').and_then(|inside| inside.split_once('"'));
        let (word, after) = quoted.or_else(|| rest.split_once(char::is_whitespace)).unwrap_or((rest, ""));
        words.push(word);
        rest = after.trim_start();
    }
    let (mut cells, mut rest) = (Vec::new(), &words[..]);
    while !rest.is_empty() {
        let is_whole_line = |count: usize| count == words.len();
        let count = labelled_run(rest).unwrap_or_else(|| grouped_run(rest, expected, is_whole_line));
        cells.push(rest[..count].join(" "));
        rest = &rest[count..];
    }
    cells
}

/// The number of words from a `5'` label to its `3'`, or the other way round.
fn labelled_run(words: &[&str]) -> Option<usize> {
    words[0].strip_prefix(['5', '3'])?.strip_prefix(PRIMES)?;
    let closes = |word: &&str| word.strip_suffix(PRIMES).is_some_and(|rest| rest.ends_with(['5', '3']));
    let first_closes = words[0].chars().count() > 2 && closes(&words[0]);
    if first_closes { Some(1) } else { words[1..].iter().position(closes).map(|last| last + 2) }
}

/// The number of words that are groups of one sequence, as in `GAT TAC A`: at least one.
fn grouped_run(words: &[&str], expected: Expectation, is_whole_line: impl Fn(usize) -> bool) -> usize {
    if words.len() == 1 {
        return 1;
    }
    let letters = |word: &&str| match Pattern::parse(word, expected.alphabet) {
        _ if word.starts_with('/') || word.ends_with('/') => Some(None),
        Ok(pattern) if word.contains('/') || !is_mixed_case(word) => Some(Some(pattern.longest())),
        _ => None,
    };
    let lengths: Vec<Option<usize>> = words.iter().map_while(letters).collect();
    // Groups that hold a vendor's code have any length.
    let plain: Vec<usize> = lengths.iter().flatten().copied().collect();
    let Some((&last, full)) = plain.split_last().filter(|_| lengths.len() > 1) else { return 1 };
    let width = full.first().copied().unwrap_or(last);
    let is_regular = full.iter().all(|&len| len == width) && last <= width;
    let are_bases = || words.iter().all(|word| word.chars().all(|letter| "ACGTUacgtu".contains(letter)));
    let is_one_sequence = match (expected.alphabet, expected.allows_pairs) {
        (Alphabet::Protein, _) => is_regular && width == 10,
        (_, true) => is_regular && (2..=5).contains(&width),
        (_, false)
            if is_regular
                && (matches!(width, 3 | 10) || width < 10 && plain.len() > 2 || plain.len() == 1) =>
        {
            true
        }
        (_, false) => {
            is_whole_line(lengths.len()) && are_bases() && plain[1..].iter().all(|&len| len <= width.min(5))
        }
    };
    if is_one_sequence { lengths.len() } else { 1 }
}
