//! Records packed end to end, so that a million short reads are searched like one long sequence.

use std::ops::Range;

use super::Problem;
use crate::{alphabet::SEPARATOR, character::quoted, limits};

/// Where a record's parts begin in the buffers of its batch.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub letters: usize,
    header: usize,
    qualities: usize,
}

/// The parsers append to the last record, which may therefore be unfinished.
#[derive(Default)]
pub(super) struct Batch {
    /// Letters as written, with a separator between records.
    pub letters: Vec<u8>,
    /// Empty unless the parser was asked to keep them.
    pub qualities: Vec<u8>,
    headers: Vec<u8>,
    pub entries: Vec<Entry>,
}

impl Batch {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn clear(&mut self) {
        self.letters.clear();
        self.qualities.clear();
        self.headers.clear();
        self.entries.clear();
    }

    #[inline]
    pub fn begin_record(&mut self, header: &[u8]) {
        if !self.entries.is_empty() {
            self.letters.push(SEPARATOR);
        }
        let (letters, qualities) = (self.letters.len(), self.qualities.len());
        self.entries.push(Entry { letters, header: self.headers.len(), qualities });
        self.headers.extend_from_slice(header);
    }

    pub fn extend_header(&mut self, piece: &[u8]) -> Result<(), Problem> {
        if self.last_header().len() + piece.len() > limits::HEADER_BYTES {
            return Err(Problem::LongHeader);
        }
        self.headers.extend_from_slice(piece);
        Ok(())
    }

    pub fn span(&self, record: usize) -> Range<usize> {
        let end = self.entries.get(record + 1).map_or(self.letters.len(), |next| next.letters - 1);
        self.entries[record].letters..end
    }

    pub fn sequence(&self, record: usize) -> &[u8] {
        &self.letters[self.span(record)]
    }

    pub fn header(&self, record: usize) -> &[u8] {
        let end = self.entries.get(record + 1).map_or(self.headers.len(), |next| next.header);
        &self.headers[self.entries[record].header..end]
    }

    pub fn quality(&self, record: usize) -> &[u8] {
        let end = self.entries.get(record + 1).map_or(self.qualities.len(), |next| next.qualities);
        &self.qualities[self.entries[record].qualities..end]
    }

    pub fn last_header(&self) -> &[u8] {
        self.entries.last().map_or(&[], |last| &self.headers[last.header..])
    }

    /// The ID of the last record, for a message.
    pub fn last_id(&self) -> String {
        quoted(id(self.last_header()))
    }

    /// Moves the last record, which must exist, to `other` in place of what that holds.
    pub fn move_last(&mut self, other: &mut Self) {
        other.clear();
        if self.len() == 1 {
            // No copy, so a chromosome that grows block by block costs linear time.
            std::mem::swap(self, other);
        } else if let Some(last) = self.entries.pop() {
            other.begin_record(&self.headers[last.header..]);
            other.letters.extend_from_slice(&self.letters[last.letters..]);
            other.qualities.extend_from_slice(&self.qualities[last.qualities..]);
            self.headers.truncate(last.header);
            self.letters.truncate(last.letters - 1);
            self.qualities.truncate(last.qualities);
        }
    }
}

/// A header up to its first white space, leading white space aside.
pub(super) fn id(header: &[u8]) -> &[u8] {
    &header[id_span(header)]
}

pub(super) fn id_span(header: &[u8]) -> Range<usize> {
    let is_space = |byte: &&u8| matches!(byte, b' ' | b'\t'..=b'\r');
    let start = header.iter().take_while(is_space).count();
    start..start + header[start..].iter().take_while(|byte| !is_space(byte)).count()
}

/// Whether a byte takes a position in a sequence.
#[inline(always)]
pub(super) fn is_sequence_byte(byte: u8) -> bool {
    byte.is_ascii_alphabetic() | matches!(byte, b'-' | b'.' | b'*')
}
