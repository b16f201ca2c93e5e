//! Scores for pairs of letters, and the cost of gaps.

use super::matrix;
use crate::{Alphabet, limits};

/// Every letter's code is below this.
pub(super) const CODES: usize = 32;
/// Codes for the places past the end of each sequence. They match nothing.
pub(super) const PAST_QUERY: u8 = 30;
pub(super) const PAST_TARGET: u8 = 31;

/// A to Z from 0, then `*`, `-`, `.`, and one code for all other bytes.
#[inline]
pub(super) fn code(letter: u8) -> u8 {
    match letter {
        b'A'..=b'Z' => letter - b'A',
        b'*' => 26,
        b'-' => 27,
        b'.' => 28,
        _ => 29,
    }
}

/// The codes that occur in a sequence.
pub(super) fn present(codes: &[u8]) -> impl Iterator<Item = usize> {
    crate::simd::ones(codes.iter().fold(0_u32, |present, &code| present | 1 << (code % CODES as u8)).into())
}

/// Scores by the codes of the query's letter and the target's.
pub(super) type Table = [[i32; CODES]; CODES];

/// Scores or a matrix that cannot be used.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(pub(super) String);

/// What an alignment earns. A gap of length L costs `open + L * extend`.
///
/// ```
/// use seqrake::{Alphabet, align::{Aligner, Mode, Scoring}};
///
/// let score = |scoring| Aligner::new(Alphabet::Protein, Mode::Global, scoring).score(b"WAW", b"WW");
/// let usual = Scoring::for_alphabet(Alphabet::Protein);
/// assert_eq!(score(usual.clone()), 11 + 11 - 12);
/// assert_eq!(score(usual.clone().with_named_matrix("PAM250")?), 17 + 17 - 12);
/// assert_eq!(score(usual.with_matches(5, 4)?.with_gaps(0, 1)?), 5 + 5 - 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scoring {
    pub(super) pairs: Pairs,
    pub(super) open: i64,
    pub(super) extend: i64,
    /// The highest score of a pair, or zero if that is higher.
    pub(super) best: i64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Pairs {
    Equality { equal: i64, unequal: i64 },
    Matrix(Box<Table>),
}

impl Scoring {
    pub(crate) const DNA_MATCH: u32 = 2;
    pub(crate) const DNA_MISMATCH: u32 = 3;

    /// For DNA, 2 for a match, −3 for a mismatch and gaps at 5 + 2L. For proteins, BLOSUM62 and 11 + L.
    pub fn for_alphabet(alphabet: Alphabet) -> Self {
        match alphabet {
            Alphabet::Dna => Self::by_equality(Self::DNA_MATCH.into(), Self::DNA_MISMATCH.into(), 5, 2),
            Alphabet::Protein => Self::new(Pairs::Matrix(matrix::tabulate(bio::scores::blosum62)), 11, 1),
        }
    }

    /// Unit costs: the score is the negated edit distance.
    pub fn edit() -> Self {
        Self::by_equality(0, 1, 0, 1)
    }

    /// The score is the length of a longest common subsequence.
    pub(crate) fn common_subsequence() -> Self {
        Self::by_equality(1, 0, 0, 0)
    }

    pub(crate) fn by_equality(reward: i64, penalty: i64, open: i64, extend: i64) -> Self {
        Self::new(Pairs::Equality { equal: reward, unequal: -penalty }, open, extend)
    }

    fn new(pairs: Pairs, open: i64, extend: i64) -> Self {
        let best = match &pairs {
            Pairs::Equality { equal, .. } => *equal,
            Pairs::Matrix(table) => table.as_flattened().iter().copied().fold(0, i32::max).into(),
        };
        Self { pairs, open, extend, best }
    }

    /// Equal letters earn `reward`, and unequal ones cost `penalty`.
    ///
    /// # Errors
    ///
    /// If a number is over a million.
    pub fn with_matches(self, reward: u32, penalty: u32) -> Result<Self, Error> {
        Ok(Self::new(
            Pairs::Equality { equal: limited(reward)?, unequal: -limited(penalty)? },
            self.open,
            self.extend,
        ))
    }

    /// A gap of length L costs `open + L * extend`.
    ///
    /// # Errors
    ///
    /// If a number is over a million.
    pub fn with_gaps(self, open: u32, extend: u32) -> Result<Self, Error> {
        Ok(Self { open: limited(open)?, extend: limited(extend)?, ..self })
    }

    /// Pairs score by BLOSUM30, BLOSUM45, BLOSUM62, PAM40, PAM120, PAM200 or PAM250.
    ///
    /// # Errors
    ///
    /// If `name`, in any case, is none of those.
    pub fn with_named_matrix(self, name: &str) -> Result<Self, Error> {
        Ok(Self::new(Pairs::Matrix(matrix::named(name)?), self.open, self.extend))
    }

    /// Pairs score by a matrix in NCBI's layout, whose rows are the query's letters.
    ///
    /// ```
    /// use seqrake::{Alphabet, align::{Aligner, Mode, Scoring}};
    ///
    /// let scoring = Scoring::for_alphabet(Alphabet::Dna).with_matrix("  A  G\nA  5 -1\nG -1  5")?;
    /// assert_eq!(Aligner::new(Alphabet::Dna, Mode::Global, scoring).score(b"AG", b"GG"), 4);
    /// # Ok::<(), seqrake::align::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the text is not such a matrix. The message names the line.
    pub fn with_matrix(self, text: &str) -> Result<Self, Error> {
        Ok(Self::new(Pairs::Matrix(matrix::parse(text)?), self.open, self.extend))
    }

    pub(crate) fn is_matrix_name(name: &str) -> bool {
        matrix::named(name).is_ok()
    }

    /// The costs of opening and of extending a gap.
    pub(crate) fn gaps(&self) -> (u32, u32) {
        (self.open as u32, self.extend as u32)
    }

    #[inline]
    pub(super) fn pair(&self, query: u8, target: u8) -> i64 {
        match &self.pairs {
            Pairs::Equality { equal, unequal } => *(if query == target { equal } else { unequal }),
            Pairs::Matrix(table) => table[usize::from(query)][usize::from(target)].into(),
        }
    }

    pub(super) fn is_matrix(&self) -> bool {
        matches!(self.pairs, Pairs::Matrix(_))
    }

    /// A pair's score as a [gain](super::strips). One that is worse than two gaps is never chosen, so
    /// how much worse is of no matter.
    #[inline]
    pub(super) fn gain(&self, score: i64) -> i64 {
        (score + 2 * self.extend).max(-2 * self.open - 1)
    }

    pub(super) fn gap(&self, len: usize) -> i64 {
        if len == 0 { 0 } else { self.open + self.extend * len as i64 }
    }

    /// The same scores for the query and the target swapped.
    pub(super) fn transposed(&self) -> Self {
        let Pairs::Matrix(table) = &self.pairs else { return self.clone() };
        let table = std::array::from_fn(|row| std::array::from_fn(|column| table[column][row]));
        Self { pairs: Pairs::Matrix(Box::new(table)), ..*self }
    }
}

fn limited(number: u32) -> Result<i64, Error> {
    if number > limits::SCORE {
        return Err(Error(format!(
            "{number} is larger than the limit of {} for scores and penalties",
            limits::SCORE
        )));
    }
    Ok(number.into())
}
