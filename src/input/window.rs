//! Windows: pieces of an input that can be searched independently.
//!
//! A window holds many short records or a stretch of a long one. Neighbouring stretches overlap,
//! and a hit belongs to the one window that owns its start.

mod cutter;

use std::ops::Range;

pub(crate) use cutter::Cutter;

use super::{
    Problem,
    batch::{self, Batch},
    indexed::Excerpt,
};
use crate::{Alphabet, alphabet::SEPARATOR, region::Region};

/// What the work on a window needs from it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Layout {
    /// Letters needed before a start to judge the hits there.
    pub before: usize,
    /// Letters needed from a start on.
    pub after: usize,
    pub circular: bool,
    /// Never cut a record, and keep its qualities.
    pub whole_records: bool,
    /// Refuse a file that is plainly of another alphabet than this.
    pub expected_alphabet: Option<Alphabet>,
}

impl Layout {
    /// What comes before the origin of a circle is known only at its end.
    fn may_cut(self) -> bool {
        !(self.whole_records || self.circular && self.before > 0)
    }
}

/// A stretch of a record.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Locus {
    /// The record's index in its window.
    pub record: usize,
    pub start: u64,
    pub end: u64,
}

#[derive(Default)]
pub(crate) struct Window {
    /// Its index among the inputs.
    pub file: usize,
    batch: Batch,
    is_fastq: bool,
    /// The number in its file of the first record, and how many of its letters came before the window.
    first_record: u64,
    first_offset: u64,
    /// The positions in the text that this window owns.
    starts: Range<usize>,
    last_is_cut: bool,
    /// In an excerpt of an index, the letters of the record that follow it.
    letters_after: usize,
    /// The first letters of the first record, if it is circular and began in an earlier window.
    origin: Vec<u8>,
    /// Candidates that an index gave, which are then all that there are.
    located: Option<Vec<(isize, u32)>>,
    circular: bool,
    /// For circular records: each with its end before it and its beginning after it.
    unrolled: Vec<u8>,
    unrolled_starts: Vec<usize>,
}

impl Window {
    /// The letters as written, with separators between records.
    pub fn text(&self) -> &[u8] {
        if self.circular { &self.unrolled } else { &self.batch.letters }
    }

    /// What a search needs of the window.
    pub fn region(&self) -> Region<'_> {
        Region { text: self.text(), starts: self.starts.clone(), located: self.located.as_deref() }
    }

    /// Makes this the window of an excerpt.
    pub fn load(&mut self, excerpt: &Excerpt) -> Result<(), Problem> {
        self.batch.clear();
        self.batch.begin_record(excerpt.index.header(excerpt.record)?);
        self.batch.letters.extend_from_slice(excerpt.index.text(excerpt.text.clone())?);
        (self.first_record, self.first_offset) =
            (excerpt.record as u64, (excerpt.text.start - excerpt.record_start) as u64);
        self.starts = excerpt.starts.start - excerpt.text.start..excerpt.starts.end - excerpt.text.start;
        self.letters_after = excerpt.index.span(excerpt.record)?.end.saturating_sub(excerpt.text.end);
        self.located = excerpt.located().map(Iterator::collect);
        Ok(())
    }

    pub fn record_count(&self) -> usize {
        self.batch.len()
    }

    /// The record's number in its file.
    pub fn record_number(&self, record: usize) -> u64 {
        self.first_record + record as u64
    }

    pub fn id(&self, record: usize) -> &[u8] {
        batch::id(self.batch.header(record))
    }

    pub fn header(&self, record: usize) -> &[u8] {
        self.batch.header(record)
    }

    pub fn sequence(&self, record: usize) -> &[u8] {
        self.batch.sequence(record)
    }

    /// The qualities of a whole FASTQ record.
    pub fn quality(&self, record: usize) -> Option<&[u8]> {
        self.is_fastq.then(|| self.batch.quality(record))
    }

    /// Where a span of the text lies in its record. `None` if the record is circular and the span
    /// either is a second copy of another or goes round more than once.
    #[inline(always)]
    pub fn locate(&self, span: Range<usize>) -> Option<Locus> {
        let (record, text_start) = if self.circular {
            let record = self.unrolled_starts.partition_point(|&start| start <= span.start).checked_sub(1)?;
            (record, self.unrolled_starts[record])
        } else {
            let record =
                self.batch.entries.partition_point(|entry| entry.letters <= span.start).checked_sub(1)?;
            (record, self.batch.entries[record].letters)
        };
        let start = self.offset(record) + (span.start - text_start) as u64;
        if self.circular {
            let length = self.offset(record) + self.batch.span(record).len() as u64;
            if start >= length || span.len() as u64 > length {
                return None;
            }
        }
        Some(Locus { record, start, end: start + span.len() as u64 })
    }

    /// How long a record is known to be. It is the whole length in the window where it ends.
    pub fn known_len(&self, record: usize) -> u64 {
        self.offset(record) + (self.batch.span(record).len() + self.letters_after) as u64
    }

    fn offset(&self, record: usize) -> u64 {
        if record == 0 { self.first_offset } else { 0 }
    }

    /// Gives circular records their context. It is apart from cutting, which must run in order.
    pub fn unroll(&mut self, layout: Layout) {
        self.circular = layout.circular;
        if !layout.circular {
            return;
        }
        self.unrolled.clear();
        self.unrolled_starts.clear();
        for record in 0..self.batch.len() {
            let letters = self.batch.sequence(record);
            let context = self.unrolled.len();
            self.unrolled.extend(letters.iter().rev().cycle().take(layout.before));
            self.unrolled[context..].reverse();
            self.unrolled_starts.push(self.unrolled.len());
            self.unrolled.extend_from_slice(letters);
            if self.last_is_cut && record + 1 == self.batch.len() {
                self.starts.end = self.unrolled.len() - layout.after;
                return;
            }
            if self.offset(record) > 0 {
                self.unrolled.extend_from_slice(&self.origin);
            } else {
                let after = layout.after.min(letters.len() + layout.before);
                self.unrolled.extend(letters.iter().cycle().take(after));
            }
            self.unrolled.push(SEPARATOR);
        }
        self.starts.end = self.unrolled.len();
    }
}
