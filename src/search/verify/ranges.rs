//! Motifs with ranges, such as `TTGACAN{15,19}TATAAT`: from their anchor to every start, and from
//! each start to every end.
//!
//! Positions move through the pattern as a sorted set, so each distinct start and end is found once,
//! however many ways the ranges could be filled.

use std::ops::Range;

use crate::{
    alphabet::LetterSet,
    search::{pattern::Stretch, query::Queries},
};

#[derive(Default)]
pub(super) struct Extender {
    starts: Positions,
    ends: Positions,
}

impl Extender {
    /// Reports each match around these anchors that starts in `wanted`, until `report` returns false.
    pub fn extend(
        &mut self,
        queries: &Queries,
        query: u32,
        anchors: impl Iterator<Item = usize>,
        codes: &[u8],
        wanted: Range<usize>,
        mut report: impl FnMut(Range<usize>) -> bool,
    ) {
        let (letters, stretches) = (queries.letters(query), queries.stretches(query));
        let offset = queries.anchor_offset(query);

        // Going left is going right in the mirrored text.
        self.starts.list.clear();
        self.starts.list.extend(anchors.map(|anchor| codes.len() - anchor));
        self.starts.list.reverse();
        let before = stretches.iter().rev().filter(|stretch| stretch.at <= offset);
        let mirrored = before.map(|&stretch| Stretch { at: offset - stretch.at, ..stretch });
        self.starts.advance(letters[..offset].iter().rev().copied(), mirrored, |position| {
            codes[codes.len() - 1 - position]
        });

        for start in self
            .starts
            .list
            .iter()
            .rev()
            .map(|mirrored| codes.len() - mirrored)
            .filter(|start| wanted.contains(start))
        {
            self.ends.list.clear();
            self.ends.list.push(start);
            self.ends.advance(letters.iter().copied(), stretches.iter().copied(), |position| codes[position]);
            if !self.ends.list.iter().all(|&end| report(start..end)) {
                return;
            }
        }
    }
}

#[derive(Default)]
struct Positions {
    list: Vec<usize>,
    spare: Vec<usize>,
}

impl Positions {
    /// Moves every position past a match of these letters and stretches. Boundaries in the text keep
    /// them within it.
    fn advance(
        &mut self,
        letters: impl Iterator<Item = LetterSet>,
        stretches: impl Iterator<Item = Stretch>,
        code_at: impl Fn(usize) -> u8,
    ) {
        let mut stretches = stretches.peekable();
        for (at, set) in letters.enumerate() {
            while let Some(stretch) = stretches.next_if(|stretch| stretch.at == at) {
                self.stretch(stretch, &code_at);
            }
            self.list.retain_mut(|position| {
                *position += 1;
                set.contains(code_at(*position - 1))
            });
            if self.list.is_empty() {
                return;
            }
        }
        stretches.for_each(|stretch| self.stretch(stretch, &code_at));
    }

    fn stretch(&mut self, stretch: Stretch, code_at: impl Fn(usize) -> u8) {
        self.spare.clear();
        for &from in &self.list {
            // What an earlier position has reached is known to match all the way from here.
            if self.spare.last().is_none_or(|&reached| reached < from) {
                self.spare.push(from);
            }
            let reached = self.spare[self.spare.len() - 1];
            let further = (reached..from + stretch.most)
                .take_while(|&position| stretch.set.contains(code_at(position)));
            self.spare.extend(further.map(|position| position + 1));
        }
        std::mem::swap(&mut self.list, &mut self.spare);
    }
}
