//! The facade: one pair, in any mode, by the kernel that suits the scores.

use std::ops::Range;

use fearless_simd::Level;

use super::{
    Scoring,
    ends::{self, End},
    global::{Budget, Ends, Solver, reversed},
    local::Local,
    path, scoring,
    strips::{Affine, Unit, fits_bytes},
};
use crate::{Alphabet, Cigar, Strand, simd};

/// Which parts of the two sequences must be aligned.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// All of both.
    #[default]
    Global,
    /// The best-scoring part of each. It is empty if no part scores above zero.
    Local,
    /// All of the query, anywhere in the target.
    Semiglobal,
    /// From the start of either to the end of either: end gaps are free.
    Overlap,
}

/// An optimal alignment.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Alignment {
    /// What the CIGAR earns.
    pub score: i64,
    /// The aligned part of the query.
    pub query: Range<usize>,
    /// The aligned part of the target.
    pub target: Range<usize>,
    /// The columns of those parts.
    pub cigar: Cigar,
}

/// Hears how the work on a pair goes, in cells of its table.
pub(crate) trait Observer: Sync {
    /// A pass over at most this many cells begins.
    fn begin(&self, _cells: u64) {}
    fn advance(&self, _cells: u64) {}
    /// The pair looks like taking as long as this many cells do in the kernel for bytes.
    fn foresee(&self, _cells: u64) {}
}

impl Observer for () {}

/// A sequence in the kernels' codes.
pub(crate) struct Encoded(pub(super) Vec<u8>);

impl Encoded {
    pub fn len(&self) -> usize {
        self.0.len()
    }
}

/// Aligns pairs of sequences. A long pair uses the threads of the rayon pool.
///
/// Case is ignored, and in DNA U is T. Equal letters match, N and `*` included.
#[derive(Clone, Debug)]
pub struct Aligner {
    alphabet: Alphabet,
    pub(super) mode: Mode,
    pub(super) scoring: Scoring,
    pub(super) level: Level,
    pub(super) budget: Budget,
}

/// Evaluates `$body` with `$solver` bound to a solver whose kernel suits the scores.
macro_rules! with_solver {
    ($aligner:expr, $scoring:expr, $observer:expr, $allows_unit:expr, ($query:expr, $target:expr), $solver:ident => $body:expr) => {{
        let (level, budget, scoring, observer) = ($aligner.level, $aligner.budget, $scoring, $observer);
        if $allows_unit && Unit::suits(scoring) {
            let $solver =
                Solver { kernel: Unit::new(level, scoring, $query, $target), scoring, budget, observer };
            $body
        } else if fits_bytes(scoring) {
            let $solver = Solver { kernel: Affine::<i8>::new(level, scoring), scoring, budget, observer };
            $body
        } else {
            let $solver = Solver { kernel: Affine::<i32>::new(level, scoring), scoring, budget, observer };
            $body
        }
    }};
}

impl Aligner {
    /// An aligner for sequences of `alphabet`.
    pub fn new(alphabet: Alphabet, mode: Mode, scoring: Scoring) -> Self {
        Self { alphabet, mode, scoring, level: simd::level(), budget: Budget::default() }
    }

    /// An optimal alignment of `query` to `target`.
    ///
    /// ```
    /// use seqrake::{Alphabet, align::{Aligner, Mode, Scoring}};
    ///
    /// let aligner = Aligner::new(Alphabet::Dna, Mode::Semiglobal, Scoring::for_alphabet(Alphabet::Dna));
    /// let alignment = aligner.align(b"CAGG", b"TTTCAGGTT");
    /// assert_eq!((alignment.score, alignment.query, alignment.target), (8, 0..4, 3..7));
    /// ```
    pub fn align(&self, query: &[u8], target: &[u8]) -> Alignment {
        self.align_observed(query, target, &())
    }

    pub(crate) fn align_observed(&self, query: &[u8], target: &[u8], observer: &dyn Observer) -> Alignment {
        self.align_codes(
            &self.encode(query, Strand::Forward).0,
            &self.encode(target, Strand::Forward).0,
            observer,
        )
    }

