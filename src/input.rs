//! Reading FASTA and FASTQ, plain or compressed, as people really have them.
//!
//! Bytes flow through a *source* (file or pipe, decompression), then a *parser* (text encoding,
//! FASTA or FASTQ), into a *batch* of records. [`Reader`] hands those out one by one.

mod batch;
mod bgzf;
mod compression;
mod error;
mod fasta;
mod fastq;
mod foreign;
mod indexed;
mod inputs;
mod list;
mod lookahead;
mod parser;
mod reader;
mod source;
#[cfg(test)]
mod tests;
mod window;

pub use error::Error;
pub(crate) use error::{Fault, Problem};
pub(crate) use inputs::Inputs;
pub(crate) use list::{read_paths, read_text};
pub(crate) use lookahead::Cancel;
pub use reader::{Reader, Record};
pub(crate) use source::{Block, STDIN, Source};
pub(crate) use window::{Cutter, Layout, Locus, Window};
