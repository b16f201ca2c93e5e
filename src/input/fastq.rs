//! A FASTQ parser that takes its input in pieces of any size.
//!
//! needletail splits runs of four-line records. A state machine takes the rest: records that are
//! wrapped, cut by the end of a piece, or damaged. It follows Cock et al. (2010), "The Sanger FASTQ
//! file format".

use fearless_simd::{Level, dispatch};
use needletail::parser::{FastqReader, FastxReader};

use super::{
    Fault, Problem,
    batch::{Batch, is_sequence_byte},
    foreign::UTF8_MARK,
};
use crate::{character::describe_byte, limits};

/// What the current line is part of.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Between,
    Comment,
    Header,
    Sequence,
    Plus,
    Quality,
}

pub(super) struct Fastq {
    level: Level,
    keep_qualities: bool,
    part: Part,
    line: u64,
    at_line_start: bool,
    after_return: bool,
    /// The first blank on this line. Blanks may end a sequence or quality line, but not interrupt it.
    blank: Option<u8>,
    /// Bytes of a byte-order mark seen between records.
    mark: usize,
    letters: u64,
    qualities: u64,
    repeated_header: Vec<u8>,
}

impl Fastq {
    pub fn new(level: Level, line: u64, keep_qualities: bool) -> Self {
        Self {
            level,
            keep_qualities,
            part: Part::Between,
            line,
            at_line_start: true,
            after_return: false,
            blank: None,
            mark: 0,
            letters: 0,
            qualities: 0,
            repeated_header: Vec::new(),
        }
    }

    pub fn push(&mut self, mut bytes: &[u8], batch: &mut Batch) -> Result<(), Fault> {
        /// Starting needletail costs about as much as parsing this many records by hand.
        const WORTHWHILE_RUN: usize = 32;
        let mut expect_regular = true;
        while let Some(&first) = bytes.first() {
            if std::mem::take(&mut self.after_return) && first == b'\n' {
                bytes = &bytes[1..];
                continue;
            }
            if expect_regular && first == b'@' && self.part == Part::Between && self.mark == 0 {
                let before = batch.len();
                bytes = dispatch!(self.level, _ => self.take_regular_records(bytes, batch));
                expect_regular = batch.len() - before >= WORTHWHILE_RUN;
            }
            let end = memchr::memchr2(b'\n', b'\r', bytes);
            let (piece, rest) = bytes.split_at(end.unwrap_or(bytes.len()));
            self.take_piece(piece, batch).map_err(|problem| problem.at(self.line))?;
            bytes = rest;
            if let Some((&line_end, rest)) = bytes.split_first() {
                self.end_line(batch).map_err(|problem| problem.at(self.line))?;
                self.after_return = line_end == b'\r';
                self.line += 1;
                bytes = rest;
            }
        }
        Ok(())
    }

    pub fn finish(&mut self, batch: &Batch) -> Result<(), Fault> {
        let last_line = self.line - u64::from(self.at_line_start);
        self.end_line(batch).map_err(|problem| problem.at(last_line))?;
        let cause = match self.part {
            Part::Between => return Ok(()),
            Part::Quality => {
                format!("the file ends after {} of its {} qualities", self.qualities, self.letters)
            }
            _ => "the file ends before its '+' line".into(),
        };
        Err(damaged(batch, cause).at(last_line))
    }