    /// The global alignment, if it loses at most `slack` beside the gap that the lengths force. If it
    /// loses much more, finding that out takes little time.
    pub(crate) fn align_if_close(&self, query: &[u8], target: &[u8], slack: i64) -> Option<Cigar> {
        let [query, target] = &[query, target].map(|letters| self.encode(letters, Strand::Forward).0);
        let path = with_solver!(self, &self.scoring, &(), true, (query, target), solver => solver.path_within(query, target, slack))?;
        Some(path::spell(&path, query, target, &self.scoring).0)
    }

    /// The score of [`Self::align`], which takes less time alone.
    ///
    /// ```
    /// use seqrake::{Alphabet, align::{Aligner, Mode, Scoring}};
    /// assert_eq!(Aligner::new(Alphabet::Dna, Mode::Global, Scoring::edit()).score(b"ACGA", b"ATGCTA"), -3);
    /// ```
    pub fn score(&self, query: &[u8], target: &[u8]) -> i64 {
        self.score_codes(&self.encode(query, Strand::Forward).0, &self.encode(target, Strand::Forward).0, &())
    }

    pub(crate) fn encode(&self, letters: &[u8], strand: Strand) -> Encoded {
        let mut codes = Vec::with_capacity(letters.len());
        self.alphabet.extend_oriented(&mut codes, letters, strand);
        codes.iter_mut().for_each(|letter| *letter = scoring::code(*letter));
        Encoded(codes)
    }

    pub(super) fn score_codes(&self, query: &[u8], target: &[u8], observer: &dyn Observer) -> i64 {
        match self.mode {
            Mode::Global => {
                with_solver!(self, &self.scoring, observer, true, (query, target), solver => solver.score(query, target))
            }
            _ => self.find_end(query, target, None, observer).score,
        }
    }

    pub(super) fn align_codes(&self, query: &[u8], target: &[u8], observer: &dyn Observer) -> Alignment {
        let (mut rows, mut columns, mut score) = (0..query.len(), 0..target.len(), None);
        if self.mode != Mode::Global {
            let end = self.find_end(query, target, None, observer);
            let first_column = if self.mode == Mode::Overlap {
                0
            } else {
                end.column.saturating_sub(ends::longest_span(end.row, &self.scoring))
            };
            let back = self.find_end(
                &reversed(&query[..end.row]),
                &reversed(&target[first_column..end.column]),
                Some(end.score),
                observer,
            );
            (rows, columns, score) =
                (end.row - back.row..end.row, end.column - back.column..end.column, Some(end.score));
        }
        let (ours, theirs) = (&query[rows.clone()], &target[columns.clone()]);
        let path = with_solver!(self, &self.scoring, observer, true, (ours, theirs), solver => solver.path(ours, theirs, score));
        let path = path::with_gaps_leftmost(&path, ours, theirs, &self.scoring);
        let (cigar, earned) = path::spell(&path, ours, theirs, &self.scoring);
        assert!(score.is_none_or(|score| score == earned), "the path between the ends earns their score");
        Alignment { score: earned, query: rows, target: columns, cigar }
    }

    /// Where the best alignment ends. If its score is `known`, it is one that starts where both do.
    fn find_end(&self, query: &[u8], target: &[u8], known: Option<i64>, observer: &dyn Observer) -> End {
        if self.mode == Mode::Local {
            return Local { level: self.level, scoring: &self.scoring, budget: self.budget, observer }
                .best_end(query, target, known);
        }
        let is_overlap = self.mode == Mode::Overlap;
        let free =
            Ends { free_top: known.is_none(), free_left: known.is_none() && is_overlap, free_bottom: true };
        let in_last_row = |query: &[u8], target: &[u8], scoring: &Scoring, at_least: Option<i64>| with_solver!(self, scoring, observer, !is_overlap, (query, target), solver => ends::in_last_row(&solver, query, target, free, at_least));
        let end = in_last_row(query, target, &self.scoring, known);
        // An overlap may also end in the last column, which is the last row of the transposed table.
        let in_last_column = || {
            let end = in_last_row(
                target,
                query,
                &self.scoring.transposed(),
                end.map(|end| end.score + 1).or(known),
            )?;
            Some(End { row: end.column, column: end.row, ..end })
        };
        let is_settled = !is_overlap || known.is_some() && end.is_some();
        (if is_settled { end } else { in_last_column().or(end) })
            .expect("an alignment with this score is known to exist")
    }
}
