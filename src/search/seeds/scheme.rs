//! Ways to cut a query into pieces, and the keys that those give.

use super::{keys::Keys, packing::Packing, table::Entry};
use crate::{
    alphabet::LetterSet,
    search::{cost, query::Queries},
};

/// The form of a piece.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Shape {
    pub errors: usize,
    pub key_len: usize,
    pub stride: usize,
}

impl Shape {
    pub fn len(self) -> usize {
        self.key_len + self.stride - 1
    }
}

/// `count` pieces of one shape, and perhaps a last one with fewer errors.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Scheme {
    pub main: Shape,
    pub count: usize,
    pub last: Option<Shape>,
}

impl Scheme {
    pub fn len(self) -> usize {
        self.main.len() * self.count + self.last.map_or(0, Shape::len)
    }

    pub fn pass_cost(self) -> f64 {
        let second_table = self.last.filter(|last| last.key_len != self.main.key_len);
        cost::seed_pass(self.main.stride) + second_table.map_or(0.0, |_| cost::seed_pass(1))
    }

    /// Gives each piece a share of the anchor, and within it the least degenerate place. Yields its
    /// shape, its offset and the number of plain strings that it stands for.
    pub fn place(self, weights: &Weights) -> impl Iterator<Item = (Shape, usize, f64)> {
        let shapes = std::iter::repeat_n(self.main, self.count).chain(self.last);
        shapes.scan(0, move |taken, shape| {
            let share = |taken: usize| taken * weights.len() / self.len();
            let offsets = share(*taken)..=share(*taken + shape.len()) - shape.len();
            *taken += shape.len();
            let mut best = (*offsets.start(), weights.of(*offsets.start(), shape.len()));
            for offset in offsets.take_while(|_| !weights.is_plain) {
                if weights.of(offset, shape.len()) < best.1 {
                    best = (offset, weights.of(offset, shape.len()));
                }
            }
            Some((shape, best.0, f64::from(best.1).exp2()))
        })
    }

    /// The keys of these queries, for the main shape and for the last.
    pub fn entries(self, members: &[u32], queries: &Queries, packing: &Packing) -> [(Shape, Vec<Entry>); 2] {
        let mut parts = [self.main, self.last.unwrap_or(self.main)].map(|shape| (shape, Vec::new()));
        let mut keys = Keys::new(packing, queries.rules.indels);
        for &query in members {
            keys.set_anchor(queries.anchor(query));
            for (shape, first, _) in self.place(&Weights::new(queries.anchor(query), packing)) {
                for offset in first..first + shape.stride {
                    let keys = keys.of(offset..offset + shape.key_len, shape.errors);
                    let entries = keys.iter().map(|&key| Entry { key, query, offset: offset as u32 });
                    parts[usize::from(shape != self.main)].1.extend(entries);
                }
            }
        }
        parts
    }
}

/// The logarithm of the number of plain strings that each prefix of an anchor stands for.
pub(super) struct Weights {
    len: usize,
    /// Empty if all its letters are plain.
    sums: Vec<f32>,
    pub is_plain: bool,
}

impl Weights {
    pub fn new(anchor: &[LetterSet], packing: &Packing) -> Self {
        if anchor.iter().all(|set| set.single().is_some()) {
            return Self { len: anchor.len(), sums: Vec::new(), is_plain: true };
        }
        let mut sums = Vec::with_capacity(anchor.len() + 1);
        sums.push(0.0);
        for (index, &set) in anchor.iter().enumerate() {
            let symbols = packing.symbols_of(set);
            sums.push(
                sums[index]
                    + if symbols.is_power_of_two() { 0.0 } else { (symbols.count_ones() as f32).log2() },
            );
        }
        Self { len: anchor.len(), is_plain: sums[anchor.len()] == 0.0, sums }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    fn of(&self, offset: usize, len: usize) -> f32 {
        if self.is_plain { 0.0 } else { self.sums[offset + len] - self.sums[offset] }
    }
}
