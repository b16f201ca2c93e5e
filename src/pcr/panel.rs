//! Primers, and the pairs that they were ordered as.

use std::collections::HashMap;

use crate::{alphabet::LetterSet, search::Pattern};

/// One forward and one reverse primer of a pair, which may have alternates of each.
pub(super) struct Combination {
    pub pair: usize,
    pub forward: usize,
    pub reverse: usize,
}

#[derive(Default)]
pub(crate) struct Panel {
    pub(super) primers: Vec<Pattern>,
    pub(super) pair_names: Vec<String>,
    pub(super) combinations: Vec<Combination>,
    indices: HashMap<(String, Vec<LetterSet>), usize>,
}

impl Panel {
    /// Adds a primer that has no mate, and so matters only in a multiplex.
    pub fn add_primer(&mut self, primer: Pattern) -> usize {
        // A primer that serves several pairs is in the tube once.
        let next = self.primers.len();
        *self.indices.entry((primer.name().to_owned(), primer.letters.clone())).or_insert_with(|| {
            self.primers.push(primer);
            next
        })
    }

    /// Adds a pair, with at least one primer on each side. Without a name, it is named after them.
    pub fn add_pair(&mut self, name: Option<&str>, forward: Vec<Pattern>, reverse: Vec<Pattern>) {
        let name = name.map_or_else(
            || joined_name(forward[0].name(), reverse[0].name()),
            |name| name.replace(char::is_control, " "),
        );
        let pair = self.pair_names.len();
        self.pair_names.push(name);
        let [forward, reverse] = [forward, reverse].map(|side| {
            let mut indices: Vec<usize> = side.into_iter().map(|primer| self.add_primer(primer)).collect();
            indices.sort_unstable();
            indices.dedup();
            indices
        });
        for forward in forward {
            self.combinations.extend(reverse.iter().map(|&reverse| Combination { pair, forward, reverse }));
        }
    }

    /// Each combination as `pair forward reverse`.
    #[cfg(test)]
    pub fn describe(&self) -> Vec<String> {
        let name = |primer: usize| self.primers[primer].name();
        let describe = |each: &Combination| {
            format!("{} {} {}", self.pair_names[each.pair], name(each.forward), name(each.reverse))
        };
        self.combinations.iter().map(describe).collect()
    }
}

pub(super) fn joined_name(forward: &str, reverse: &str) -> String {
    format!("{forward}/{reverse}")
}
