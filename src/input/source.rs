//! The decompressed bytes of one input, a block at a time.
//!
//! Taking a block has two steps. [`Source::claim`] must run in order. [`Block::load`] does the rest
//! on any thread: for plain files and BGZF, that is nearly all the work.

mod block;

use std::{
    collections::VecDeque,
    fs::File,
    io::{self, BufRead, Read},
    mem,
    os::{fd::AsFd, unix::fs::FileExt},
    path::Path,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
};

use super::{
    Layout, Problem, bgzf,
    compression::{Compression, Member},
    indexed::{Excerpts, Unpacker},
    lookahead::{self, Cancel, Lookahead, Pipe},
};
use crate::{
    index::{self, Index},
    region::Leads,
};

pub(crate) use block::Block;
use block::Pending;

/// The path that stands for standard input.
pub(crate) const STDIN: &str = "-";

/// A block, with the letters taken from it, stays in a core's second-level cache.
const BLOCK_BYTES: usize = 256 << 10;

enum Feed {
    Seekable {
        file: Arc<File>,
        offset: u64,
        size: u64,
    },
    Plain(Lookahead),
    /// At the start of a compressed member, or at the end of one with this compression.
    Between(Lookahead, Compression),
    Within(Member),
    Index(Unpacker),
    Excerpts(Excerpts),
    Ended,
}

pub(crate) struct Source {
    feed: Feed,
    index: Option<Arc<Index>>,
    /// Blocks that were previewed, and are still to be claimed.
    previewed: VecDeque<Vec<u8>>,
    block_bytes: usize,
    /// Bytes taken from the file, before decompression, that progress has not been told of.
    unreported: Arc<AtomicU64>,
}

impl Source {
    pub fn open(path: &Path, cancel: &Cancel) -> Result<Self, Problem> {
        let is_stdin = path == Path::new(STDIN);
        let file =
            if is_stdin { io::stdin().as_fd().try_clone_to_owned()?.into() } else { File::open(path)? };
        let metadata = file.metadata()?;
        if metadata.is_dir() {
            return Err(Problem::Folder);
        }
        if !metadata.is_file() {
            return Self::from_reader(Pipe { file, cancel: cancel.clone() });
        }
        // Standard input may be a file that is already partly read.
        if !is_stdin && metadata.len() > BLOCK_BYTES as u64 {
            let mut head = [0; index::MAGIC.len()];
            file.read_exact_at(&mut head, 0)?;
            if head == index::MAGIC {
                return Ok(Self::from_index(Index::map(&file)?));
            }
            if Compression::detect(&head).is_none() {
                let feed = Feed::Seekable { file: Arc::new(file), offset: 0, size: metadata.len() };
                return Ok(Self::new(feed, Arc::default()));
            }
        }
        Self::from_reader(file)
    }

    pub fn from_reader(reader: impl Read + Send + 'static) -> Result<Self, Problem> {
        let count = Arc::<AtomicU64>::default();
        let mut input = Lookahead::new(Box::new(Counted { reader, count: count.clone() }));
        if input.peek(index::MAGIC.len())?.starts_with(&index::MAGIC[..4]) {
            let mut bytes = Vec::new();
            input.read_to_end(&mut bytes)?;
            return Ok(Self::from_index(Index::from_bytes(bytes)?));
        }
        let feed = match Compression::detect(input.peek(Compression::MAGIC_BYTES)?) {
            Some(compression) => Feed::Between(input, compression),
            None => Feed::Plain(input),
        };
        Ok(Self::new(feed, count))
    }

    fn from_index(index: Index) -> Self {
        let index = Arc::new(index);
        Self { index: Some(index.clone()), ..Self::new(Feed::Index(Unpacker::new(index)), Arc::default()) }
    }

    /// The index that this is, if it is one.
    pub fn index(&self) -> Option<Arc<Index>> {
        self.index.clone()
    }

    /// Delivers only the excerpts of an index around `leads`, from its start.
    pub fn narrow(&mut self, leads: Leads, layout: Layout) {
        if let Some(index) = self.index() {
            self.previewed.clear();
            self.feed = Feed::Excerpts(Excerpts::new(index, leads, layout));
        }
    }

    fn new(feed: Feed, unreported: Arc<AtomicU64>) -> Self {
        Self { feed, index: None, previewed: VecDeque::new(), block_bytes: BLOCK_BYTES, unreported }
    }

    #[cfg(test)]
    pub fn with_block_bytes(self, block_bytes: usize) -> Self {
        Self { block_bytes, ..self }
    }

    /// Bytes of the file taken since the last call.
    pub fn take_progress(&self) -> u64 {
        self.unreported.swap(0, Ordering::Relaxed)
    }

