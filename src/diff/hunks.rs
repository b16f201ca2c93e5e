//! Hunks, and their tidy form: trimmed, apart from each other, and indels at their leftmost place.

use std::ops::Range;

use crate::Operation;

/// A stretch of the old sequence, and what stands in its place in the new.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Hunk {
    pub old: Range<usize>,
    pub new: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Insert,
    Delete,
    Replace,
}

impl Hunk {
    pub fn kind(&self) -> Kind {
        match (self.old.is_empty(), self.new.is_empty()) {
            (true, _) => Kind::Insert,
            (_, true) => Kind::Delete,
            _ => Kind::Replace,
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.old.is_empty() && self.new.is_empty()
    }

    /// From the start of this one to the end of a later one.
    pub fn through(&self, later: &Self) -> Self {
        Self { old: self.old.start..later.old.end, new: self.new.start..later.new.end }
    }

    /// The empty hunk at its start.
    pub(super) fn start(&self) -> Self {
        Self { old: self.old.start..self.old.start, new: self.new.start..self.new.start }
    }

    /// The stretch that a run of columns covers after this one. The new sequence is the query.
    pub(super) fn followed_by(&self, (operation, len): (Operation, usize)) -> Self {
        let advance = |end: usize, absent: Operation| end..end + if operation == absent { 0 } else { len };
        Self {
            old: advance(self.old.end, Operation::Insertion),
            new: advance(self.new.end, Operation::Deletion),
        }
    }

    /// Without the letters that both sides end with, or else begin with.
    pub(super) fn trimmed(&self, old: &[u8], new: &[u8]) -> Self {
        let (ours, theirs) = (&old[self.old.clone()], &new[self.new.clone()]);
        let is_equal = |(ours, theirs): &(&u8, &u8)| ours == theirs;
        let suffix = ours.iter().rev().zip(theirs.iter().rev()).take_while(is_equal).count();
        let prefix = ours[..ours.len() - suffix]
            .iter()
            .zip(&theirs[..theirs.len() - suffix])
            .take_while(is_equal)
            .count();
        Self {
            old: self.old.start + prefix..self.old.end - suffix,
            new: self.new.start + prefix..self.new.end - suffix,
        }
    }
}

/// The letters that two sequences have in common outside their hunks.
pub(crate) fn common(old_len: usize, hunks: &[Hunk]) -> usize {
    old_len - hunks.iter().map(|hunk| hunk.old.len()).sum::<usize>()
}

/// A hunk for each run that is no match, in an alignment that begins where `region` does.
pub(super) fn between_matches(region: &Hunk, runs: impl Iterator<Item = (Operation, usize)>) -> Vec<Hunk> {
    let (mut hunks, mut here) = (Vec::new(), region.start());
    for run in runs {
        here = here.followed_by(run);
        hunks.extend((run.0 != Operation::Match).then(|| here.clone()));
    }
    hunks
}

pub(super) fn tidy(hunks: Vec<Hunk>, old: &[u8], new: &[u8]) -> Vec<Hunk> {
    let mut tidy: Vec<Hunk> = Vec::with_capacity(hunks.len());
    let mut hunks = hunks.into_iter().peekable();
    while let Some(mut hunk) = hunks.next() {
        while let Some(next) = hunks.next_if(|next| next.old.start == hunk.old.end) {
            hunk = hunk.through(&next);
        }
        loop {
            hunk = hunk.trimmed(old, new);
            let limit = tidy.last().map_or(0, |before| before.old.end);
            if hunk.kind() != Kind::Replace && !hunk.is_empty() {
                // An indel can move left over a letter if it ends with the same one.
                let room = hunk.old.start - limit;
                let shift = (1..=room)
                    .take_while(|back| old[hunk.old.end - back] == new[hunk.new.end - back])
                    .count();
                hunk = Hunk {
                    old: hunk.old.start - shift..hunk.old.end - shift,
                    new: hunk.new.start - shift..hunk.new.end - shift,
                };
            }
            match tidy.pop_if(|_| hunk.old.start == limit) {
                Some(before) => hunk = before.through(&hunk),
                None => break,
            }
        }
        tidy.extend((!hunk.is_empty()).then_some(hunk));
    }
    tidy
}
