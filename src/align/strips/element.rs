//! The integer types that lanes can have.

use fearless_simd::{SimdIntElement, prelude::*};

pub(in crate::align) trait Element:
    SimdIntElement + Ord + Default + Send + Sync + Into<i64>
{
    type Vector<S: Simd>: SimdInt<S, Element = Self>;
    const MIN: i64;
    const MAX: i64;

    /// The nearest value that the type has.
    fn clamped(value: i64) -> Self;
}

macro_rules! elements {
    ($($integer:ty: $vector:ident),+) => {$(
        impl Element for $integer {
            type Vector<S: Simd> = S::$vector;
            const MIN: i64 = <$integer>::MIN as i64;
            const MAX: i64 = <$integer>::MAX as i64;

            #[inline(always)]
            fn clamped(value: i64) -> Self {
                value.clamp(<Self as Element>::MIN, <Self as Element>::MAX) as Self
            }
        }
    )+};
}
elements!(i8: i8s, i16: i16s, i32: i32s, i64: i64s);
