//! Cutting an input into windows that can be searched independently.
//!
//! A window holds many short records or a stretch of a long one. Neighbouring stretches overlap,
//! and a hit belongs to the one window that owns its start.

use std::ops::Range;

use fearless_simd::Level;

use super::{
    Fault, Problem,
    batch::{self, Batch},
    indexed::Excerpt,
    parser::Parser,
};
use crate::{
    Alphabet,
    alphabet::{DETECTION_SAMPLE, SEPARATOR},
    region::Region,
};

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

/// Turns the blocks of one input, in order, into windows.
pub(crate) struct Cutter {
    layout: Layout,
    parser: Parser,
    /// The unfinished record, as far as later windows need it.
    carried: Batch,
    carried_record: u64,
    carried_offset: u64,
    origin: Vec<u8>,
    /// The first letters of the file, until its alphabet has been checked.
    sample: Vec<u8>,
}

impl Cutter {
    pub fn new(layout: Layout, level: Level) -> Self {
        Self {
            layout,
            parser: Parser::new(level, layout.whole_records),
            carried: Batch::default(),
            carried_record: 0,
            carried_offset: 0,
            origin: Vec::new(),
            sample: Vec::new(),
        }
    }

    /// Parses the next block into `window`, which may come out empty.
    pub fn cut(&mut self, bytes: &[u8], is_last: bool, window: &mut Window) -> Result<(), Fault> {
        self.resume(&mut window.batch, bytes.len());
        let resumed = window.batch.letters.len();
        self.parser.push(bytes, is_last, &mut window.batch)?;
        self.check_alphabet(&window.batch.letters[resumed..], is_last)?;

        window.is_fastq = self.parser.is_fastq();
        (window.first_record, window.first_offset) = (self.carried_record, self.carried_offset);
        window.origin.clone_from(&self.origin);
        (window.last_is_cut, window.located, window.letters_after) = (false, None, 0);
        window.starts.start = if self.carried_offset > 0 { self.layout.before } else { 0 };
        if !is_last && window.batch.len() > 0 {
            self.carry_last(window);
        }
        window.starts.end =
            window.batch.letters.len() - if window.last_is_cut { self.layout.after } else { 0 };
        Ok(())
    }

    fn resume(&mut self, batch: &mut Batch, block_bytes: usize) {
        // Copying keeps each thread's buffers in its own cache; swapping keeps a long record linear.
        if self.carried.letters.len() + self.carried.last_header().len() > block_bytes {
            std::mem::swap(batch, &mut self.carried);
        } else {
            batch.clear();
            if self.carried.len() > 0 {
                batch.begin_record(self.carried.last_header());
                batch.letters.extend_from_slice(&self.carried.letters);
                batch.qualities.extend_from_slice(&self.carried.qualities);
            }
        }
        self.carried.clear();
    }

    fn carry_last(&mut self, window: &mut Window) {
        let last = window.batch.len() - 1;
        self.carried_record += last as u64;
        if last > 0 {
            self.carried_offset = 0;
        }
        let letters = window.batch.sequence(last);
        let overlap = self.layout.before + self.layout.after;
        // Waiting for several overlaps' worth of letters bounds the share that is searched twice.
        if !self.layout.may_cut() || letters.len() <= 4 * overlap + window.batch.last_header().len() {
            window.batch.move_last(&mut self.carried);
            return;
        }
        if self.layout.circular && self.carried_offset == 0 {
            self.origin = letters[..self.layout.after].to_vec();
        }
        let done = letters.len() - overlap;
        self.carried.begin_record(window.batch.last_header());
        self.carried.letters.extend_from_slice(&letters[done..]);
        self.carried_offset += done as u64;
        window.last_is_cut = true;
    }

    fn check_alphabet(&mut self, letters: &[u8], is_last: bool) -> Result<(), Problem> {
        let Some(alphabet) = self.layout.expected_alphabet else { return Ok(()) };
        let missing = DETECTION_SAMPLE - self.sample.len();
        self.sample.extend(letters.iter().filter(|byte| byte.is_ascii_alphabetic()).take(missing));
        if is_last || self.sample.len() == DETECTION_SAMPLE {
            self.layout.expected_alphabet = None;
            if alphabet.is_contradicted_by(&self.sample) {
                return Err(Problem::OtherAlphabet(alphabet));
            }
        }
        Ok(())
    }
}
