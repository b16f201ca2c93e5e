//! Whole records, one at a time.

use std::{
    fmt,
    ops::Range,
    path::{Path, PathBuf},
};

use super::{
    Block, Cancel, Error, Fault, Source,
    batch::{self, Batch},
    parser::Parser,
};
use crate::simd;

/// One sequence of a FASTA or FASTQ file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Record {
    header: Vec<u8>,
    id: Range<usize>,
    sequence: Vec<u8>,
    /// Empty unless the reader was asked to keep them.
    pub(crate) qualities: Vec<u8>,
}

impl Record {
    /// The header up to its first white space. It need not be UTF-8.
    pub fn id(&self) -> &[u8] {
        &self.header[self.id.clone()]
    }

    /// The header line without its `>` or `@`.
    pub fn header(&self) -> &[u8] {
        &self.header
    }

    /// The letters, in the case that the file has them.
    pub fn sequence(&self) -> &[u8] {
        &self.sequence
    }
}

/// An iterator over the records of a FASTA or FASTQ file, plain or compressed. It ends after an error.
///
/// ```
/// let mut records = seqrake::input::Reader::open("data/lambda.fa")?;
/// let lambda = records.next().unwrap()?;
/// assert_eq!((lambda.id(), lambda.sequence().len()), (&b"gi|9626243|ref|NC_001416.1|"[..], 48_502));
/// # Ok::<(), seqrake::input::Error>(())
/// ```
pub struct Reader {
    path: PathBuf,
    source: Source,
    parser: Parser,
    block: Block,
    batch: Batch,
    /// The record still being parsed.
    unfinished: Batch,
    next: usize,
}

impl Reader {
    /// Opens a file or a pipe, or standard input if `path` is `-`. An [index](crate::index) gives its
    /// records, and is mapped as by [`Index::open`](crate::index::Index::open).
    ///
    /// # Errors
    ///
    /// If it cannot be opened. Faults in its content come from the iterator.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let source = Source::open(path, &Cancel::default()).map_err(|problem| Error::new(path, problem))?;
        Ok(Self::new(path, source, simd::level(), false))
    }

    pub(super) fn new(
        path: &Path,
        source: Source,
        level: fearless_simd::Level,
        keep_qualities: bool,
    ) -> Self {
        Self {
            path: path.into(),
            source,
            parser: Parser::new(level, keep_qualities),
            block: Block::default(),
            batch: Batch::default(),
            unfinished: Batch::default(),
            next: 0,
        }
    }

    fn refill(&mut self) -> Result<(), Fault> {
        self.next = 0;
        std::mem::swap(&mut self.batch, &mut self.unfinished);
        self.unfinished.clear();
        self.source.claim(&mut self.block)?;
        let is_last = self.block.is_last;
        self.parser.push(self.block.load()?, is_last, &mut self.batch)?;
        if !is_last && self.batch.len() > 0 {
            self.batch.move_last(&mut self.unfinished);
        }
        Ok(())
    }

    /// Takes a record's letters; those of a long first record without a second copy in memory.
    fn take_sequence(&mut self, record: usize) -> Vec<u8> {
        let span = self.batch.span(record);
        if record > 0 || span.len() <= self.batch.letters.len() / 2 {
            return self.batch.letters[span].to_vec();
        }
        let rest = self.batch.letters.split_off(span.end);
        self.batch.entries[1..].iter_mut().for_each(|entry| entry.letters -= span.end);
        let mut sequence = std::mem::replace(&mut self.batch.letters, rest);
        sequence.shrink_to_fit();
        sequence
    }
}

impl Iterator for Reader {
    type Item = Result<Record, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.next == self.batch.len() {
            if self.block.is_last {
                return None;
            }
            if let Err(fault) = self.refill() {
                self.batch.clear();
                self.block.is_last = true;
                return Some(Err(Error::new(&self.path, fault)));
            }
        }
        let header = self.batch.header(self.next).to_vec();
        let qualities = self.batch.quality(self.next).to_vec();
        let sequence = self.take_sequence(self.next);
        self.next += 1;
        Some(Ok(Record { id: batch::id_span(&header), header, sequence, qualities }))
    }
}

impl fmt::Debug for Reader {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Reader").field("path", &self.path).finish_non_exhaustive()
    }
}
