//! Tab-separated lines, built straight into a byte buffer.

use std::{os::unix::ffi::OsStrExt, path::Path};

pub(super) trait Field {
    fn put(self, out: &mut Vec<u8>);
}

impl Field for &[u8] {
    #[inline(always)]
    fn put(self, out: &mut Vec<u8>) {
        // A call to copy a few bytes costs more than they do.
        match self.len() {
            1..=3 => put_ends::<1>(self, out),
            4..=7 => put_ends::<4>(self, out),
            8..=16 => put_ends::<8>(self, out),
            _ => out.extend_from_slice(self),
        }
    }
}

/// Appends from `N` to 16 bytes as three copies of `N` each, which may overlap.
#[inline(always)]
fn put_ends<const N: usize>(bytes: &[u8], out: &mut Vec<u8>) {
    let start = out.len();
    out.extend_from_slice(&[0; 16]);
    let room = &mut out[start..];
    for at in [0, (bytes.len() - N) / 2, bytes.len() - N] {
        room[at..at + N].copy_from_slice(&bytes[at..at + N]);
    }
    out.truncate(start + bytes.len());
}

impl Field for &str {
    #[inline(always)]
    fn put(self, out: &mut Vec<u8>) {
        self.as_bytes().put(out);
    }
}

impl Field for crate::Strand {
    #[inline]
    fn put(self, out: &mut Vec<u8>) {
        out.push(self.symbol());
    }
}

impl Field for &crate::Cigar {
    #[inline]
    fn put(self, out: &mut Vec<u8>) {
        for (operation, length) in self.runs() {
            length.put(out);
            out.push(operation.symbol());
        }
    }
}

impl Field for u64 {
    #[inline(always)]
    fn put(self, out: &mut Vec<u8>) {
        const EIGHT_DIGITS: u64 = 100_000_000;
        if self < 10 {
            out.push(b'0' + self as u8);
        } else if self < EIGHT_DIGITS {
            let zeros = digits(self).trailing_zeros() / 8;
            put_digits(digits(self) >> (8 * zeros), out);
            out.truncate(out.len() - zeros as usize);
        } else {
            put_long(self, out);
        }

        fn put_long(number: u64, out: &mut Vec<u8>) {
            (number / EIGHT_DIGITS).put(out);
            put_digits(digits(number % EIGHT_DIGITS), out);
        }
    }
}

/// The eight decimal digits of a number, the first in the lowest byte. Halves, quarters and eighths
/// of the word are each divided at once, by multiplying with a reciprocal.
#[inline(always)]
fn digits(number: u64) -> u64 {
    let halves = (number / 10_000) | (number % 10_000) << 32;
    let hundreds = (halves * 10_486) >> 20 & 0x0000_007f_0000_007f;
    let quarters = hundreds | (halves - 100 * hundreds) << 16;
    let tens = (quarters * 103) >> 10 & 0x000f_000f_000f_000f;
    tens | (quarters - 10 * tens) << 8
}

#[inline(always)]
fn put_digits(digits: u64, out: &mut Vec<u8>) {
    out.extend_from_slice(&(digits | u64::from_ne_bytes([b'0'; 8])).to_le_bytes());
}

impl Field for usize {
    #[inline(always)]
    fn put(self, out: &mut Vec<u8>) {
        (self as u64).put(out);
    }
}

impl Field for i64 {
    fn put(self, out: &mut Vec<u8>) {
        out.extend((self < 0).then_some(b'-'));
        self.unsigned_abs().put(out);
    }
}

/// A field that writes itself.
pub(super) struct With<F>(pub F);

impl<F: FnOnce(&mut Vec<u8>)> Field for With<F> {
    #[inline]
    fn put(self, out: &mut Vec<u8>) {
        self.0(out);
    }
}

/// Appends fields with nothing between them.
macro_rules! put {
    ($out:expr, $($field:expr),+ $(,)?) => {{
        $($crate::output::fields::Field::put($field, $out);)+
    }};
}

/// Appends fields with tabs between them.
macro_rules! tab_fields {
    ($out:expr, $first:expr $(, $field:expr)* $(,)?) => {{
        $crate::output::fields::Field::put($first, $out);
        $(
            $out.push(b'\t');
            $crate::output::fields::Field::put($field, $out);
        )*
    }};
}

/// Likewise, and ends the line.
macro_rules! tab_line {
    ($out:expr, $($field:expr),+ $(,)?) => {{
        $crate::output::fields::tab_fields!($out, $($field),+);
        $out.push(b'\n');
    }};
}

pub(super) use {put, tab_fields, tab_line};

/// A path as a field: its tabs and line ends are spelled `\t`, `\n` and `\r`.
pub(crate) fn file_field(path: &Path) -> Vec<u8> {
    let mut field = Vec::new();
    for &byte in path.as_os_str().as_bytes() {
        match byte {
            b'\t' | b'\n' | b'\r' => field.extend(byte.escape_ascii()),
            _ => field.push(byte),
        }
    }
    field
}

/// A dot in place of nothing, for a field that must not be empty.
pub(super) fn or_dot(text: &[u8]) -> &[u8] {
    if text.is_empty() { b"." } else { text }
}

#[cfg(test)]
mod tests {
    use super::Field;

    fn written(field: impl Field) -> String {
        let mut out = b">".to_vec();
        field.put(&mut out);
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn numbers_and_texts_of_every_length_are_written_as_std_writes_them() {
        let mut rng = fastrand::Rng::with_seed(1);
        let round = (0..19).flat_map(|power| [-1, 0, 1].map(|offset| 10_i64.pow(power) + offset));
        let random = (0..100_000).map(|index| rng.i64(..) >> (index % 64));
        for number in (0..20_000).map(|low| low * 10_001).chain(round).chain(random).chain([i64::MIN]) {
            assert_eq!(written(number), format!(">{number}"));
        }
        assert_eq!(written(u64::MAX), format!(">{}", u64::MAX));
        for text in (0..=26).map(|len| &"abcdefghijklmnopqrstuvwxyz"[..len]) {
            assert_eq!(written(text), format!(">{text}"));
        }
    }
}
