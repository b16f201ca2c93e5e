//! What a cell of a table looks like: a sequence, a heading, or neither.

use crate::{
    Alphabet,
    search::{Pattern, is_enzyme_name},
};

/// How much a cell looks like a sequence. `Myc` is valid IUPAC, so being valid proves little.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    Not,
    /// It cannot be read, but it is mostly sequence letters.
    Damaged,
    Valid,
    Convincing,
}

pub(super) fn likeness(cell: &str, alphabet: Alphabet) -> Likeness {
    if heading(cell).is_some() || alphabet == Alphabet::Dna && is_enzyme_name(cell) {
        return Likeness::Not;
    }
    let is_typical = |letter: char| match alphabet {
        Alphabet::Dna => "ACGTUN".contains(letter.to_ascii_uppercase()),
        Alphabet::Protein => letter.is_ascii_uppercase() || letter == 'x',
    };
    let has_typical_share = |text: &str, tenths: usize| {
        let letters = || text.chars().filter(|character| character.is_alphabetic());
        letters().filter(|&letter| is_typical(letter)).count() * 10 >= letters().count() * tenths
    };
    let Ok(pattern) = Pattern::parse(cell, alphabet) else {
        // Vendors' codes are left out of the count.
        let outside_codes: String = cell.split('/').step_by(2).collect();
        let is_long = outside_codes.chars().filter(|&letter| is_typical(letter)).count() >= 4;
        let is_mostly_letters =
            has_typical_share(&outside_codes, if alphabet == Alphabet::Dna { 7 } else { 9 });
        return if is_long && is_mostly_letters { Likeness::Damaged } else { Likeness::Not };
    };
    let is_convincing = match alphabet {
        Alphabet::Dna => has_typical_share(pattern.name(), 5),
        Alphabet::Protein => has_typical_share(cell, 10),
    };
    if is_convincing && pattern.longest() >= 3 { Likeness::Convincing } else { Likeness::Valid }
}

pub(super) fn is_mixed_case(cell: &str) -> bool {
    cell.contains(char::is_lowercase) && cell.contains(char::is_uppercase)
}

/// What a column's heading says that it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Heading {
    Name,
    Sequence,
    Forward,
    Reverse,
    /// A word such as "primer", which heads names as often as sequences.
    Either,
}

pub(super) fn heading(cell: &str) -> Option<Heading> {
    const NAME: &[&str] =
        &["name", "names", "id", "label", "enzyme", "gene", "target", "amplicon", "pair", "assay", "sample"];
    const SEQUENCE: &[&str] = &["sequence", "sequences", "seq"];
    const FORWARD: &[&str] = &["forward", "fwd", "fw", "left", "sense"];
    const REVERSE: &[&str] = &["reverse", "rev", "right", "antisense"];
    const EITHER: &[&str] = &[
        "primer", "primers", "oligo", "oligos", "motif", "motifs", "pattern", "patterns", "site", "probe",
        "guide", "barcode", "peptide",
    ];
    const FILLER: &[&str] =
        &["to", "of", "the", "dna", "recognition", "nucleotide", "full", "f", "r", "5", "3"];
    if cell.len() > 60 {
        return None;
    }
    let lower = cell.to_lowercase();
    let lower =
        ["name", "seq", "primer"].iter().fold(lower, |text, word| text.replace(word, &format!(" {word}")));
    let words: Vec<&str> =
        lower.split(|character: char| !character.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let has = |list: &[&str]| words.iter().any(|word| list.contains(word));
    // One other word makes it a name, as in "M13 forward" or "primer 1".
    let is_known = |word: &&str| {
        [NAME, SEQUENCE, FORWARD, REVERSE, EITHER, FILLER].iter().any(|list| list.contains(word))
    };
    let ends_in_number =
        words.len() == 2 && words[1].starts_with(|character: char| character.is_ascii_digit());
    match () {
        () if !words.iter().all(is_known) || ends_in_number => None,
        () if has(&NAME[..4]) => Some(Heading::Name),
        () if has(FORWARD) => Some(Heading::Forward),
        () if has(REVERSE) => Some(Heading::Reverse),
        () if has(SEQUENCE) => Some(Heading::Sequence),
        () if has(EITHER) => Some(Heading::Either),
        () => has(NAME).then_some(Heading::Name),
    }
}
