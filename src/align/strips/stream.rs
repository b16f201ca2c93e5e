//! Strips that work at the same time, each some way behind the one above.
//!
//! The edges between them are one *stream*. In each step a strip reads a cell of its top edge, and
//! overwrites it with the cell of its bottom edge that is then finished, which is some columns behind.
//! So strips can work on different chunks of the stream at once.

use std::ops::Range;

use fearless_simd::prelude::*;
use rayon::prelude::*;

/// Takes every strip through its part of the stream, on the rayon pool.
///
/// Each of `strips` has the cells that it steps through, and its state. One task takes `group` strips
/// through `chunk_len` cells. `advance` gets a state, the number of its next step and the cells from
/// there; if it returns false, the work is given up.
pub(in crate::align) fn run<S: Send, C: Send>(
    strips: &mut [(Range<usize>, S)],
    stream: &mut [C],
    (group, chunk_len): (usize, usize),
    advance: impl Fn(&mut S, usize, &mut [C]) -> bool + Sync,
) -> bool {
    type Task<'a, S, C> = (&'a mut [(Range<usize>, S)], (usize, &'a mut [C]));
    let work = |(strips, (index, chunk)): Task<'_, S, C>| {
        let start = index * chunk_len;
        strips.iter_mut().all(|(span, state)| {
            let cells = span.start.max(start)..span.end.min(start + chunk.len());
            cells.is_empty()
                || advance(
                    state,
                    cells.start - span.start,
                    &mut chunk[cells.start - start..cells.end - start],
                )
        })
    };
    if strips.len() <= group {
        return stream.chunks_mut(chunk_len).enumerate().all(|chunk| work((&mut *strips, chunk)));
    }
    let (groups, chunks) = (strips.len().div_ceil(group), stream.len().div_ceil(chunk_len));
    (0..groups + chunks - 1).all(|round| {
        // Each group takes the chunk that the group above has just left.
        let (first_group, end) =
            (round.saturating_sub(chunks - 1), stream.len().min((round + 1) * chunk_len));
        let tasks = strips[first_group * group..]
            .chunks_mut(group)
            .zip(stream[..end].chunks_mut(chunk_len).enumerate().rev());
        let has_work = |(strips, (index, chunk)): &Task<'_, S, C>| {
            strips
                .iter()
                .any(|(span, _)| span.start < index * chunk_len + chunk.len() && index * chunk_len < span.end)
        };
        let tasks: Vec<_> = tasks.filter(has_work).collect();
        if tasks.len() > 1 { tasks.into_par_iter().all(work) } else { tasks.into_iter().all(work) }
    })
}

/// Keeps a strip's registers, lane by lane, until its next chunk.
#[inline(always)]
pub(in crate::align) fn save<S: Simd, V: SimdBase<S>>(registers: &[V], saved: &mut Vec<V::Element>) {
    saved.clear();
    for register in registers {
        saved.extend_from_slice(register.as_slice());
    }
}

/// Before the first chunk nothing is saved, and the registers stay as they are.
#[inline(always)]
pub(in crate::align) fn restore<S: Simd, V: SimdBase<S>>(simd: S, saved: &[V::Element], registers: &mut [V]) {
    if !saved.is_empty() {
        for (index, register) in registers.iter_mut().enumerate() {
            *register = V::from_slice(simd, &saved[index * V::LEN..][..V::LEN]);
        }
    }
}
