//! Noticing that a query was given on the wrong strand.

use crate::{
    Alphabet, Operation, Strand,
    align::{Aligner, Alignment, Mode, Scoring},
};

/// Whether the alignment is poor, and the middle of the shorter sequence fits the other far better flipped.
pub(super) fn seems_reversed(query: &[u8], target: &[u8], alignment: &Alignment) -> bool {
    const SHORTEST: usize = 30;
    const SAMPLE: usize = 500;
    let shorter = query.len().min(target.len());
    if shorter < SHORTEST || 10 * alignment.cigar.count(Operation::Match) >= 7 * shorter {
        return false;
    }
    let (piece, whole) = if query.len() == shorter { (query, target) } else { (target, query) };
    let (piece, mut flipped) =
        (&piece[shorter.saturating_sub(SAMPLE) / 2..][..shorter.min(SAMPLE)], Vec::new());
    Alphabet::Dna.extend_oriented(&mut flipped, piece, Strand::Reverse);
    let distance =
        |piece: &[u8]| -Aligner::new(Alphabet::Dna, Mode::Semiglobal, Scoring::edit()).score(piece, whole);
    10 * distance(&flipped) + 20 < 7 * distance(piece)
}
