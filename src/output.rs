//! Writing results: a file for each format, and a destination that never holds half a result.

pub(crate) mod alignments;
mod bgzf;
pub(crate) mod changes;
pub(crate) mod counts;
mod destination;
mod fields;
mod gff3;
pub(crate) mod hits;
mod interrupt;
pub(crate) mod matches;
pub(crate) mod plot;
mod pretty;
pub(crate) mod products;
pub(crate) mod records;
mod rows;
pub(crate) mod sam;
pub(crate) mod vcf;

pub(crate) use destination::{Destination, is_closed_pipe};
pub(crate) use fields::file_field;
pub(crate) use rows::Rows;
