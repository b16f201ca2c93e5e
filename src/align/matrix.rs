//! Substitution matrices: those of the `bio` crate by name, and any other from NCBI's text layout.

use std::collections::HashMap;

use bio::scores;

use super::scoring::{Error, PAST_QUERY, Table, code};
use crate::{character::excerpt, limits};

type Score = fn(u8, u8) -> i32;

const NAMED: [(&str, Score); 7] = [
    ("BLOSUM30", scores::blosum30),
    ("BLOSUM45", scores::blosum45),
    ("BLOSUM62", scores::blosum62),
    ("PAM40", scores::pam40),
    ("PAM120", scores::pam120),
    ("PAM200", scores::pam200),
    ("PAM250", scores::pam250),
];

pub(super) fn named(name: &str) -> Result<Box<Table>, Error> {
    // EMBOSS puts an E before each name.
    let found =
        NAMED.iter().find(|(known, _)| known.eq_ignore_ascii_case(name.strip_prefix('E').unwrap_or(name)));
    let names = || NAMED.map(|(name, _)| name).join(", ");
    found
        .map(|&(_, score)| tabulate(score))
        .ok_or_else(|| Error(format!("'{}' is none of the matrices {}", excerpt(name), names())))
}

/// The table of a published matrix, which has the twenty residues, B, Z, X and `*`.
pub(super) fn tabulate(score: Score) -> Box<Table> {
    const LETTERS: &[u8] = b"ABCDEFGHIKLMNPQRSTVWXYZ*";
    table_for(LETTERS, 0, |row, column| score(LETTERS[row], LETTERS[column]))
}

/// A letter that the matrix lacks scores as X, or as N in a matrix of bases, or else `otherwise`.
fn table_for(letters: &[u8], otherwise: i32, score: impl Fn(usize, usize) -> i32) -> Box<Table> {
    let place = |wanted: u8| letters.iter().position(|&letter| code(letter) == wanted);
    let is_for_bases = !letters.iter().any(|letter| b"EFLPQ".contains(letter));
    let of_bases = |letter: u8| place(code(letter)).filter(|_| is_for_bases);
    let stand_in = |wanted: u8| {
        let uracil = of_bases(b'U').filter(|_| wanted == code(b'T'));
        place(wanted).or(uracil).or(place(code(b'X'))).or(of_bases(b'N'))
    };
    let places: Vec<Option<usize>> = (0..PAST_QUERY).map(stand_in).collect();
    let mut table = Box::<Table>::default();
    for (row, scores) in places.iter().zip(table.iter_mut()) {
        for (column, cell) in places.iter().zip(scores) {
            *cell = row.zip(*column).map_or(otherwise, |(row, column)| score(row, column));
        }
    }
    table
}

/// Reads `#` comments, a line of letters, and for each letter a line that begins with it.
pub(super) fn parse(text: &str) -> Result<Box<Table>, Error> {
    let fault = |line: usize, cause: String| Error(format!("line {line}: {cause}"));
    let letter = |line: usize, word: &str| match word.to_ascii_uppercase().as_bytes() {
        &[letter @ (b'A'..=b'Z' | b'*' | b'-' | b'.')] => Ok(letter),
        _ => Err(fault(
            line,
            format!(
                "'{}' is not a letter; a matrix has letters over its columns and before its rows",
                excerpt(word)
            ),
        )),
    };
    let mut lines =
        (1..).zip(text.lines().map(str::trim)).filter(|(_, text)| !text.is_empty() && !text.starts_with('#'));
    let (first_line, header) = lines.next().ok_or_else(|| Error("it holds no matrix".into()))?;
    let mut letters = Vec::new();
    for word in header.split_whitespace() {
        let letter = letter(first_line, word)?;
        if letters.contains(&letter) {
            return Err(fault(first_line, format!("{word} heads two columns")));
        }
        letters.push(letter);
    }

    let mut rows = HashMap::new();
    for (line, text) in lines {
        let (label, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        let number = |word: &str| {
            let value = word.parse::<i32>().ok().filter(|value| value.unsigned_abs() <= limits::SCORE);
            value.ok_or_else(|| {
                fault(line, format!("'{}' is not a whole number within ±{}", excerpt(word), limits::SCORE))
            })
        };
        let (letter, scores) =
            (letter(line, label)?, rest.split_whitespace().map(number).collect::<Result<Vec<_>, _>>()?);
        if scores.len() != letters.len() {
            return Err(fault(
                line,
                format!("row {label} has {} scores for {} columns", scores.len(), letters.len()),
            ));
        }
        if !letters.contains(&letter) || rows.insert(letter, scores).is_some() {
            return Err(fault(line, format!("row {label} is repeated or has no column")));
        }
    }
    if let Some(&missing) = letters.iter().find(|letter| !rows.contains_key(letter)) {
        return Err(fault(first_line, format!("column {} has no row", char::from(missing))));
    }
    let lowest = rows.values().flatten().copied().fold(0, i32::min);
    Ok(table_for(&letters, lowest, |row, column| rows[&letters[row]][column]))
}
