//! The instruction set, detected once and capped by `SEQRAKE_SIMD`, and what kernels share.
//!
//! A kernel is an `#[inline(always)]` function generic over [`Simd`], entered through
//! [`fearless_simd::dispatch`]. Whatever it calls on vectors must be inlined too, or it is compiled
//! without the instruction set.

mod lookup;
mod transpose;

use std::sync::OnceLock;

use fearless_simd::{Level, prelude::*, u8x64};

pub(crate) use lookup::Lookup;
pub(crate) use transpose::transpose;

pub(crate) const CAP_VARIABLE: &str = "SEQRAKE_SIMD";
pub(crate) const CAPS: [&str; 4] = ["scalar", "sse", "avx2", "avx512"];

/// The best instruction set that the processor has and the environment allows.
pub(crate) fn level() -> Level {
    static LEVEL: OnceLock<Level> = OnceLock::new();
    *LEVEL.get_or_init(|| capped(&std::env::var(CAP_VARIABLE).unwrap_or_default()))
}

fn capped(cap: &str) -> Level {
    let best = Level::new();
    match cap {
        "scalar" => Level::fallback(),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        "sse" => best.as_sse4_2().map_or(best, Level::Sse4_2),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        "avx2" => best.as_avx2().map_or(best, Level::Avx2),
        _ => best,
    }
}

#[cfg(test)]
pub(crate) fn every_level() -> [Level; 4] {
    CAPS.map(capped)
}

/// The width of the level's registers in bytes.
pub(crate) fn vector_bytes(level: Level) -> usize {
    fn width<S: Simd>(_: S) -> usize {
        S::u8s::LEN
    }
    fearless_simd::dispatch!(level, simd => width(simd))
}

/// The positions of the set bits, lowest first.
#[inline(always)]
pub(crate) fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(lowest)
    })
}

/// Each letter's place in the alphabet whatever its case; 26 or more for any other byte.
#[inline(always)]
pub(crate) fn letter_codes<S: Simd>(bytes: u8x64<S>) -> u8x64<S> {
    (bytes | 0x20) - b'a'
}

/// Whether a kernel can keep 32 vectors in registers, not 16.
#[inline(always)]
pub(crate) fn has_many_registers<S: Simd>(_: S) -> bool {
    S::u8s::LEN == 64 || cfg!(target_arch = "aarch64")
}
