//! Whole records, as FASTA or FASTQ like their input.

use anyhow::{Result, ensure};

use super::{Destination, fields::put};
use crate::{input::Window, pipeline::Sink};

pub(crate) fn write(window: &Window, record: usize, out: &mut Vec<u8>) {
    let (header, sequence) = (window.header(record), window.sequence(record));
    match window.quality(record) {
        Some(quality) => put!(out, "@", header, "\n", sequence, "\n+\n", quality, "\n"),
        None => put!(out, ">", header, "\n", sequence, "\n"),
    }
}

/// Refuses to mix FASTA and FASTQ in one output, which no program could read.
pub(crate) struct OneFormat<'a> {
    destination: &'a mut Destination,
    first_byte: Option<u8>,
}

impl<'a> OneFormat<'a> {
    pub fn new(destination: &'a mut Destination) -> Self {
        Self { destination, first_byte: None }
    }
}

impl Sink for OneFormat<'_> {
    type Part = Vec<u8>;

    fn accept(&mut self, part: Vec<u8>) -> Result<()> {
        self.first_byte = self.first_byte.or(part.first().copied());
        ensure!(
            part.first().is_none_or(|&first| Some(first) == self.first_byte),
            "--format records cannot write FASTA and FASTQ records to one output; search those inputs separately"
        );
        self.destination.write(&part)
    }
}
