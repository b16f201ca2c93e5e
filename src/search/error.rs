//! Why a pattern cannot be read or searched for.

use std::fmt;

use super::Algorithm;
use crate::{
    Alphabet,
    character::{describe, excerpt},
    limits,
};

/// A pattern that is invalid, or that does not fit the search. The message names it.
#[derive(Debug, thiserror::Error)]
pub struct Error {
    pattern: Option<String>,
    problem: Problem,
}

impl Error {
    pub(crate) fn new(pattern: &str, problem: Problem) -> Self {
        Self { pattern: Some(excerpt(pattern)), problem }
    }

    /// The same error, calling the pattern by its name.
    pub(crate) fn about(self, name: &str) -> Self {
        Self::new(name, self.problem)
    }

    /// The character at fault, if one is.
    pub(crate) fn letter(&self) -> Option<char> {
        match self.problem {
            Problem::BadLetter(letter, _) => Some(letter),
            _ => None,
        }
    }
}

impl From<Problem> for Error {
    fn from(problem: Problem) -> Self {
        Self { pattern: None, problem }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.pattern {
            Some(pattern) => write!(formatter, "pattern '{pattern}': {}", self.problem),
            None => self.problem.fmt(formatter),
        }
    }
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Problem {
    #[error("it is empty")]
    Empty,
    #[error("every letter is optional, so it would match an empty stretch")]
    MatchesNothing,
    #[error("{} is not a {} letter{}", describe(*.0), .1.name(), hint(*.0, *.1))]
    BadLetter(char, Alphabet),
    #[error("{0}")]
    Syntax(&'static str),
    #[error(
        "it looks like an enzyme's name; give its site instead, as G^AATTC for EcoRI, or write a sequence in one case"
    )]
    EnzymeName,
    #[error("it is labelled 3' to 5'; write it 5' to 3'")]
    Backwards,
    #[error("the code /{0}/ is unknown; replace it with the base it stands for, or remove it")]
    UnknownCode(String),
    #[error("it is longer than the limit of {} letters", limits::PATTERN_LENGTH)]
    TooLong,
    #[error("there are more patterns than the limit of {}", limits::PATTERN_COUNT)]
    TooMany,
    #[error("the patterns together are longer than the limit of {} letters", limits::PATTERN_LETTERS)]
    TooManyLetters,
    #[error("{0} errors are more than the limit of {limit}", limit = limits::ERRORS)]
    ErrorLimit(usize),
    #[error("k = {errors} is too large: it must be smaller than the {letters} letters that may have errors")]
    TooManyErrors { errors: usize, letters: usize },
    #[error("a range such as N{{15,19}} works only in an exact search (`seqrake motif`)")]
    Range,
    #[error("DNA and protein patterns cannot be searched together")]
    MixedAlphabets,
    #[error("proteins have no reverse strand")]
    ProteinStrand,
    #[error("{} finds only exact matches", .0.name())]
    ExactOnly(Algorithm),
    #[error("{} needs a letter that matches only itself, and there is none; use the algorithm auto", .0.name())]
    NoLiteral(Algorithm),
}

fn hint(letter: char, alphabet: Alphabet) -> &'static str {
    match letter {
        ',' | ';' => " (give each pattern its own -p, or its own line)",
        _ if alphabet == Alphabet::Dna && letter.is_ascii_alphabetic() => {
            " (for proteins, give --alphabet protein)"
        }
        _ => "",
    }
}
