//! An index file, opened: its records, its text and its rows.

use std::{borrow::Cow, fmt, fs::File, ops::Range, path::Path};

use super::{
    Codes, Error, LONG,
    container::{Problem, Reader, Section, damaged, number},
    layout,
};
use crate::Alphabet;

/// The suffix tree of a set of records. [The module](super) and [`Builder`](super::Builder) have examples.
pub struct Index {
    pub(super) file: Reader,
    alphabet: Alphabet,
    pub(super) codes: Codes,
    /// Bytes in a position.
    pub(super) width: usize,
    pub(super) prefix_len: usize,
    text: Section,
    headers: Section,
    records: Section,
    unclear: Section,
    rows: Section,
    row_count: usize,
    long: Section,
    prefixes: Section,
}

/// The first of `range` for which `is_before` is false.
pub(super) fn bisect(
    mut range: Range<usize>,
    is_before: impl Fn(usize) -> Result<bool, Error>,
) -> Result<usize, Error> {
    while !range.is_empty() {
        let middle = range.start.midpoint(range.end);
        if is_before(middle)? { range.start = middle + 1 } else { range.end = middle }
    }
    Ok(range.start)
}

/// A number from the file as a size. One that is too large is out of bounds wherever it is used.
#[inline]
fn size(bytes: &[u8]) -> usize {
    usize::try_from(number(bytes)).unwrap_or(usize::MAX).min(usize::MAX / 4)
}