    /// Unclaimed block number `number`, which `claim` will still deliver; `None` past the end. Blocks
    /// must be asked for in order, but may be asked for again.
    pub fn preview(&mut self, number: usize) -> Result<Option<&[u8]>, Problem> {
        if number < self.previewed.len() {
            return Ok(Some(&self.previewed[number]));
        }
        if matches!(self.feed, Feed::Ended) {
            return Ok(None);
        }
        let mut block = Block::default();
        self.advance(&mut block)?;
        block.load()?;
        block.buffer.truncate(block.len);
        block.buffer.shrink_to_fit();
        self.previewed.push_back(block.buffer);
        Ok(self.previewed.back().map(Vec::as_slice))
    }

    /// Makes `block` the next piece of the input. It may be empty without being the last.
    pub fn claim(&mut self, block: &mut Block) -> Result<(), Problem> {
        block.pending = Pending::Nothing;
        block.is_last = true;
        match self.previewed.pop_front() {
            Some(bytes) => (block.len, block.buffer) = (bytes.len(), bytes),
            None => self.advance(block)?,
        }
        block.is_last = self.previewed.is_empty() && matches!(self.feed, Feed::Ended);
        Ok(())
    }

    fn advance(&mut self, block: &mut Block) -> Result<(), Problem> {
        block.len = 0;
        self.feed = match mem::replace(&mut self.feed, Feed::Ended) {
            Feed::Ended => Feed::Ended,
            Feed::Seekable { file, offset, size } => {
                let len = (size - offset).min(self.block_bytes as u64);
                block.resize(len as usize);
                block.pending = Pending::Read(file.clone(), offset);
                self.unreported.fetch_add(len, Ordering::Relaxed);
                let offset = offset + len;
                if offset < size { Feed::Seekable { file, offset, size } } else { Feed::Ended }
            }
            Feed::Plain(mut input) => {
                block.len = lookahead::fill(&mut input, block.resize(self.block_bytes))?;
                if block.len == self.block_bytes { Feed::Plain(input) } else { Feed::Ended }
            }
            Feed::Between(input, previous) => self.begin_member(input, previous, block)?,
            Feed::Within(member) => self.decode(member, block)?,
            Feed::Index(mut unpacker) => {
                block.buffer.clear();
                let has_more = unpacker.unpack(self.block_bytes, &mut block.buffer)?;
                block.len = block.buffer.len();
                self.unreported.fetch_add(unpacker.share_of_file(block.len), Ordering::Relaxed);
                if has_more { Feed::Index(unpacker) } else { Feed::Ended }
            }
            Feed::Excerpts(mut excerpts) => {
                block.excerpt = excerpts.next(self.block_bytes)?;
                if block.excerpt.is_some() { Feed::Excerpts(excerpts) } else { Feed::Ended }
            }
        };
        Ok(())
    }

    fn begin_member(
        &self,
        mut input: Lookahead,
        previous: Compression,
        block: &mut Block,
    ) -> Result<Feed, Problem> {
        // xz allows zeros between streams, and tape-style tools pad gzip with them.
        while let zeros @ 1.. = input.fill_buf()?.iter().take_while(|&&byte| byte == 0).count() {
            input.consume(zeros);
        }
        let head = input.peek(bgzf::HEADER_BYTES)?;
        if bgzf::block_size(head).is_some() {
            let len = bgzf::gather(&mut input, &mut block.packed, self.block_bytes)?;
            block.resize(len);
            block.pending = Pending::Inflate;
            return Ok(Feed::Between(input, Compression::Gzip));
        }
        match Compression::detect(head) {
            Some(compression) => self.decode(Member::open(compression, input)?, block),
            None if head.is_empty() => Ok(Feed::Ended),
            None if head.len() < Compression::MAGIC_BYTES => Err(Problem::Truncated(previous.name())),
            None => Err(Problem::TrailingBytes(previous.name())),
        }
    }

    fn decode(&self, mut member: Member, block: &mut Block) -> Result<Feed, Problem> {
        block.len = member.fill(block.resize(self.block_bytes))?;
        if block.len == self.block_bytes {
            return Ok(Feed::Within(member));
        }
        let compression = member.compression;
        Ok(Feed::Between(member.into_input(), compression))
    }
}

struct Counted<R> {
    reader: R,
    count: Arc<AtomicU64>,
}

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        self.count.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}

/// The whole decompressed content of a list, which may hold at most `limit` bytes.
pub(super) fn read_small_file(path: &Path, limit: usize) -> Result<Vec<u8>, Problem> {
    let mut source = Source::open(path, &Cancel::default())?;
    if matches!(source.feed, Feed::Seekable { size, .. } if size > limit as u64) {
        return Err(Problem::LargeList(limit));
    }
    if source.index.is_some() {
        super::foreign::refuse_binary(&index::MAGIC)?;
    }
    let (mut content, mut block) = (Vec::new(), Block::default());
    while !block.is_last {
        source.claim(&mut block)?;
        content.extend_from_slice(block.load()?);
        if content.len() > limit {
            return Err(Problem::LargeList(limit));
        }
    }
    Ok(content)
}
