//! The rows as a tree: a node is a run of rows whose suffixes share its letters (Abouelhoda, Kurtz
//! and Ohlebusch, "Replacing suffix trees with enhanced suffix arrays", 2004).
//!
//! Every method fails only if the index is damaged.

use std::{borrow::Cow, ops::Range};

use super::{Error, Index, TERMINATOR, container::damaged, stored::bisect};

/// A node of the suffix tree: the root, a string that goes on in several ways, or a leaf for one suffix.
///
/// ```
/// # use seqrake::{Alphabet, index::{Builder, Index}};
/// let (mut builder, mut file) = (Builder::new(Alphabet::Dna), Vec::new());
/// builder.push(b"example", b"GATAT");
/// builder.write(&mut file)?;
/// let index = Index::from_bytes(file)?;
///
/// let children = index.root().children()?;
/// let letters = children.iter().map(|child| child.letters()).collect::<Result<Vec<_>, _>>()?;
/// assert_eq!(letters, [&b"AT"[..], b"GATAT", b"T"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Node<'a> {
    index: &'a Index,
    rows: Range<usize>,
    is_root: bool,
}

/// A place where a node's letters occur.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Occurrence {
    /// The record's number, from 0.
    pub record: usize,
    /// The position in it, from 0.
    pub start: usize,
}

impl Index {
    /// The node of the empty string.
    pub fn root(&self) -> Node<'_> {
        Node { index: self, rows: 0..self.row_count(), is_root: true }
    }

    /// The highest node whose letters begin with `pattern`, if that occurs.
    pub fn descend(&self, pattern: &[u8]) -> Result<Option<Node<'_>>, Error> {
        if pattern.is_empty() {
            return Ok(Some(self.root()));
        }
        let rows = self.rows_of(pattern)?;
        Ok((!rows.is_empty()).then_some(Node { index: self, rows, is_root: false }))
    }

    /// The deepest node with several occurrences, and of those the first in alphabetical order. It is
    /// the root if no letter repeats. This reads every row.
    pub fn longest_repeat(&self) -> Result<Node<'_>, Error> {
        let (mut longest, mut rows) = (0, 0..0);
        for row in 1..self.row_count() {
            match self.shared(row)? {
                shared if shared > longest => (longest, rows) = (shared, row - 1..row + 1),
                shared if shared == longest && row == rows.end => rows.end += 1,
                _ => {}
            }
        }
        Ok(if longest == 0 { self.root() } else { Node { index: self, rows, is_root: false } })
    }
}

impl<'a> Node<'a> {
    /// The number of its letters. A leaf's run to the end of its suffix.
    pub fn depth(&self) -> Result<usize, Error> {
        const FEW_ROWS: usize = 64;
        const STEP: usize = 256;
        let Self { index, rows, .. } = self;
        if self.is_root {
            return Ok(0);
        }
        if (2..=FEW_ROWS).contains(&rows.len()) {
            return (rows.start + 1..rows.end)
                .try_fold(usize::MAX, |least, row| Ok(least.min(index.shared(row)?)));
        }
        // What the first and the last suffix share, all do.
        let mut depth = 0;
        loop {
            let pairs = index.letters(rows.start, depth, STEP)?.iter().zip(index.letters(
                rows.end - 1,
                depth,
                STEP,
            )?);
            let codes = pairs.map(|(&first, &last)| (index.codes.of(first), index.codes.of(last)));
            let shared = codes.take_while(|&(first, last)| first == last && first != TERMINATOR).count();
            depth += shared;
            if shared < STEP {
                return Ok(depth);
            }
        }
    }

    /// Its letters, as one of its occurrences was written.
    pub fn letters(&self) -> Result<Cow<'a, [u8]>, Error> {
        if self.is_root {
            Ok(Cow::default())
        } else {
            self.index.letters(self.rows.start, 0, self.depth()?).map(Cow::from)
        }
    }

    /// Its children: first a leaf for each suffix that ends here, then a node for each next letter,
    /// in alphabetical order.
    pub fn children(&self) -> Result<Vec<Self>, Error> {
        if self.rows.len() == 1 && !self.is_root {
            return Ok(Vec::new());
        }
        let (index, depth) = (self.index, self.depth()?);
        let next_code = |row: usize| {
            Ok::<_, Error>(
                index.letters(row, depth, 1)?.first().map_or(TERMINATOR, |&letter| index.codes.of(letter)),
            )
        };
        let (mut children, mut start) = (Vec::new(), self.rows.start);
        while start < self.rows.end {
            let end = match next_code(start)? {
                TERMINATOR => start + 1,
                code => bisect(start + 1..self.rows.end, |row| Ok(next_code(row)? == code))?,
            };
            children.push(Self { index, rows: start..end, is_root: false });
            start = end;
        }
        // A node that were its own child would send a walk round for ever.
        if children.len() == 1 && !self.is_root {
            Err(damaged("its rows are out of order"))
        } else {
            Ok(children)
        }
    }

    /// The number of its occurrences, which are the leaves below it.
    pub fn count(&self) -> usize {
        self.rows.len()
    }

    /// Its occurrences, by record and position.
    pub fn occurrences(&self) -> Result<Vec<Occurrence>, Error> {
        let locate = |row: usize| {
            let position = self.index.position(row)?;
            let record = self.index.record_at(position)?;
            Ok(Occurrence { record, start: position.saturating_sub(self.index.span(record)?.start) })
        };
        let mut occurrences = self.rows.clone().map(locate).collect::<Result<Vec<_>, Error>>()?;
        occurrences.sort_unstable();
        Ok(occurrences)
    }
}
