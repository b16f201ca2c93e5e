//! A narrow alphabet for automata: a column for each letter in use, and one for all others.

use crate::search::text::CODES;

pub(super) struct Columns {
    by_code: [u8; CODES],
    pub count: usize,
}

impl Columns {
    pub fn new<'a>(used: impl IntoIterator<Item = &'a u8>) -> Self {
        let mut columns = Self { by_code: [0; CODES], count: 1 };
        for &code in used {
            if columns.of(code) == 0 {
                columns.by_code[usize::from(code)] = columns.count as u8;
                columns.count += 1;
            }
        }
        columns
    }

    #[inline]
    pub fn of(&self, code: u8) -> usize {
        usize::from(self.by_code[usize::from(code) % CODES])
    }
}
