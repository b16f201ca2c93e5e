//! The strand and the origin at which a circular sequence best matches another.

use super::{
    Comparison,
    anchors::{self, Anchor},
    common,
};
use crate::{Alphabet, Strand};

/// First the reverse complement if `is_flipped`, and then begin at `origin`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Turn {
    pub is_flipped: bool,
    pub origin: usize,
}

impl Turn {
    pub fn apply(self, letters: &[u8]) -> Vec<u8> {
        let mut turned = Vec::with_capacity(letters.len());
        if self.is_flipped {
            Alphabet::Dna.extend_oriented(&mut turned, letters, Strand::Reverse)
        } else {
            turned.extend_from_slice(letters)
        }
        turned.rotate_left(self.origin);
        turned
    }
}

/// The letters in the best chain around a circle of `len`, and the origin that puts its first anchor
/// where the old sequence has it.
fn around_circle(anchors: &[Anchor], len: usize) -> (usize, usize) {
    let second_lap = anchors.iter().map(|&anchor| Anchor { new: anchor.new + len, ..anchor });
    let chain = anchors::chain(&anchors.iter().copied().chain(second_lap).collect::<Vec<_>>(), true);
    (anchors::weight(&chain), chain.first().map_or(0, |first| (first.new + len - first.old % len) % len))
}

impl Comparison<'_> {
    /// The best turn by the anchors, and how many more of their letters it puts in order.
    fn turn_by_anchors(&self) -> (Turn, usize) {
        let (mut weight, origin) = around_circle(&self.anchors, self.new.len());
        let mut turn = Turn { is_flipped: false, origin };
        if self.alphabet == Alphabet::Dna
            && self.old != self.new
            && 2 * weight < self.old.len().min(self.new.len())
        {
            let flipped = Turn { is_flipped: true, origin: 0 }.apply(self.new);
            let (flipped_weight, origin) =
                around_circle(&anchors::unique(self.alphabet, self.old, &flipped), flipped.len());
            if flipped_weight > weight {
                (turn, weight) = (Turn { is_flipped: true, origin }, flipped_weight);
            }
        }
        (turn, weight.saturating_sub(anchors::weight(&anchors::chain(&self.anchors, true))))
    }

    /// Whether turning the new sequence would plainly help.
    pub fn needs_turn(&self) -> bool {
        let (turn, gain) = self.turn_by_anchors();
        let chance = anchors::telling_len(self.alphabet, self.old.len(), self.new.len());
        turn != Turn::default() && gain > chance.max(self.old.len().min(self.new.len()) / 100)
    }

    /// The turn of the new sequence that leaves the most in common; of equals, the least.
    pub fn best_turn(&self) -> Turn {
        let turn = self.turn_by_anchors().0;
        if turn == Turn::default() {
            return turn;
        }
        let in_common = |&turn: &Turn| {
            common(
                self.old.len(),
                &Comparison::new(self.alphabet, self.old, &turn.apply(self.new)).readable(),
            )
        };
        let mut turns = vec![turn, Turn { origin: 0, ..turn }, Turn::default()];
        turns.dedup();
        turns.into_iter().max_by_key(in_common).unwrap_or_default()
    }
}
