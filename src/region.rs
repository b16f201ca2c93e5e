//! Where hits are wanted, and where they can be: what input and search tell each other.

use std::ops::Range;

/// A text, and the part of it in which hits are wanted.
#[derive(Clone)]
pub(crate) struct Region<'a> {
    pub text: &'a [u8],
    pub starts: Range<usize>,
    /// If the candidates are known: their positions and queries, in order.
    pub located: Option<&'a [(isize, u32)]>,
}

impl<'a> Region<'a> {
    pub fn whole(text: &'a [u8]) -> Self {
        Self { text, starts: 0..text.len(), located: None }
    }
}

/// Where hits can be in the text of an index.
pub(crate) struct Leads {
    /// Candidates as positions and queries, in order.
    pub located: Vec<(usize, u32)>,
    /// Runs of letters around which there may be hits without a candidate, in order.
    pub unclear: Vec<Range<usize>>,
    /// A candidate's hits start from this far before it to less than this far after it.
    pub before: usize,
    pub after: usize,
}
