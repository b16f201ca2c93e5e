//! What every engine does: name the places where a query's anchor may start.

use std::ops::Range;

use super::text::Text;

pub(super) trait Engine: Send + Sync {
    /// Reports a candidate for every alignment of its queries within `span` of the text. With
    /// indels, the position may be that of any diagonal which the alignment visits. False and
    /// repeated candidates only cost time.
    fn find(&self, text: &Text, span: Range<usize>, buffers: &mut Buffers, out: &mut Candidates);

    /// Lets a test make sure that it has exercised the seeds.
    #[cfg(test)]
    fn is_seeded(&self) -> bool {
        false
    }
}

/// Working memory that the engines of one thread share.
#[derive(Default)]
pub(super) struct Buffers {
    pub planes: super::planes::Scratch,
    pub seeds: super::seeds::Scratch,
}

/// A query, a position and whether the match is certain, packed to sort in that order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Candidate(u64);

impl Candidate {
    pub fn query(self) -> u32 {
        (self.0 >> 32) as u32
    }

    pub fn position(self) -> usize {
        (self.0 as u32 >> 1) as usize
    }

    /// The engine has compared the whole anchor, and it has no error.
    pub fn is_certain(self) -> bool {
        self.0 & 1 == 1
    }
}

/// Collects candidates up to a limit, so that a dense stretch of text can be retried in pieces.
#[derive(Default)]
pub(super) struct Candidates {
    list: Vec<Candidate>,
    wanted: Range<usize>,
    limit: usize,
}

impl Candidates {
    pub fn reset(&mut self, wanted: Range<usize>, limit: usize) {
        self.list.clear();
        (self.wanted, self.limit) = (wanted, limit);
    }

    /// Notes that the piece at `offset` in a query's anchor was found at `position`.
    #[inline]
    pub fn push(&mut self, query: u32, position: usize, offset: usize, is_certain: bool) {
        let start = position.wrapping_sub(offset);
        if self.wanted.contains(&start) && !self.is_full() {
            self.list.push(Candidate(u64::from(query) << 32 | (start as u64) << 1 | u64::from(is_certain)));
        }
    }

    /// Candidates may have been lost, and an engine may as well stop.
    #[inline]
    pub fn is_full(&self) -> bool {
        self.list.len() >= self.limit
    }

    pub fn len(&self) -> usize {
        self.list.len()
    }

    /// As they came, perhaps repeated.
    pub fn unsorted(&self) -> &[Candidate] {
        &self.list
    }

    /// By query and position, each once.
    pub fn sorted(&mut self) -> &[Candidate] {
        self.list.sort_unstable();
        self.list.dedup_by_key(|candidate| candidate.0 >> 1);
        &self.list
    }
}
