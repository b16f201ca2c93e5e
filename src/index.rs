//! A generalised suffix tree over many records, stored as an enhanced suffix array in one file.
//!
//! The tree holds every stretch of plain residues: in DNA, of A, C, G and T. Any other letter, and
//! the end of a record, ends a suffix. The file is mapped, and each block's checksum is tested when
//! it is first read, so opening takes no time and damage is never mistaken for data.
//!
//! ```
//! use seqrake::{Alphabet, index::{Builder, Index}};
//!
//! let mut builder = Builder::new(Alphabet::Dna);
//! builder.push(b"example", b"CAGATAGAG");
//! let mut file = Vec::new();
//! builder.write(&mut file)?;
//!
//! let index = Index::from_bytes(file)?;
//! let node = index.descend(b"AGA")?.unwrap();
//! assert_eq!(node.occurrences()?.iter().map(|place| place.start).collect::<Vec<_>>(), [1, 5]);
//! assert_eq!(index.longest_repeat()?.depth()?, 3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod builder;
mod check;
mod codes;
mod container;
mod layout;
mod rows;
mod sort;
mod stored;
#[cfg(test)]
mod tests;
mod tree;

pub use builder::Builder;
pub(crate) use codes::{Codes, PADDING, TERMINATOR, common_prefix, common_suffix, terminators, word};
pub use container::Error;
pub(crate) use container::MAGIC;
pub(crate) use sort::{LONG, Sorter, sorting_bytes};
pub use stored::Index;
pub use tree::{Node, Occurrence};