impl Index {
    /// Maps an index file. While it is open, nothing may write to it or truncate it: as with any mapped
    /// file, that can crash the process. To replace it, write a new file and rename that.
    ///
    /// # Errors
    ///
    /// If it cannot be read, or is no index, a newer one, or a truncated one. Damage inside it is
    /// an error of whichever method first reads there.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::map(&File::open(path).map_err(Problem::Io)?)
    }

    pub(crate) fn map(file: &File) -> Result<Self, Error> {
        // SAFETY: a mapping is sound while nothing writes to the file. Builds replace an index by
        // renaming, and `open` asks the same of others.
        let mapping = unsafe { memmap2::Mmap::map(file) }.map_err(Problem::Io)?;
        Self::new(Reader::new(Box::new(mapping))?)
    }

    /// Opens an index that is in memory.
    ///
    /// # Errors
    ///
    /// As for [`Self::open`].
    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self, Error> {
        Self::new(Reader::new(Box::new(bytes))?)
    }

    fn new(file: Reader) -> Result<Self, Error> {
        let meta = file.read(file.section(layout::META)?, 0..24)?;
        let [alphabet, width, prefix_len] = [0, 8, 16].map(|offset| size(&meta[offset..offset + 8]));
        let alphabet = *layout::ALPHABETS.get(alphabet).ok_or_else(|| damaged("its alphabet is unknown"))?;
        let (codes, prefixes) = (Codes::new(alphabet), file.section(layout::PREFIXES)?);
        let prefix_count = codes.residues.checked_pow(prefix_len.min(64) as u32);
        if !(4..=8).contains(&width)
            || prefix_count != (prefixes.len / width).checked_sub(1)
            || prefix_count.is_none()
        {
            return Err(damaged("its sizes disagree"));
        }
        Ok(Self {
            text: file.section(layout::TEXT)?,
            headers: file.section(layout::HEADERS)?,
            records: file.section(layout::RECORDS)?,
            unclear: file.section(layout::UNCLEAR)?,
            rows: file.section(layout::ROWS)?,
            row_count: file.section(layout::ROWS)?.len / (width + 1),
            long: file.section(layout::LONG)?,
            file,
            alphabet,
            codes,
            width,
            prefix_len,
            prefixes,
        })
    }

    /// The alphabet that it was built for.
    pub fn alphabet(&self) -> Alphabet {
        self.alphabet
    }

    /// The number of records.
    pub fn record_count(&self) -> usize {
        self.records.len / 16
    }

    /// A record's header line, without its `>`.
    ///
    /// # Errors
    ///
    /// If the index is damaged, or has no such record.
    pub fn header(&self, record: usize) -> Result<&[u8], Error> {
        self.file.read(self.headers, self.ends_before(record)?[1]..self.pair(self.records, record)?[1])
    }

    /// A record's letters, as they were written.
    ///
    /// # Errors
    ///
    /// If the index is damaged, or has no such record.
    pub fn sequence(&self, record: usize) -> Result<Cow<'_, [u8]>, Error> {
        self.text(self.span(record)?).map(Cow::from)
    }

    fn pair(&self, section: Section, index: usize) -> Result<[usize; 2], Error> {
        let bytes = self.file.item(section, index, 16)?;
        Ok([size(&bytes[..8]), size(&bytes[8..])])
    }

    fn ends_before(&self, record: usize) -> Result<[usize; 2], Error> {
        if record >= self.record_count() {
            return Err(Problem::NoRecord { record, count: self.record_count() }.into());
        }
        record.checked_sub(1).map_or(Ok([0, 0]), |before| self.pair(self.records, before))
    }

    /// Where a record's letters are in the text.
    pub(crate) fn span(&self, record: usize) -> Result<Range<usize>, Error> {
        let (start, end) = (self.ends_before(record)?[0], self.pair(self.records, record)?[0]);
        if start < end && end <= self.text.len {
            Ok(start..end - 1)
        } else {
            Err(damaged("its records are out of order"))
        }
    }

    /// The record that a position of the text belongs to.
    pub(crate) fn record_at(&self, position: usize) -> Result<usize, Error> {
        let record =
            bisect(0..self.record_count(), |record| Ok(self.pair(self.records, record)?[0] <= position))?;
        if record < self.record_count() {
            Ok(record)
        } else {
            Err(damaged("its text runs on after its records"))
        }
    }

    /// The letters of all records, with a separator after each.
    pub(crate) fn text_len(&self) -> usize {
        self.text.len
    }

    pub(crate) fn file_len(&self) -> usize {
        self.file.file_len()
    }

    #[inline]
    pub(crate) fn text(&self, span: Range<usize>) -> Result<&[u8], Error> {
        self.file.read(self.text, span)
    }

    /// The runs of letters that the tree leaves out.
    pub(crate) fn unclear_runs(&self) -> impl ExactSizeIterator<Item = Result<Range<usize>, Error>> {
        (0..self.unclear.len / 16).map(|run| self.pair(self.unclear, run).map(|[start, end]| start..end))
    }

    pub(super) fn row_count(&self) -> usize {
        self.row_count
    }

    /// Where the suffix in `row` begins.
    #[inline]
    pub(crate) fn position(&self, row: usize) -> Result<usize, Error> {
        let position = size(&self.file.item(self.rows, row, self.width + 1)?[..self.width]);
        if position < self.text.len { Ok(position) } else { Err(damaged("a suffix lies outside the text")) }
    }

    /// The first row whose suffix begins with the prefix that has this number, or with a later one.
    #[inline]
    pub(super) fn first_row(&self, prefix: usize) -> Result<usize, Error> {
        Ok(size(self.file.item(self.prefixes, prefix, self.width)?).min(self.row_count()))
    }

    /// Starts fetching what [`Self::first_row`] will read.
    pub(super) fn prefetch_prefix(&self, prefix: usize) {
        self.file.prefetch(self.prefixes, prefix.saturating_mul(self.width));
    }

    /// Likewise for [`Self::position`].
    pub(super) fn prefetch_row(&self, row: usize) {
        self.file.prefetch(self.rows, row.saturating_mul(self.width + 1));
    }

    /// The residues that the suffix in `row` shares with the one before.
    pub(super) fn shared(&self, row: usize) -> Result<usize, Error> {
        let stored = self.file.item(self.rows, row, self.width + 1)?[self.width];
        if stored < LONG {
            return Ok(stored.into());
        }
        let position = self.position(row)?;
        let after = bisect(0..self.long.len / 16, |entry| Ok(self.pair(self.long, entry)?[0] <= position))?;
        let [start, shared] = self.pair(self.long, after.wrapping_sub(1))?;
        (start + shared).checked_sub(position).ok_or_else(|| damaged("a long prefix is missing"))
    }

    /// Up to `len` letters of the suffix in `row`, from its letter number `depth` on.
    #[inline]
    pub(super) fn letters(&self, row: usize, depth: usize, len: usize) -> Result<&[u8], Error> {
        let start = self.position(row)? + depth;
        self.text(start..self.text.len.min(start + len))
    }
}

impl fmt::Debug for Index {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Index")
            .field("alphabet", &self.alphabet)
            .field("records", &self.record_count())
            .finish_non_exhaustive()
    }
}
