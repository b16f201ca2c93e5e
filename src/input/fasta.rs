//! A FASTA parser that takes its input in pieces of any size.
//!
//! Runs of letters and line feeds go through a vector loop; everything else goes byte by byte.

use std::mem::MaybeUninit;

use fearless_simd::{Level, dispatch, prelude::*, u8x64};

use super::{
    Fault, Problem,
    batch::{Batch, is_sequence_byte},
    foreign::UTF8_MARK,
};
use crate::simd::{letter_codes, ones};

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// Nothing but blanks so far on this line.
    LineStart,
    /// A line feed now would belong to the line end just seen.
    AfterReturn,
    /// This many bytes into a byte-order mark, as `cat` leaves at the start of a line.
    Mark(usize),
    Header,
    Comment,
    Sequence,
}

pub(super) struct Fasta {
    level: Level,
    state: State,
    in_record: bool,
    pub line: u64,
}

impl Fasta {
    pub fn new(level: Level) -> Self {
        Self { level, state: State::LineStart, in_record: false, line: 1 }
    }

    /// Parses `bytes` into `batch`. If the first record turns out to be FASTQ, returns the bytes
    /// from its `@` on.
    pub fn push<'a>(&mut self, bytes: &'a [u8], batch: &mut Batch) -> Result<Option<&'a [u8]>, Fault> {
        dispatch!(self.level, simd => self.parse(simd, bytes, batch)).map_err(|problem| problem.at(self.line))
    }

    pub fn finish(&self, batch: &Batch) -> Result<(), Fault> {
        match self.state {
            State::Mark(_) => Err(self.unexpected(UTF8_MARK[0], batch).at(self.line)),
            _ => Ok(()),
        }
    }

    #[inline(always)]
    fn parse<'a, S: Simd>(
        &mut self,
        simd: S,
        mut bytes: &'a [u8],
        batch: &mut Batch,
    ) -> Result<Option<&'a [u8]>, Problem> {
        while !bytes.is_empty() {
            if self.in_record && self.state == State::LineStart || self.state == State::Sequence {
                let (taken, lines) = take_clean_lines(simd, bytes, &mut batch.letters);
                if let Some(&last) = bytes[..taken].last() {
                    self.state = if last == b'\n' { State::LineStart } else { State::Sequence };
                }
                self.line += lines;
                bytes = &bytes[taken..];
            }
            while let Some((&byte, rest)) = bytes.split_first() {
                if byte == b'@'
                    && !self.in_record
                    && matches!(self.state, State::LineStart | State::AfterReturn)
                {
                    return Ok(Some(bytes));
                }
                self.take_byte(byte, batch)?;
                bytes = rest;
                match self.state {
                    State::Header | State::Comment => bytes = self.take_text(bytes, batch)?,
                    State::LineStart => break,
                    State::Sequence
                        if rest
                            .first_chunk::<8>()
                            .is_some_and(|next| next.iter().all(u8::is_ascii_alphabetic)) =>
                    {
                        break;
                    }
                    _ => {}
                }
            }
        }
        Ok(None)
    }

    #[inline(always)]
    fn take_byte(&mut self, byte: u8, batch: &mut Batch) -> Result<(), Problem> {
        use State::*;
        self.state = match (self.state, byte) {
            (Mark(seen), _) if byte != UTF8_MARK[seen] => return Err(self.unexpected(UTF8_MARK[0], batch)),
            (Mark(1), _) => Mark(2),
            (Mark(_), _) | (AfterReturn, b'\n') => LineStart,
            (_, b'\n' | b'\r') => {
                self.line += 1;
                if byte == b'\r' { AfterReturn } else { LineStart }
            }
            (Header | Comment, 0) => return Err(Problem::Nul),
            (Header, _) => batch.extend_header(&[byte]).map(|()| Header)?,
            (Comment, _) | (LineStart | AfterReturn, b';' | b'#') => Comment,
            (LineStart | AfterReturn, b' ' | b'\t') => LineStart,
            (LineStart | AfterReturn, 0xef) => Mark(1),
            (LineStart | AfterReturn, b'>') => {
                batch.begin_record(b"");
                self.in_record = true;
                Header
            }
            (_, b' ' | b'\t' | b'0'..=b'9') if self.in_record => Sequence,
            _ if self.in_record && is_sequence_byte(byte) => {
                batch.letters.push(byte);
                Sequence
            }
            _ => return Err(self.unexpected(byte, batch)),
        };
        Ok(())
    }

    /// Takes a header or comment up to its line end, and returns the rest.
    fn take_text<'a>(&self, bytes: &'a [u8], batch: &mut Batch) -> Result<&'a [u8], Problem> {
        let (text, rest) = bytes.split_at(memchr::memchr3(b'\n', b'\r', 0, bytes).unwrap_or(bytes.len()));
        if self.state == State::Header {
            batch.extend_header(text)?;
        }
        Ok(rest)
    }

    #[cold]
    fn unexpected(&self, byte: u8, batch: &Batch) -> Problem {
        match byte {
            _ if !self.in_record => Problem::NoHeader(byte),
            b'>' => Problem::JoinedFiles(batch.last_id()),
            _ => Problem::BadByte { byte, record: batch.last_id() },
        }
    }
}

/// Copies letters and drops line feeds, up to the first other byte or near the end of `bytes`.
/// Returns the numbers of bytes and of line feeds taken.
#[inline(always)]
fn take_clean_lines<S: Simd>(simd: S, bytes: &[u8], letters: &mut Vec<u8>) -> (usize, u64) {
    // Only AVX-512 removes bytes from a vector in one instruction.
    let can_compress = S::u8s::LEN == 64;
    let (mut taken, mut written) = (0, 0);
    // Setting the length only once keeps it out of memory, where each round would wait for it.
    letters.reserve(bytes.len());
    let room = letters.spare_capacity_mut();
    while let Some(ahead) = bytes[taken..].first_chunk::<128>() {
        let vector = u8x64::from_slice(simd, &ahead[..64]);
        let is_letter = letter_codes(vector).simd_lt(26);
        let feeds = vector.simd_eq(b'\n').to_bitmask();
        let clean = is_letter.to_bitmask() | feeds;

        let out = &mut room[written..written + 128];
        if can_compress {
            store(out, vector.compress(is_letter).as_slice());
        } else {
            store(out, vector.as_slice());
            for (dropped, feed) in ones(feeds).enumerate() {
                store(&mut out[feed - dropped..], &ahead[feed + 1..][..64]);
            }
        }
        if clean != u64::MAX {
            let usable = clean.trailing_ones() as usize;
            let dropped = (feeds & ((1 << usable) - 1)).count_ones() as usize;
            (taken, written) = (taken + usable, written + usable - dropped);
            break;
        }
        (taken, written) = (taken + 64, written + 64 - feeds.count_ones() as usize);
    }
    // SAFETY: each round wrote all 64 bytes from where the one before had ended, and kept no more.
    unsafe { letters.set_len(letters.len() + written) };
    (taken, (taken - written) as u64)
}

/// Copies the first 64 bytes, as whole vectors.
#[inline(always)]
fn store(out: &mut [MaybeUninit<u8>], bytes: &[u8]) {
    let (out, bytes) = (&mut out[..64], &bytes[..64]);
    // SAFETY: both hold 64 bytes, and a mutable slice overlaps no other.
    unsafe { std::ptr::copy_nonoverlapping(bytes.as_ptr(), out.as_mut_ptr().cast(), 64) };
}
