//! BGZF: gzip members that state their size, so that they can be gathered now and inflated later,
//! on any thread. The format is in section 4.1 of the SAM specification.

use std::io::{self, BufRead};

use flate2::{Decompress, FlushDecompress, Status};

use super::{Problem, lookahead::Lookahead};

pub(super) const HEADER_BYTES: usize = 18;
const TRAILER_BYTES: usize = 8;
const LARGEST_CONTENT: usize = 1 << 16;
const NAME: &str = "BGZF";

/// The size of the block that `head` begins, if it begins one.
pub(super) fn block_size(head: &[u8]) -> Option<usize> {
    match *head {
        [0x1f, 0x8b, 8, 4, _, _, _, _, _, _, 6, 0, b'B', b'C', 2, 0, low, high, ..] => {
            Some(usize::from(u16::from_le_bytes([low, high])) + 1)
        }
        _ => None,
    }
}

fn content_size(block: &[u8]) -> usize {
    block.last_chunk().map_or(0, |&bytes| u32::from_le_bytes(bytes) as usize)
}

fn damaged(cause: &str) -> Problem {
    Problem::Damaged(NAME, io::Error::other(cause))
}

/// Moves whole blocks from `input` to `packed` until they hold `wanted` bytes or the blocks end.
/// Returns the size of their content.
pub(super) fn gather(input: &mut Lookahead, packed: &mut Vec<u8>, wanted: usize) -> Result<usize, Problem> {
    packed.clear();
    let mut total = 0;
    while total.max(packed.len()) < wanted
        && let Some(size) = block_size(input.peek(HEADER_BYTES)?)
    {
        let block = input.peek(size)?.get(..size).ok_or(Problem::Truncated(NAME))?;
        let content = content_size(block);
        if size < HEADER_BYTES + TRAILER_BYTES || content > LARGEST_CONTENT {
            return Err(damaged("a block has an impossible size"));
        }
        packed.extend_from_slice(block);
        input.consume(size);
        total += content;
        if content > 0 && block_size(input.peek(HEADER_BYTES)?).is_none() {
            return Err(Problem::NoBgzfEnd);
        }
    }
    Ok(total)
}

/// Inflates what [`gather`] took into `out`, which has the size that it returned.
pub(super) fn inflate(mut packed: &[u8], mut out: &mut [u8]) -> Result<(), Problem> {
    let mut inflater = Decompress::new(false);
    while let Some(size) = block_size(packed) {
        let (block, content);
        (block, packed) = packed.split_at(size);
        (content, out) = out.split_at_mut(content_size(block));
        let (deflated, trailer) = block[HEADER_BYTES..].split_at(size - HEADER_BYTES - TRAILER_BYTES);

        inflater.reset(false);
        let status = inflater.decompress(deflated, content, FlushDecompress::Finish);
        if !matches!(status, Ok(Status::StreamEnd)) || inflater.total_out() != content.len() as u64 {
            return Err(damaged("a block does not inflate"));
        }
        let mut checksum = flate2::Crc::new();
        checksum.update(content);
        if trailer[..4] != checksum.sum().to_le_bytes() {
            return Err(damaged("a block fails its checksum"));
        }
    }
    Ok(())
}
