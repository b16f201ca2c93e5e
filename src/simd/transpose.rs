//! Transposing a square with a vector's lanes on each side, by interleaving its halves once for each
//! bit of that size. Up to three such rounds stay in registers.

use fearless_simd::prelude::*;

/// Writes to `out` the square whose rows begin at `starts` in `source`. `spare` holds a square too.
#[inline(always)]
pub(crate) fn transpose<S: Simd, V: SimdBase<S>>(
    simd: S,
    (source, starts): (&[V::Element], &[usize]),
    spare: &mut [V::Element],
    out: &mut [V::Element],
) {
    let in_order: &[usize; 64] = &const {
        let (mut starts, mut row) = ([0; 64], 0);
        while row < 64 {
            starts[row] = row * V::LEN;
            row += 1;
        }
        starts
    };
    match V::LEN {
        2 => rounds::<S, V, 2>(simd, source, starts, out),
        4 => rounds::<S, V, 4>(simd, source, starts, out),
        8 => rounds::<S, V, 8>(simd, source, starts, out),
        lanes => {
            rounds::<S, V, 8>(simd, source, starts, spare);
            match lanes {
                16 => rounds::<S, V, 2>(simd, spare, in_order, out),
                32 => rounds::<S, V, 4>(simd, spare, in_order, out),
                _ => rounds::<S, V, 8>(simd, spare, in_order, out),
            }
        }
    }
}

/// As many rounds as `ROWS` has bits. They mix only `ROWS` rows with each other.
#[inline(always)]
fn rounds<S: Simd, V: SimdBase<S>, const ROWS: usize>(
    simd: S,
    source: &[V::Element],
    starts: &[usize],
    out: &mut [V::Element],
) {
    let (starts, out, apart) = (&starts[..V::LEN], &mut out[..V::LEN * V::LEN], V::LEN / ROWS);
    for (group, out) in out.chunks_exact_mut(ROWS * V::LEN).enumerate() {
        let mut rows = [V::from_slice(simd, &source[starts[group]..][..V::LEN]); ROWS];
        for (index, row) in rows.iter_mut().enumerate().skip(1) {
            *row = V::from_slice(simd, &source[starts[group + index * apart]..][..V::LEN]);
        }
        for _ in 0..ROWS.ilog2() {
            let before = rows;
            for index in 0..ROWS / 2 {
                rows[2 * index] = before[index].zip_low(before[index + ROWS / 2]);
                rows[2 * index + 1] = before[index].zip_high(before[index + ROWS / 2]);
            }
        }
        for (index, row) in rows.iter().enumerate() {
            row.store_slice(&mut out[index * V::LEN..][..V::LEN]);
        }
    }
}
