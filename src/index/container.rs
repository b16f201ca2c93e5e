//! The outer form of an index file: named sections, a checksum for each block, and a directory at
//! the end, so that it can be written to a stream. `docs/index-format.md` specifies it.

use std::{
    io::{self, Write},
    ops::{Deref, Range},
    sync::atomic::{AtomicU8, Ordering},
};

pub(crate) const MAGIC: [u8; 8] = *b"\x89RAKE\r\n\x1a";
pub(super) const VERSION: u64 = 1;
const BLOCK_BYTES: usize = 4096;
const ENTRY_BYTES: usize = 24;
/// The number of sections, the length of what the blocks cover, a checksum and the magic again.
const TAIL_BYTES: usize = 32;

pub(super) type Tag = [u8; 8];

/// An index that cannot be read.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(#[from] Problem);

#[derive(Debug, thiserror::Error)]
pub(super) enum Problem {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("this is not a seqrake index; make one with `seqrake index`")]
    Foreign,
    #[error(
        "this index has format version {0}, and this seqrake reads up to version {VERSION}; upgrade seqrake"
    )]
    Newer(u64),
    #[error("the index is truncated; copy it or build it again")]
    Truncated,
    #[error("the index is damaged ({0}); copy it or build it again")]
    Damaged(&'static str),
    #[error("there is no record number {record}: the index has {count}, numbered from 0")]
    NoRecord { record: usize, count: usize },
}

impl Error {
    pub(crate) fn foreign() -> Self {
        Problem::Foreign.into()
    }
}

pub(super) fn damaged(cause: &'static str) -> Error {
    Problem::Damaged(cause).into()
}

/// A little-endian number of up to eight bytes.
#[inline]
pub(super) fn number(bytes: &[u8]) -> u64 {
    match bytes.first_chunk() {
        Some(&word) if bytes.len() == 4 => u32::from_le_bytes(word).into(),
        _ => bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte)),
    }
}

pub(super) struct Writer<W> {
    out: W,
    written: u64,
    block: crc32fast::Hasher,
    checksums: Vec<u8>,
    sections: Vec<(Tag, Range<u64>)>,
}

impl<W: Write> Writer<W> {
    pub fn new(out: W) -> io::Result<Self> {
        let mut writer =
            Self { out, written: 0, block: Default::default(), checksums: Vec::new(), sections: Vec::new() };
        writer.write(&[MAGIC, VERSION.to_le_bytes()].concat())?;
        Ok(writer)
    }

    /// Ends any section, and begins another.
    pub fn begin(&mut self, tag: Tag) {
        self.sections.push((tag, self.written..self.written));
    }

    pub fn write(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        self.out.write_all(bytes)?;
        while !bytes.is_empty() {
            let room = BLOCK_BYTES - (self.written % BLOCK_BYTES as u64) as usize;
            let piece = bytes.split_off(..room.min(bytes.len())).unwrap_or_default();
            self.block.update(piece);
            self.written += piece.len() as u64;
            if piece.len() == room {
                self.end_block();
            }
        }
        if let Some((_, section)) = self.sections.last_mut() {
            section.end = self.written;
        }
        Ok(())
    }

    /// Writes a section of numbers with `width` bytes each.
    pub fn write_numbers(
        &mut self,
        tag: Tag,
        width: usize,
        numbers: impl IntoIterator<Item = u64>,
    ) -> io::Result<()> {
        self.begin(tag);
        let mut buffer = Vec::new();
        for number in numbers {
            buffer.extend_from_slice(&number.to_le_bytes()[..width]);
            if buffer.len() >= 1 << 16 {
                self.write(&buffer)?;
                buffer.clear();
            }
        }
        self.write(&buffer)
    }

    fn end_block(&mut self) {
        self.checksums.extend(std::mem::take(&mut self.block).finalize().to_le_bytes());
    }

    pub fn finish(mut self) -> io::Result<()> {
        if !self.written.is_multiple_of(BLOCK_BYTES as u64) {
            self.end_block();
        }
        let entries = self
            .sections
            .iter()
            .flat_map(|(tag, span)| [*tag, span.start.to_le_bytes(), (span.end - span.start).to_le_bytes()]);
        let counts = [self.sections.len() as u64, self.written].map(u64::to_le_bytes);
        let directory: Vec<u8> = entries.chain(counts).flatten().collect();
        let checksum = u64::from(crc32fast::hash(&directory)).to_le_bytes();
        [&self.checksums[..], &directory, &checksum, &MAGIC]
            .iter()
            .try_for_each(|part| self.out.write_all(part))?;
        self.out.flush()
    }
}

