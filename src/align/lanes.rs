//! Many short pairs at once, one in each lane of a vector of bytes (Rognes, "Faster Smith-Waterman
//! database searches with inter-sequence SIMD parallelisation", 2011).

pub(super) mod global;
pub(super) mod local;

use fearless_simd::{Level, dispatch, prelude::*};

use crate::simd::transpose;

/// The sequences side by side: a vector for each of `len` positions, `padding` past their ends.
fn interleave<'a>(
    level: Level,
    sequences: impl Iterator<Item = &'a [u8]>,
    len: usize,
    padding: u8,
) -> Vec<u8> {
    #[inline(always)]
    fn with<S: Simd>(simd: S, sequences: &[&[u8]], len: usize, padding: u8) -> Vec<u8> {
        let lanes = S::u8s::LEN;
        let mut codes = vec![0; lanes * len.next_multiple_of(lanes)];
        let (mut square, mut spare) = ([padding; 64 * 64], [0; 64 * 64]);
        let starts: [usize; 64] = std::array::from_fn(|lane| lane * lanes);
        for (index, out) in codes.chunks_exact_mut(lanes * lanes).enumerate() {
            for (row, sequence) in square.chunks_exact_mut(lanes).zip(sequences) {
                let rest = sequence.get(index * lanes..).unwrap_or_default();
                crate::memory::prefetch(rest.get(2 * lanes));
                if let Some(whole) = rest.get(..lanes) {
                    row.copy_from_slice(whole);
                } else {
                    row.fill(padding);
                    row[..rest.len()].copy_from_slice(rest);
                }
            }
            transpose::<S, S::u8s>(simd, (&square, &starts), &mut spare, out);
        }
        codes.truncate(lanes * len);
        codes
    }
    let sequences: Vec<&[u8]> = sequences.collect();
    dispatch!(level, simd => with(simd, &sequences, len, padding))
}
