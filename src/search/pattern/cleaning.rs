//! From a pattern as typed, pasted or ordered to upper-case letters, classes and repeats.

use super::Problem;
use crate::{Alphabet, character::excerpt, limits};

pub(crate) const PRIMES: [char; 9] = ['\'', '’', '‘', '′', '`', '´', 'ʹ', 'ʼ', '＇'];
const DASHES: [char; 7] = ['-', '‐', '‑', '‒', '–', '—', '−'];

/// Integrated DNA Technologies' codes for modified bases, without their prefix `5`, `i` or `3`, in
/// lower case and without hyphens, by the base that they pair as.
const BASE_CODES: [(char, &[&str]); 5] = [
    ('A', &["2fa", "2moera", "2ampr", "amda", "n6meda"]),
    ('C', &["2fc", "2moerc", "medc", "hydmedc", "ddc"]),
    ('G', &["2fg", "2moerg", "superdg", "8oxodg"]),
    (
        'T',
        &[
            "2fu", "2moert", "biodt", "biotindt", "deoxyu", "fluort", "ammc6t", "superdt", "5octdu", "5brdu",
            "invdt", "invddt",
        ],
    ),
    ('N', &["deoxyi", "5nitind"]),
];

/// Quenchers that sit between two bases of a probe and take no position.
const QUENCHERS: [&str; 2] = ["zen", "tao"];

pub(super) fn clean(text: &str, alphabet: Alphabet) -> Result<String, Problem> {
    // No typed form is this much longer than its letters, and cleaning a genome would take long.
    if text.len() > 16 * limits::PATTERN_LENGTH {
        return Err(Problem::TooLong);
    }
    let is_plain = |byte: u8| byte.is_ascii_uppercase() && byte != b'I' && byte != b'U';
    let trimmed = text.trim_ascii();
    if trimmed.bytes().fold(true, |all, byte| all & is_plain(byte)) {
        return Ok(trimmed.to_owned());
    }
    let compact = text.replace(|character: char| character.is_whitespace() || character == '\u{feff}', "");
    match alphabet {
        Alphabet::Protein => Ok(compact.to_ascii_uppercase()),
        Alphabet::Dna if is_enzyme_name(&compact) => Err(Problem::EnzymeName),
        Alphabet::Dna => clean_dna(strip_cut_offsets(strip_direction(&compact)?)),
    }
}

/// Such as `BamHI` or `EcoRV-HF`: three letters from a species, perhaps a strain, and a Roman numeral.
/// Many are valid IUPAC codes, and would find the wrong thing.
pub(crate) fn is_enzyme_name(text: &str) -> bool {
    let name = text.split_once("-HF").map_or(text, |(name, _)| name).as_bytes();
    matches!(name, [b'A'..=b'Z', b'a'..=b'z', b'a'..=b'z', strain @ .., b'I' | b'V']
        if strain.len() <= 6 && strain.iter().all(u8::is_ascii_alphanumeric))
}

fn strip_direction(text: &str) -> Result<&str, Problem> {
    fn is_mark(character: char) -> bool {
        PRIMES.contains(&character) || DASHES.contains(&character)
    }
    fn after_label(text: &str, digit: char) -> Option<&str> {
        Some(text.strip_prefix(digit)?.strip_prefix(is_mark)?.trim_start_matches(is_mark))
    }
    fn before_label(text: &str, digit: char) -> Option<&str> {
        let rest = text.trim_end_matches(PRIMES).strip_suffix(digit)?.trim_end_matches(DASHES);
        (rest.len() + 1 < text.len()).then_some(rest)
    }
    if after_label(text, '3').is_some() || before_label(text, '5').is_some() {
        return Err(Problem::Backwards);
    }
    let text = after_label(text, '5').unwrap_or(text);
    Ok(before_label(text, '3').unwrap_or(text))
}

/// Removes REBASE's `(1/5)` from either end.
fn strip_cut_offsets(text: &str) -> &str {
    let is_offsets = |inside: &str| {
        let numbers = inside.split_once('/');
        numbers.is_some_and(|(top, bottom)| top.parse::<i32>().is_ok() && bottom.parse::<i32>().is_ok())
    };
    let leading = text.strip_prefix('(').and_then(|rest| rest.split_once(')'));
    let text = leading.filter(|(inside, _)| is_offsets(inside)).map_or(text, |(_, rest)| rest);
    let trailing = text.strip_suffix(')').and_then(|rest| rest.rsplit_once('('));
    trailing.filter(|(_, inside)| is_offsets(inside)).map_or(text, |(rest, _)| rest)
}

