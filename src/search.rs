//! Finding patterns in a sequence, exactly or with errors.
//!
//! A [`Searcher`] turns each [`Pattern`] into one *query* per strand. *Engines* scan the text for
//! *probes*, pieces of the queries chosen so that no hit can avoid them all, and name *candidate*
//! positions. One verifier turns candidates into [`Hit`]s, which is why every engine gives the same
//! answer.
//!
//! ```
//! use seqrake::{Alphabet, Strand, search::{Pattern, Searcher}};
//!
//! let primer = Pattern::parse("5'-GAT TAC A-3'", Alphabet::Dna)?;
//! let searcher = Searcher::builder().errors(1).build(vec![primer])?;
//! let text = b"CCCTGTGATCCC";
//! let hits = searcher.find(text);
//! assert_eq!((hits[0].start, hits[0].end, hits[0].strand), (3, 10, Strand::Reverse));
//! assert_eq!(searcher.cigar(text, &hits[0]).to_string(), "3=1X3=");
//! # Ok::<(), seqrake::search::Error>(())
//! ```

mod algorithm;
mod approximate;
mod builder;
mod cost;
mod engine;
mod error;
mod exact;
mod hit;
mod lookup;
mod pattern;
mod planes;
mod query;
mod searcher;
mod seeds;
#[cfg(test)]
pub(crate) mod tests;
mod text;
mod trace;
mod verify;

pub use algorithm::Algorithm;
pub use builder::{Ambiguity, Builder};
pub use error::Error;
pub(crate) use error::Problem;
pub use hit::Hit;
pub use pattern::Pattern;
pub(crate) use pattern::{PRIMES, is_enzyme_name};
pub(crate) use searcher::Scratch;
pub use searcher::Searcher;
pub(crate) use trace::Tracer;
