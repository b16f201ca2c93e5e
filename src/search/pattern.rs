//! Patterns: letters, classes and repeats.

mod cleaning;
#[cfg(test)]
mod tests;

use std::{iter::Peekable, str::Chars};

use super::{Error, Problem};
use crate::{Alphabet, alphabet::LetterSet, limits};
pub(crate) use cleaning::{PRIMES, is_enzyme_name};

/// A motif or primer with a name.
///
/// DNA patterns take IUPAC codes, with I as N; in proteins X is any residue. `[AT]` is a class,
/// `[^P]` its complement, `N{4}` a repeat and `N{15,19}` a range.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    name: String,
    alphabet: Alphabet,
    /// The residues allowed at each position that every match has.
    pub(crate) letters: Vec<LetterSet>,
    /// The optional part of each range, from left to right.
    pub(crate) stretches: Box<[Stretch]>,
}

/// Up to `most` further letters from `set`, before the pattern's letter number `at`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stretch {
    pub at: usize,
    pub set: LetterSet,
    pub most: usize,
}

impl Pattern {
    /// Reads a pattern as people type it: spaces, `5'-…-3'` labels, REBASE cut marks and vendors'
    /// codes are cleaned away. It is named by what remains.
    ///
    /// ```
    /// use seqrake::{Alphabet, search::Pattern};
    /// assert_eq!(Pattern::parse("g^aattc", Alphabet::Dna)?.name(), "GAATTC");
    /// assert!(Pattern::parse("3'-CTTAAG-5'", Alphabet::Dna).is_err());
    /// # Ok::<(), seqrake::search::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is empty, too long, or holds anything whose meaning would be a guess.
    pub fn parse(text: &str, alphabet: Alphabet) -> Result<Self, Error> {
        cleaning::clean(text, alphabet)
            .and_then(|cleaned| Self::from_cleaned(cleaned, alphabet))
            .map_err(|problem| Error::new(text, problem))
    }

    /// The same pattern under another name. Control characters in it become spaces.
    #[must_use]
    pub fn named(self, name: &str) -> Self {
        Self { name: name.replace(char::is_control, " "), ..self }
    }

    /// Its name, or its cleaned sequence if it was given none.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The alphabet that it was read in.
    pub fn alphabet(&self) -> Alphabet {
        self.alphabet
    }

    /// The length of its longest match without errors.
    pub(crate) fn longest(&self) -> usize {
        self.letters.len() + self.stretches.iter().map(|stretch| stretch.most).sum::<usize>()
    }

    pub(crate) fn reverse_complement(&self) -> Self {
        let mirrored =
            |&Stretch { at, set, most }| Stretch { at: self.letters.len() - at, set: set.complement(), most };
        Self {
            name: self.name.clone(),
            alphabet: self.alphabet,
            letters: self.letters.iter().rev().map(|set| set.complement()).collect(),
            stretches: self.stretches.iter().rev().map(mirrored).collect(),
        }
    }

    /// Whether its last `bound` letters are their own reverse complement.
    pub(crate) fn is_palindrome(&self, bound: usize) -> bool {
        if !self.stretches.is_empty() {
            return self.runs() == self.reverse_complement().runs();
        }
        let letters = &self.letters[self.letters.len() - bound..];
        letters.iter().zip(letters.iter().rev()).all(|(&left, right)| left == right.complement())
    }

    /// Each run of one class with its least and greatest length: the same however it was written.
    fn runs(&self) -> Vec<(LetterSet, usize, usize)> {
        let mut runs: Vec<(LetterSet, usize, usize)> = Vec::new();
        let mut add = |set, least, most| match runs.last_mut() {
            Some(run) if run.0 == set => *run = (set, run.1 + least, run.2 + most),
            _ => runs.push((set, least, most)),
        };
        let mut stretches = self.stretches.iter().peekable();
        for at in 0..=self.letters.len() {
            while let Some(stretch) = stretches.next_if(|stretch| stretch.at == at) {
                add(stretch.set, 0, stretch.most);
            }
            if let Some(&set) = self.letters.get(at) {
                add(set, 1, 1);
            }
        }
        runs
    }

    fn from_cleaned(name: String, alphabet: Alphabet) -> Result<Self, Problem> {
        let mut letters: Vec<_> =
            name.bytes().take(limits::PATTERN_LENGTH).map(|byte| alphabet.meaning(byte)).collect();
        if letters.len() == name.len().max(1) && !letters.contains(&LetterSet::EMPTY) {
            return Ok(Self { name, alphabet, letters, stretches: Box::default() });
        }
        letters.clear();
        let (mut stretches, mut longest) = (Vec::new(), 0_usize);
        let mut rest = name.chars().peekable();
        while let Some(first) = rest.next() {
            let set = match first {
                '[' => parse_class(&mut rest, alphabet)?,
                '{' => return Err(Problem::Syntax("a repeat such as {4} must follow a letter or a class")),
                _ => meaning(first, alphabet)?,
            };
            let (least, most) =
                if rest.next_if_eq(&'{').is_some() { parse_repeat(&mut rest)? } else { (1, 1) };
            longest = longest.saturating_add(most);
            if longest > limits::PATTERN_LENGTH {
                return Err(Problem::TooLong);
            }
            letters.extend(std::iter::repeat_n(set, least));
            if most > least {
                stretches.push(Stretch { at: letters.len(), set, most: most - least });
            }
        }
        match (letters.len(), longest) {
            (_, 0) => Err(Problem::Empty),
            (0, _) => Err(Problem::MatchesNothing),
            _ => Ok(Self { name, alphabet, letters, stretches: stretches.into() }),
        }
    }
}

fn meaning(letter: char, alphabet: Alphabet) -> Result<LetterSet, Problem> {
    let set = u8::try_from(letter).map_or(LetterSet::EMPTY, |byte| alphabet.meaning(byte));
    if set.is_empty() { Err(Problem::BadLetter(letter, alphabet)) } else { Ok(set) }
}

/// Reads a class after its `[`.
fn parse_class(rest: &mut Peekable<Chars<'_>>, alphabet: Alphabet) -> Result<LetterSet, Problem> {
    let is_negated = rest.next_if_eq(&'^').is_some();
    let mut listed = LetterSet::EMPTY;
    loop {
        match rest.next() {
            None => return Err(Problem::Syntax("a '[' has no ']'")),
            Some(']') => break,
            Some(letter) => listed = listed | meaning(letter, alphabet)?,
        }
    }
    let set = if is_negated { alphabet.residues() - listed } else { listed };
    if set.is_empty() || listed.is_empty() { Err(Problem::Syntax("a class is empty")) } else { Ok(set) }
}

/// Reads the least and greatest count of a repeat after its `{`.
fn parse_repeat(rest: &mut Peekable<Chars<'_>>) -> Result<(usize, usize), Problem> {
    const MALFORMED: Problem = Problem::Syntax("a repeat is written {4} or {15,19}");
    let number = |rest: &mut Peekable<Chars<'_>>| {
        let digits = std::iter::from_fn(|| rest.next_if(char::is_ascii_digit)?.to_digit(10));
        let value = digits
            .map(|digit| digit as usize)
            .reduce(|sum, digit| sum.saturating_mul(10).saturating_add(digit));
        value.ok_or(MALFORMED)
    };
    let least = number(rest)?;
    let most = if rest.next_if_eq(&',').is_some() { number(rest)? } else { least };
    rest.next_if_eq(&'}').ok_or(MALFORMED)?;
    if least > most {
        Err(Problem::Syntax("a range must give its smaller number first"))
    } else {
        Ok((least, most))
    }
}