fn clean_dna(mut rest: &str) -> Result<String, Problem> {
    refuse_sugar_prefixes(rest)?;
    let mut cleaned = String::with_capacity(rest.len());
    while let Some(first) = rest.chars().next() {
        rest = &rest[first.len_utf8()..];
        match first {
            // Cut marks and phosphorothioate linkages.
            '^' | '_' | '↓' | '*' => {}
            '/' => {
                let (code, after) = rest.split_once('/').ok_or(Problem::Syntax(
                    "a code's '/' has no closing '/'; a cut is marked with ^, as in G^AATTC",
                ))?;
                let is_last = after.split('/').step_by(2).all(|between| between.trim_matches('*').is_empty());
                cleaned.extend(base_of_code(code, cleaned.is_empty(), is_last)?);
                rest = after;
            }
            '[' | '(' => {
                let closer = if first == '[' { ']' } else { ')' };
                let (inside, after) =
                    rest.split_once(closer).ok_or(Problem::Syntax("a bracket is not closed"))?;
                push_class(inside, first == '(', &mut cleaned)?;
                rest = after;
            }
            _ => cleaned.push(fold(first)),
        }
    }
    Ok(cleaned)
}

fn fold(letter: char) -> char {
    match letter.to_ascii_uppercase() {
        'U' => 'T',
        'I' => 'N',
        other => other,
    }
}

/// Takes `[AT]`, and `[A/T]` or `(A/T)` as papers print it.
fn push_class(inside: &str, is_round: bool, cleaned: &mut String) -> Result<(), Problem> {
    let lists_alternatives = inside.contains('/') && inside.split('/').all(|letter| letter.len() == 1);
    if is_round && !lists_alternatives {
        return Err(Problem::Syntax(
            "round brackets hold cut offsets (1/5) or alternatives (A/T); a repeat is N{4}",
        ));
    }
    if inside.contains(char::is_lowercase) && inside.contains(char::is_uppercase) {
        return Err(Problem::Syntax("a word in square brackets looks like a label, not a class; remove it"));
    }
    cleaned.push('[');
    cleaned.extend(inside.chars().filter(|&letter| !lists_alternatives || letter != '/').map(fold));
    cleaned.push(']');
    Ok(())
}

/// Vendors write RNA as `rArC` and 2'-O-methyl bases as `mAmC`, which would pass for IUPAC codes.
fn refuse_sugar_prefixes(text: &str) -> Result<(), Problem> {
    let bytes: Vec<u8> = text.bytes().filter(|&byte| byte != b'*').collect();
    let is_prefixed = |pair: &[u8]| matches!(pair, [b'r' | b'm', b'A' | b'C' | b'G' | b'U']);
    if bytes.windows(4).any(|four| four.chunks(2).all(is_prefixed)) {
        return Err(Problem::Syntax(
            "it seems to mark sugars as in rA or mA; remove those prefixes, or write it in upper case",
        ));
    }
    Ok(())
}

/// The base that a code between slashes stands for: none for a label.
fn base_of_code(code: &str, is_first: bool, is_last: bool) -> Result<Option<char>, Problem> {
    let plain = code.to_ascii_lowercase().replace(DASHES, "");
    let stem = plain.strip_prefix(['5', 'i', '3']).unwrap_or_default();
    if let Some(&(base, _)) = BASE_CODES.iter().find(|(_, codes)| codes.contains(&stem)) {
        return Ok(Some(base));
    }
    let is_at_its_end = is_first && plain.starts_with('5') || is_last && plain.starts_with('3');
    let may_be_base =
        ["dA", "dC", "dG", "dT", "dU", "dI", "rA", "rC", "rG", "rU"].iter().any(|end| code.ends_with(end));
    if is_at_its_end && !may_be_base || QUENCHERS.contains(&plain.as_str()) {
        return Ok(None);
    }
    Err(Problem::UnknownCode(excerpt(code)))
}
