//! A table of 32 bytes in which a vector of indices is looked up at once.

use std::marker::PhantomData;

use fearless_simd::{prelude::*, u8x16, u8x64};

#[derive(Clone, Copy)]
pub(crate) struct Lookup<S: Simd, V = u8x64<S>> {
    low: V,
    high: V,
    simd: PhantomData<S>,
}

impl<S: Simd, V: SimdInt<S, Element = u8, Block = u8x16<S>, ByteVector = V>> Lookup<S, V> {
    /// Narrower registers can only look up sixteen bytes in one instruction.
    const IS_WIDE: bool = S::u8s::LEN == 64;

    #[inline(always)]
    pub fn new(simd: S, table: &[u8; 32]) -> Self {
        if Self::IS_WIDE {
            let whole = V::from_slice(simd, &[*table; 2].as_flattened()[..V::LEN]);
            return Self { low: whole, high: whole, simd: PhantomData };
        }
        Self {
            low: V::block_splat(u8x16::from_slice(simd, &table[..16])),
            high: V::block_splat(u8x16::from_slice(simd, &table[16..])),
            simd: PhantomData,
        }
    }

    /// Every index must be below 32.
    #[inline(always)]
    pub fn get(self, indices: V) -> V {
        if Self::IS_WIDE {
            return self.low.swizzle_dyn(indices);
        }
        let within = indices & 15;
        indices
            .simd_eq(within)
            .select(self.low.swizzle_dyn_within_blocks(within), self.high.swizzle_dyn_within_blocks(within))
    }
}
