//! Tab-separated lines, built straight into a byte buffer.

use std::{os::unix::ffi::OsStrExt, path::Path};

pub(super) trait Field {
    fn put(self, out: &mut Vec<u8>);
}

impl Field for &[u8] {
    #[inline]
    fn put(self, out: &mut Vec<u8>) {
        out.extend_from_slice(self);
    }
}

impl Field for &str {
    #[inline]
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
        self.write(out);
    }
}

macro_rules! integer_fields {
    ($($integer:ty),+) => {$(
        impl Field for $integer {
            #[inline]
            fn put(self, out: &mut Vec<u8>) {
                itoa::Buffer::new().format(self).put(out);
            }
        }
    )+};
}
integer_fields!(u64, usize, i64);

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

/// Appends a line of fields with tabs between them.
macro_rules! tab_line {
    ($out:expr, $first:expr $(, $field:expr)* $(,)?) => {{
        $crate::output::fields::Field::put($first, $out);
        $(
            $out.push(b'\t');
            $crate::output::fields::Field::put($field, $out);
        )*
        $out.push(b'\n');
    }};
}

pub(super) use {put, tab_line};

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
