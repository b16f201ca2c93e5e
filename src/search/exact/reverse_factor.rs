//! Reverse Factor (Lecroq, 1992): read the window from the right through the suffix automaton of
//! the reversed pattern, until what was read is no factor of the pattern. Then shift to the longest
//! prefix seen. O(n log m / m) on average and O(nm) at worst.

use super::{Matcher, columns::Columns};

/// No edge leads back to the first state, so its number can mean "no edge".
const START: usize = 0;

pub(super) struct ReverseFactor {
    columns: Columns,
    len: usize,
    transitions: Vec<u32>,
    /// States that stand for a prefix of the pattern.
    is_final: Vec<bool>,
}

impl ReverseFactor {
    /// Builds the automaton a letter at a time, as Blumer et al. (1985) do.
    pub fn new(pattern: &[u8]) -> Self {
        let columns = Columns::new(pattern);
        let width = columns.count;
        let mut transitions = vec![START as u32; width];
        let (mut links, mut depths) = (vec![None], vec![0]);
        let mut last = START;
        for column in pattern.iter().rev().map(|&code| columns.of(code)) {
            let new = links.len();
            transitions.resize((new + 1) * width, START as u32);
            links.push(Some(START));
            depths.push(depths[last] + 1);

            // Walks the suffix links, pointing at `to` each edge that points at `from`.
            let redirect = |transitions: &mut [u32],
                            links: &[Option<usize>],
                            mut state: Option<usize>,
                            from: usize,
                            to: usize| {
                while let Some(current) =
                    state.filter(|state| transitions[state * width + column] as usize == from)
                {
                    transitions[current * width + column] = to as u32;
                    state = links[current];
                }
                state
            };
            if let Some(state) = redirect(&mut transitions, &links, Some(last), START, new) {
                let mut target = transitions[state * width + column] as usize;
                if depths[target] > depths[state] + 1 {
                    let clone = links.len();
                    transitions.extend_from_within(target * width..(target + 1) * width);
                    links.push(links[target]);
                    depths.push(depths[state] + 1);
                    redirect(&mut transitions, &links, Some(state), target, clone);
                    links[target] = Some(clone);
                    target = clone;
                }
                links[new] = Some(target);
            }
            last = new;
        }

        let mut is_final = vec![false; links.len()];
        std::iter::successors(Some(last), |&state| links[state]).for_each(|state| is_final[state] = true);
        Self { columns, len: pattern.len(), transitions, is_final }
    }
}

impl Matcher for ReverseFactor {
    fn find(&self, text: &[u8], mut report: impl FnMut(usize)) {
        let mut start = 0;
        while let Some(window) = text.get(start..start + self.len) {
            let (mut state, mut shift) = (START, self.len);
            for (place, &code) in window.iter().enumerate().rev() {
                state = self.transitions[state * self.columns.count + self.columns.of(code)] as usize;
                if state == START {
                    break;
                } else if place == 0 {
                    report(start);
                } else if self.is_final[state] {
                    shift = place;
                }
            }
            start += shift;
        }
    }
}
