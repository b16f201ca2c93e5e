//! Exact, fast sequence analysis: the library under the `seqrake` command.
//!
//! [`input`] reads FASTA and FASTQ, [`search`] finds motifs and primers, [`align`] aligns pairs,
//! and [`index`] is a suffix tree. Algorithms take sequences as `&[u8]`, ignore case, and give 0-based,
//! half-open coordinates on the forward strand.
//!
//! ```
//! use seqrake::{Alphabet, input::Reader, search::{Pattern, Searcher}};
//!
//! let eco_r1 = Pattern::parse("G^AATTC", Alphabet::Dna)?;
//! let searcher = Searcher::builder().build(vec![eco_r1])?;
//! for record in Reader::open("data/lambda.fa")? {
//!     let hits = searcher.find(record?.sequence());
//!     let starts: Vec<usize> = hits.iter().map(|hit| hit.start).collect();
//!     assert_eq!(starts, [21225, 26103, 31746, 39167, 44971]);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod align;
mod alphabet;
mod character;
mod cigar;
mod cli;
mod diff;
pub mod index;
pub mod input;
mod limits;
mod lists;
mod matches;
mod memory;
mod myers;
mod output;
mod pcr;
mod pipeline;
mod region;
pub mod search;
mod simd;

pub use alphabet::{Alphabet, Strand, Strands};
pub use cigar::{Cigar, Operation};
/// The command-line program. It is public only for the binary, and no part of the library's API.
#[doc(hidden)]
pub use cli::main;
