//! The string-matching automaton: its state is the longest prefix of the pattern that ends here.
//! One table look-up for each letter, after O(mσ) to build it.

use super::{Matcher, columns::Columns};

pub(super) struct Automaton {
    columns: Columns,
    len: usize,
    /// A row for each state. States are stored as the offsets of their rows.
    transitions: Vec<u32>,
}

impl Automaton {
    pub fn new(pattern: &[u8]) -> Self {
        let columns = Columns::new(pattern);
        let mut transitions = vec![0; columns.count];
        for (state, &code) in pattern.iter().enumerate() {
            let (edge, next) = (state * columns.count + columns.of(code), transitions.len() as u32);
            // The new state acts like the one that this letter led to before: its longest border.
            let border = std::mem::replace(&mut transitions[edge], next) as usize;
            transitions.extend_from_within(border..border + columns.count);
        }
        Self { columns, len: pattern.len(), transitions }
    }
}

impl Matcher for Automaton {
    fn find(&self, text: &[u8], mut report: impl FnMut(usize)) {
        let (mut state, accepting) = (0, self.len * self.columns.count);
        for (position, &code) in text.iter().enumerate() {
            state = self.transitions[state + self.columns.of(code)] as usize;
            if state == accepting {
                report(position + 1 - self.len);
            }
        }
    }
}
