//! A table's first rows: how they are split, and where headings and sequences seem to be.

use super::{
    Expectation,
    cells::{Heading, Likeness, heading, likeness},
    rows::{Delimiter, Row, rows},
};

/// How many rows are looked at.
pub(super) const SAMPLE: usize = 200;

/// A table's first rows, with the likeness of each cell.
pub(super) struct Sample {
    pub delimiter: Delimiter,
    pub rows: Vec<Row>,
    pub likeness: Vec<Vec<Likeness>>,
}

impl Sample {
    fn new(text: &str, delimiter: Delimiter, expected: Expectation) -> Self {
        const MOST_COLUMNS: usize = 200;
        let rows: Vec<Row> = rows(text, delimiter, expected).take(SAMPLE).collect();
        let rate = |row: &Row| {
            row.cells.iter().take(MOST_COLUMNS).map(|cell| likeness(cell, expected.alphabet)).collect()
        };
        Self { delimiter, likeness: rows.iter().map(rate).collect(), rows }
    }

    /// The sample under the delimiter that leaves the most rows with a sequence.
    pub fn best(text: &str, expected: Expectation) -> Self {
        let score = |sample: &Self| -> usize {
            let splits = |row: &&Vec<Likeness>| row.len() > 1 || sample.delimiter == Delimiter::Spaces;
            sample
                .likeness
                .iter()
                .filter(splits)
                .map(|row| usize::from(row.iter().any(|&cell| cell > Likeness::Not)))
                .sum()
        };
        let bytes = [b'\t', b';', b','].into_iter().filter(|&byte| text.contains(char::from(byte)));
        let samples = bytes.map(|byte| Self::new(text, Delimiter::Byte(byte), expected));
        // A tab at the end of a line does not make a table of it.
        let samples = samples.filter(|sample| {
            let is_filled = |row: &Row| row.cells.iter().filter(|cell| !cell.is_empty()).count() > 1;
            sample.delimiter != Delimiter::Byte(b'\t') || sample.rows.iter().any(is_filled)
        });
        let best = samples.reduce(|best, sample| if score(&sample) > score(&best) { sample } else { best });
        let spaced = Self::new(text, Delimiter::Spaces, expected);
        // Words of a title or a note can pass for sequences, so spaces have to win clearly.
        best.filter(|best| score(best) > 0 && 2 * score(best) >= score(&spaced).min(2 * best.split_rows()))
            .unwrap_or(spaced)
    }

    fn split_rows(&self) -> usize {
        self.rows.iter().filter(|row| row.cells.len() > 1).count().max(self.rows.len().saturating_sub(4))
    }

    pub fn at(&self, row: usize, column: usize) -> Likeness {
        self.likeness[row].get(column).copied().unwrap_or(Likeness::Not)
    }

    /// The last row with a heading before the data.
    pub fn heading_row(&self) -> Option<usize> {
        let headings =
            |row: usize| self.rows[row].cells.iter().filter(|cell| heading(cell).is_some()).count();
        let has_sequence = |row: usize| {
            self.likeness[row].iter().any(|&cell| matches!(cell, Likeness::Convincing | Likeness::Damaged))
        };
        let is_heading = |row: usize| {
            headings(row) >= 2
                || headings(row) == 1 && self.likeness[row].iter().all(|&cell| cell == Likeness::Not)
        };
        // In proteins any upper-case word is convincing, so two headings outweigh it.
        let before_data = (0..self.rows.len()).take_while(|&row| !has_sequence(row) || headings(row) >= 2);
        let names_sequences =
            |&row: &usize| self.rows[row].cells.iter().any(|cell| heading(cell) == Some(Heading::Sequence));
        let plausible = before_data.filter(|&row| is_heading(row) || names_sequences(&row));
        plausible.max_by_key(|&row| (headings(row), self.rows[row].cells.len(), std::cmp::Reverse(row)))
    }

    /// The columns with the best claim to hold sequences, judged from row `first` on.
    pub fn sequence_columns(&self, first: usize) -> Vec<usize> {
        let width = self.likeness.iter().map(Vec::len).max().unwrap_or(0);
        let tiers: [&[Likeness]; 3] =
            [&[Likeness::Convincing], &[Likeness::Convincing, Likeness::Damaged], &[Likeness::Valid]];
        let count = |column: usize, tier: &[Likeness]| {
            (first..self.rows.len()).filter(|&row| tier.contains(&self.at(row, column))).count()
        };
        let Some(tier) = tiers.into_iter().find(|tier| (0..width).any(|column| count(column, tier) > 0))
        else {
            return Vec::new();
        };
        let most = (0..width).map(|column| count(column, tier)).max().unwrap_or(0);
        (0..width).filter(|&column| 3 * count(column, tier) >= 2 * most).collect()
    }
}
