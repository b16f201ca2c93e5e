//! Aligning one site by diagonal transition (Ukkonen, "Algorithms for approximate string matching",
//! 1985): for each number of errors and each diagonal, how far the pattern gets. O(e²) memory.

use crate::cigar::{Cigar, Operation};

const UNREACHED: i32 = i32::MIN / 2;

/// Both sequences start together. Diagonal `d` has used `d` more letters of the text.
#[derive(Default)]
pub(in crate::search) struct Diagonals {
    /// Pattern letters used. The row for `e` errors begins at `e²` and covers diagonals `-e..=e`.
    reach: Vec<i32>,
}

impl Diagonals {
    fn get(&self, errors: usize, diagonal: isize) -> i32 {
        if diagonal.unsigned_abs() > errors {
            return UNREACHED;
        }
        self.reach[(errors * errors + errors).wrapping_add_signed(diagonal)]
    }

    fn fill(
        &mut self,
        pattern_len: usize,
        text_len: usize,
        errors: usize,
        matches: impl Fn(usize, usize) -> bool,
    ) {
        self.reach.clear();
        for made in 0..=errors {
            for diagonal in -(made as isize)..=made as isize {
                let after_error = made.checked_sub(1).map_or(0, |fewer| {
                    (self.get(fewer, diagonal).max(self.get(fewer, diagonal + 1)) + 1)
                        .max(self.get(fewer, diagonal - 1))
                });
                let last = (pattern_len as isize).min(text_len as isize - diagonal);
                let mut row = (after_error as isize).min(last);
                if row < (-diagonal).max(0) {
                    self.reach.push(UNREACHED);
                    continue;
                }
                while row < last && matches(row as usize, (row + diagonal) as usize) {
                    row += 1;
                }
                self.reach.push(row as i32);
            }
        }
    }

    /// The most letters of the text that the whole pattern aligns to within `errors`, if any.
    pub fn longest(
        &mut self,
        pattern_len: usize,
        text_len: usize,
        errors: usize,
        matches: impl Fn(usize, usize) -> bool,
    ) -> Option<usize> {
        self.fill(pattern_len, text_len, errors, matches);
        let diagonal = (-(errors as isize)..=errors as isize)
            .rfind(|&diagonal| self.get(errors, diagonal) == pattern_len as i32)?;
        pattern_len.checked_add_signed(diagonal)
    }

    /// Appends the alignment of two sequences whose distance is `errors`, last column first. Going
    /// back along the diagonal whenever that is optimal leaves gaps leftmost.
    pub fn trace_back(
        &mut self,
        pattern_len: usize,
        text_len: usize,
        mut errors: usize,
        matches: impl Fn(usize, usize) -> bool,
        cigar: &mut Cigar,
    ) {
        self.fill(pattern_len, text_len, errors, &matches);
        let (mut row, mut column) = (pattern_len, text_len);
        while row > 0 && column > 0 {
            let reaches = |row: usize, column: usize| {
                errors > 0 && self.get(errors - 1, column as isize - row as isize) >= row as i32
            };
            let operation = match () {
                () if matches(row - 1, column - 1) => Operation::Match,
                () if reaches(row - 1, column - 1) => Operation::Mismatch,
                () if reaches(row - 1, column) => Operation::Insertion,
                () => Operation::Deletion,
            };
            cigar.push(operation, 1);
            row -= usize::from(operation != Operation::Deletion);
            column -= usize::from(operation != Operation::Insertion);
            errors = errors.saturating_sub(usize::from(operation != Operation::Match));
        }
        cigar.push(Operation::Insertion, row);
        cigar.push(Operation::Deletion, column);
    }
}
