//! Edit operations in runs, as SAM writes them.

use std::fmt;

/// One column of an alignment of a query to a target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operation {
    /// `=`: the letters match.
    Match,
    /// `X`: the letters differ.
    Mismatch,
    /// `I`: a letter of the query alone.
    Insertion,
    /// `D`: a letter of the target alone.
    Deletion,
}

impl Operation {
    pub(crate) fn comparing(equal: bool) -> Self {
        if equal { Self::Match } else { Self::Mismatch }
    }

    pub(crate) fn symbol(self) -> u8 {
        match self {
            Self::Match => b'=',
            Self::Mismatch => b'X',
            Self::Insertion => b'I',
            Self::Deletion => b'D',
        }
    }
}

/// An alignment as runs of operations. It prints as in SAM, such as `4=1D5=`.
///
/// ```
/// use seqrake::{Alphabet, Operation, align::{Aligner, Mode, Scoring}};
///
/// let cigar = Aligner::new(Alphabet::Dna, Mode::Global, Scoring::edit()).align(b"GAAT", b"GAT").cigar;
/// assert_eq!(cigar.to_string(), "1=1I2=");
/// assert_eq!(cigar.runs().nth(1), Some((Operation::Insertion, 1)));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Cigar {
    runs: Vec<(Operation, usize)>,
}

impl Cigar {
    /// Each operation with the number of times it repeats. Neighbouring runs differ.
    pub fn runs(&self) -> impl DoubleEndedIterator<Item = (Operation, usize)> + '_ {
        self.runs.iter().copied()
    }

    pub(crate) fn columns(&self) -> impl DoubleEndedIterator<Item = Operation> + '_ {
        self.runs().flat_map(|(operation, length)| std::iter::repeat_n(operation, length))
    }

    #[inline]
    pub(crate) fn push(&mut self, operation: Operation, length: usize) {
        match self.runs.last_mut() {
            Some((last, total)) if *last == operation => *total += length,
            _ if length > 0 => self.runs.push((operation, length)),
            _ => {}
        }
    }

    pub(crate) fn pop(&mut self) -> Option<(Operation, usize)> {
        self.runs.pop()
    }

    /// The number of columns with this operation.
    pub(crate) fn count(&self, wanted: Operation) -> usize {
        self.runs().filter(|run| run.0 == wanted).map(|run| run.1).sum()
    }

    pub(crate) fn clear(&mut self) {
        self.runs.clear();
    }

    pub(crate) fn reverse(&mut self) {
        self.runs.reverse();
    }
}

impl fmt::Display for Cigar {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let run =
            |(operation, length): (Operation, usize)| format!("{length}{}", char::from(operation.symbol()));
        formatter.pad(&self.runs().map(run).collect::<String>())
    }
}