/// A checked place in the file.
#[derive(Clone, Copy, Debug)]
pub(super) struct Section {
    start: usize,
    pub len: usize,
}

pub(super) struct Reader {
    bytes: Box<dyn Deref<Target = [u8]> + Send + Sync>,
    /// The length of what the blocks cover. Their checksums follow it.
    body_len: usize,
    directory: Range<usize>,
    /// A bit for each block that has passed its test.
    tested: Box<[AtomicU8]>,
}

impl Reader {
    pub fn new(bytes: Box<dyn Deref<Target = [u8]> + Send + Sync>) -> Result<Self, Error> {
        if bytes.is_empty() || !MAGIC.starts_with(&bytes[..bytes.len().min(MAGIC.len())]) {
            return Err(Problem::Foreign.into());
        }
        match number(bytes.get(8..16).ok_or(Problem::Truncated)?) {
            0 => return Err(damaged("it has no version")),
            VERSION => {}
            newer => return Err(Problem::Newer(newer).into()),
        }
        let tail_start = bytes
            .len()
            .checked_sub(TAIL_BYTES)
            .filter(|_| bytes.ends_with(&MAGIC))
            .ok_or(Problem::Truncated)?;
        let [sections, body_len, checksum] =
            [0, 8, 16].map(|offset| number(&bytes[tail_start + offset..][..8]));
        let blocks = body_len.div_ceil(BLOCK_BYTES as u64);
        let directory_start = u128::from(body_len) + 4 * u128::from(blocks);
        if directory_start + u128::from(sections) * ENTRY_BYTES as u128 != tail_start as u128
            || checksum != u64::from(crc32fast::hash(&bytes[directory_start as usize..tail_start + 16]))
        {
            return Err(damaged("its directory is wrong"));
        }
        let tested = bytemuck::zeroed_slice_box(blocks.div_ceil(8) as usize);
        Ok(Self {
            bytes,
            body_len: body_len as usize,
            directory: directory_start as usize..tail_start,
            tested,
        })
    }

    pub fn file_len(&self) -> usize {
        self.bytes.len()
    }

    /// Sections that are not asked for are ignored, which leaves room for new ones.
    pub fn section(&self, tag: Tag) -> Result<Section, Error> {
        let entry =
            self.bytes[self.directory.clone()].chunks_exact(ENTRY_BYTES).find(|entry| entry[..8] == tag);
        let (start, len) = entry
            .map(|entry| (number(&entry[8..16]), number(&entry[16..])))
            .ok_or_else(|| damaged("a section is missing"))?;
        if start.checked_add(len).is_none_or(|end| end > self.body_len as u64) {
            return Err(damaged("a section lies outside the file"));
        }
        Ok(Section { start: start as usize, len: len as usize })
    }

    /// Everything that the blocks cover.
    pub fn body(&self) -> Section {
        Section { start: 0, len: self.body_len }
    }

    #[inline]
    pub fn read(&self, section: Section, span: Range<usize>) -> Result<&[u8], Error> {
        if span.start > span.end || span.end > section.len {
            return Err(damaged("it points outside a section"));
        }
        let span = section.start + span.start..section.start + span.end;
        for block in span.start / BLOCK_BYTES..span.end.div_ceil(BLOCK_BYTES) {
            if self.tested[block / 8].load(Ordering::Relaxed) >> (block % 8) & 1 == 0 {
                self.test(block)?;
            }
        }
        Ok(&self.bytes[span])
    }

    /// Item number `index` of a section whose items have `width` bytes.
    #[inline]
    pub fn item(&self, section: Section, index: usize, width: usize) -> Result<&[u8], Error> {
        let start = index.saturating_mul(width);
        self.read(section, start..start.saturating_add(width))
    }

    #[inline]
    pub fn prefetch(&self, section: Section, offset: usize) {
        crate::memory::prefetch(self.bytes.get(section.start.saturating_add(offset)));
    }

    #[cold]
    fn test(&self, block: usize) -> Result<(), Error> {
        let bytes = &self.bytes[block * BLOCK_BYTES..self.body_len.min((block + 1) * BLOCK_BYTES)];
        if crc32fast::hash(bytes).to_le_bytes() != self.bytes[self.body_len + 4 * block..][..4] {
            return Err(damaged("a block fails its checksum"));
        }
        self.tested[block / 8].fetch_or(1 << (block % 8), Ordering::Relaxed);
        Ok(())
    }
}