    /// Takes flawless four-line records from the start of `bytes`, and returns the rest.
    #[inline(always)]
    fn take_regular_records<'a>(&mut self, mut bytes: &'a [u8], batch: &mut Batch) -> &'a [u8] {
        const BUFFER_BYTES: usize = 16 << 10;
        let mut reader = FastqReader::with_capacity(bytes, BUFFER_BYTES);
        while let Some(Ok(record)) = reader.next() {
            let (whole, header, letters) = (record.all(), record.id(), record.raw_seq());
            let qualities = record.qual().unwrap_or_default();
            let bare_size = header.len() + 2 * letters.len() + b"@\n\n+\n".len();
            let is_regular = bytes.get(whole.len()) == Some(&b'\n')
                && (whole.len() == bare_size || has_fitting_plus_line(whole, header))
                && header.len() <= limits::HEADER_BYTES
                && all(header, |byte| byte != b'\r' && byte != 0)
                && all(letters, is_sequence_byte)
                && all(qualities, is_quality);
            if !is_regular {
                break;
            }
            batch.begin_record(header);
            batch.letters.extend_from_slice(letters);
            if self.keep_qualities {
                batch.qualities.extend_from_slice(qualities);
            }
            self.line += 4;
            self.at_line_start = true;
            bytes = &bytes[whole.len() + 1..];
        }
        bytes
    }

    /// Takes part of a line.
    fn take_piece(&mut self, mut piece: &[u8], batch: &mut Batch) -> Result<(), Problem> {
        if piece.is_empty() {
            return Ok(());
        }
        if std::mem::take(&mut self.at_line_start) && self.part == Part::Sequence && piece[0] == b'+' {
            self.repeated_header.clear();
            (self.part, piece) = (Part::Plus, &piece[1..]);
        }
        while self.part == Part::Between
            && let Some((&byte, rest)) = piece.split_first()
        {
            self.take_byte_between_records(byte, batch)?;
            piece = rest;
        }
        match self.part {
            Part::Between => {}
            Part::Header | Part::Comment if piece.contains(&0) => return Err(Problem::Nul),
            Part::Comment => {}
            Part::Header => batch.extend_header(piece)?,
            Part::Plus if self.repeated_header.len() > limits::HEADER_BYTES => {
                return Err(Problem::LongHeader);
            }
            Part::Plus => self.repeated_header.extend_from_slice(piece),
            Part::Sequence => {
                let (letters, flaw) = self.checked(piece, is_sequence_byte);
                self.letters += letters.len() as u64;
                batch.letters.extend_from_slice(letters);
                match flaw {
                    Some(b'@') => {
                        return Err(damaged(batch, "a header comes where its '+' line should be".into()));
                    }
                    Some(byte) => return Err(Problem::BadByte { byte, record: batch.last_id() }),
                    None => {}
                }
            }
            Part::Quality => {
                let (qualities, flaw) = self.checked(piece, is_quality);
                self.qualities += qualities.len() as u64;
                if self.qualities > self.letters {
                    return Err(damaged(
                        batch,
                        format!("its qualities do not fit its {} letters", self.letters),
                    ));
                }
                if let Some(byte) = flaw {
                    return Err(damaged(batch, format!("{} is not a quality", describe_byte(byte))));
                }
                if self.keep_qualities {
                    batch.qualities.extend_from_slice(qualities);
                }
            }
        }
        Ok(())
    }

    fn take_byte_between_records(&mut self, byte: u8, batch: &mut Batch) -> Result<(), Problem> {
        match byte {
            _ if byte == UTF8_MARK[self.mark] => self.mark = (self.mark + 1) % UTF8_MARK.len(),
            _ if self.mark > 0 => return Err(no_header(UTF8_MARK[0], batch)),
            b' ' | b'\t' => {}
            b';' | b'#' => self.part = Part::Comment,
            b'@' => {
                batch.begin_record(b"");
                (self.part, self.letters, self.qualities) = (Part::Header, 0, 0);
            }
            _ => return Err(no_header(byte, batch)),
        }
        Ok(())
    }

    /// The `valid` bytes that `piece` begins with, and the byte after them unless only blanks follow.
    fn checked<'a>(&mut self, piece: &'a [u8], valid: impl Fn(u8) -> bool) -> (&'a [u8], Option<u8>) {
        let count = match self.blank {
            Some(_) => 0,
            None if all(piece, &valid) => return (piece, None),
            None => piece.iter().take_while(|&&byte| valid(byte)).count(),
        };
        let (content, rest) = piece.split_at(count);
        self.blank = self.blank.or(rest.first().copied());
        (content, self.blank.filter(|_| rest.iter().any(|byte| !matches!(byte, b' ' | b'\t'))))
    }

    fn end_line(&mut self, batch: &Batch) -> Result<(), Problem> {
        if self.mark > 0 {
            return Err(no_header(UTF8_MARK[0], batch));
        }
        if self.part == Part::Plus && !repeats(&self.repeated_header, batch.last_header()) {
            return Err(damaged(batch, "its '+' line names another record".into()));
        }
        self.part = match self.part {
            Part::Header | Part::Sequence => Part::Sequence,
            Part::Plus | Part::Quality if self.qualities < self.letters => Part::Quality,
            _ => Part::Between,
        };
        (self.at_line_start, self.blank) = (true, None);
        Ok(())
    }
}

#[inline(always)]
fn is_quality(byte: u8) -> bool {
    byte.is_ascii_graphic()
}

/// Like `Iterator::all`, in whole vectors: the last one overlaps the one before.
#[inline(always)]
fn all(bytes: &[u8], valid: impl Fn(u8) -> bool) -> bool {
    let Some(last) = bytes.last_chunk::<32>() else {
        return bytes.iter().all(|&byte| valid(byte));
    };
    let mut flaws = [0; 32];
    for chunk in bytes.as_chunks::<32>().0.iter().chain([last]) {
        for (flaw, &byte) in flaws.iter_mut().zip(chunk) {
            *flaw |= u8::from(!valid(byte));
        }
    }
    flaws == [0; 32]
}

fn has_fitting_plus_line(record: &[u8], header: &[u8]) -> bool {
    let mut feeds = memchr::memchr_iter(b'\n', record).skip(1);
    let (Some(before), Some(after)) = (feeds.next(), feeds.next()) else { return false };
    let text = &record[before + 2..after];
    let text = text.strip_suffix(b"\r").unwrap_or(text);
    text.is_empty() || text == header
}

/// A `+` line holds nothing or repeats the ID. Tools that add to a header leave the rest unequal.
fn repeats(plus_line: &[u8], header: &[u8]) -> bool {
    let text = plus_line.trim_ascii();
    text.is_empty() || super::batch::id(text) == super::batch::id(header)
}

fn damaged(batch: &Batch, cause: String) -> Problem {
    Problem::Fastq { record: batch.last_id(), cause }
}

fn no_header(byte: u8, batch: &Batch) -> Problem {
    damaged(batch, format!("the line after it begins with {}, not with '@'", describe_byte(byte)))
}
