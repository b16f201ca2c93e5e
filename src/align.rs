//! Optimal pairwise alignment in linear space.
//!
//! The table has a row for each letter of the query and a column for each letter of the target. It
//! is computed in horizontal strips whose rows fill the vector lanes, and only over the columns that
//! could still reach a trial score; that is lowered until it is reached. So the result is always
//! optimal, and similar sequences cost by their differences. The other modes first find where the
//! alignment ends and starts, and then align globally between.
//!
//! ```
//! use seqrake::{Alphabet, align::{Aligner, Mode, Scoring}};
//!
//! let aligner = Aligner::new(Alphabet::Dna, Mode::Global, Scoring::for_alphabet(Alphabet::Dna));
//! let alignment = aligner.align(b"GATCACAG", b"GATCTTACAG");
//! assert_eq!((alignment.score, alignment.cigar.to_string().as_str()), (7, "4=2D4="));
//! ```
//!
//! # Ties
//!
//! Among equal alignments, each gap stands as far left as it can. Read from the right, a pair of
//! letters is preferred to an insertion, and that to a deletion. The choice depends on the sequences
//! and the scores alone, never on the machine or the threads.

mod aligner;
mod batch;
mod ends;
mod global;
mod lanes;
mod local;
mod matrix;
mod path;
mod scoring;
mod strips;
#[cfg(test)]
mod tests;

pub use aligner::{Aligner, Alignment, Mode};
pub(crate) use aligner::{Encoded, Observer};
pub use scoring::{Error, Scoring};
