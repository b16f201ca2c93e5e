//! Aho and Corasick (1975): a trie of all patterns, whose failure links are folded into a dense
//! automaton. O(n + hits), with a row of transitions in memory for each letter of the patterns.

use std::collections::VecDeque;

use super::{SetMatcher, columns::Columns};

const ROOT: u32 = 0;
const NONE: u32 = u32::MAX;

/// A pattern that ends in some state, and the next that ends there: an equal one, or a suffix.
struct Output {
    len: usize,
    next: u32,
}

pub(super) struct AhoCorasick {
    columns: Columns,
    transitions: Vec<u32>,
    /// For each state, the first of the patterns that end in it.
    first_output: Vec<u32>,
    outputs: Vec<Output>,
}

impl AhoCorasick {
    pub fn new(patterns: &[Vec<u8>]) -> Self {
        let columns = Columns::new(patterns.iter().flatten());
        let transitions = vec![ROOT; columns.count];
        let mut automaton = Self { columns, transitions, first_output: vec![NONE], outputs: Vec::new() };
        patterns.iter().for_each(|pattern| automaton.insert(pattern));
        automaton.link();
        automaton
    }

    fn edge(&self, state: u32, column: usize) -> usize {
        state as usize * self.columns.count + column
    }

    fn insert(&mut self, pattern: &[u8]) {
        let mut state = ROOT;
        for &code in pattern {
            let edge = self.edge(state, self.columns.of(code));
            if self.transitions[edge] == ROOT {
                self.transitions[edge] = self.first_output.len() as u32;
                self.transitions.resize(self.transitions.len() + self.columns.count, ROOT);
                self.first_output.push(NONE);
            }
            state = self.transitions[edge];
        }
        let next = std::mem::replace(&mut self.first_output[state as usize], self.outputs.len() as u32);
        self.outputs.push(Output { len: pattern.len(), next });
    }

    /// Breadth first, so that the state a failure link leads to is always complete.
    fn link(&mut self) {
        let children = self.transitions[..self.columns.count].iter().filter(|&&child| child != ROOT);
        let mut queue: VecDeque<_> = children.map(|&child| (child, ROOT)).collect();
        while let Some((state, failure)) = queue.pop_front() {
            let inherited = self.first_output[failure as usize];
            match self.patterns_ending_in(state).last() {
                Some(last) => self.outputs[last].next = inherited,
                None => self.first_output[state as usize] = inherited,
            }
            for column in 0..self.columns.count {
                let (edge, on_failure) =
                    (self.edge(state, column), self.transitions[self.edge(failure, column)]);
                match self.transitions[edge] {
                    ROOT => self.transitions[edge] = on_failure,
                    child => queue.push_back((child, on_failure)),
                }
            }
        }
    }

    #[inline]
    fn patterns_ending_in(&self, state: u32) -> impl Iterator<Item = usize> {
        let present = |output: u32| (output != NONE).then_some(output as usize);
        std::iter::successors(present(self.first_output[state as usize]), move |&output| {
            present(self.outputs[output].next)
        })
    }
}

impl SetMatcher for AhoCorasick {
    fn find(&self, text: &[u8], mut report: impl FnMut(usize, usize)) {
        let mut state = ROOT;
        for (position, &code) in text.iter().enumerate() {
            state = self.transitions[self.edge(state, self.columns.of(code))];
            for pattern in self.patterns_ending_in(state) {
                report(pattern, position + 1 - self.outputs[pattern].len);
            }
        }
    }
}
