//! Working out from a table's first rows which columns hold what.
//!
//! Content decides, and headings settle what content leaves open. What both leave open is an error.

use std::collections::HashSet;

use super::{
    Entry, Expectation,
    cells::{Heading, Likeness, heading, likeness},
    fault,
    rows::{Delimiter, Row, rows},
    sample::Sample,
};
use crate::{character::excerpt, input::Fault, search::is_enzyme_name};

pub(super) struct Columns {
    expected: Expectation,
    delimiter: Delimiter,
    /// One column, or those of the forward and the reverse primer.
    sequences: Vec<usize>,
    name: Option<usize>,
    /// The heading row's cells, to skip it where joined files repeat it.
    headings: Vec<String>,
    /// Whether the headings stand over their columns. Split at spaces, one of two words upsets that.
    is_in_step: bool,
    first_line: u64,
    skipped_lines: Vec<u64>,
}

impl Columns {
    pub fn find(text: &str, expected: Expectation) -> Result<Self, Fault> {
        let sample = Sample::best(text, expected);
        let mut columns = Self {
            expected,
            delimiter: sample.delimiter,
            sequences: Vec::new(),
            name: None,
            headings: Vec::new(),
            is_in_step: false,
            first_line: 0,
            skipped_lines: Vec::new(),
        };
        if let Some(row) = sample.rows.iter().take(3).find(|row| is_bed(row)) {
            if row.cell(6).is_empty() {
                return Err(fault(
                    None,
                    "this BED file holds no sequences: they belong in column 7, as in a newer ARTIC primer.bed",
                ));
            }
            return Ok(Self { sequences: vec![6], name: Some(3), first_line: row.line, ..columns });
        }

        let heading_row = sample.heading_row();
        let mut first = heading_row.map_or(0, |row| row + 1);
        columns.headings = heading_row.map_or(Vec::new(), |row| sample.rows[row].cells.clone());
        columns.is_in_step = sample.rows.get(first).is_some_and(|row| {
            sample.delimiter != Delimiter::Spaces || row.cells.len() == columns.headings.len()
        });
        columns.sequences = columns.choose_sequences(&sample, first)?;
        while heading_row.is_none() && columns.is_title(&sample, first) {
            columns.skipped_lines.push(sample.rows[first].line);
            first += 1;
        }
        columns.first_line = sample.rows[first].line;
        columns.name = columns.choose_name(&sample.rows[first..]);
        Ok(columns)
    }

    /// Whether a row before the data cannot be a mistyped entry.
    fn is_title(&self, sample: &Sample, row: usize) -> bool {
        let is_ragged =
            sample.rows.get(row + 1).is_some_and(|next| next.cells.len() < sample.rows[row].cells.len());
        // Words such as "My" and "DNA" are valid IUPAC.
        let is_word = |cell: &str| {
            let is_capitalised =
                cell.starts_with(char::is_uppercase) && cell.chars().skip(1).all(char::is_lowercase);
            let has_other_letter = cell.contains(|letter: char| !"ACGTUacgtu".contains(letter));
            has_other_letter
                && (is_capitalised && (2..=8).contains(&cell.len()) || is_ragged && cell.len() <= 4)
        };
        let is_other = |&column: &usize| {
            sample.at(row, column) == Likeness::Not || is_word(sample.rows[row].cell(column))
        };
        let is_short = self.sequences.iter().any(|&column| sample.rows[row].cell(column).is_empty());
        let is_lone_sequence =
            sample.likeness[row].iter().all(|&cell| cell >= Likeness::Damaged) && !is_ragged;
        row + 1 < sample.rows.len() && self.sequences.iter().all(is_other) && !(is_short && is_lone_sequence)
    }

    fn headed(&self, wanted: Heading) -> Vec<usize> {
        let is_wanted = |&column: &usize| self.is_in_step && heading(&self.headings[column]) == Some(wanted);
        (0..self.headings.len()).filter(is_wanted).collect()
    }

    fn choose_sequences(&self, sample: &Sample, first: usize) -> Result<Vec<usize>, Fault> {
        let mut found = sample.sequence_columns(first);
        found.retain(|column| !self.headed(Heading::Name).contains(column));
        let headed = |wanted: Heading| {
            let all = self.headed(wanted);
            let confirmed: Vec<usize> = all.iter().copied().filter(|column| found.contains(column)).collect();
            if confirmed.is_empty() && (found.is_empty() || wanted != Heading::Either) {
                all
            } else {
                confirmed
            }
        };
        let sides = [headed(Heading::Forward), headed(Heading::Reverse)];
        let is_paired = sides.iter().all(|side| side.len() == 1);
        let by_heading =
            [Heading::Sequence, Heading::Either].map(headed).into_iter().find(|columns| columns.len() == 1);
        match (&found[..], by_heading) {
            _ if is_paired => Ok(sides.concat()),
            (_, Some(column)) => Ok(column),
            ([], _) if sample.rows.iter().flat_map(|row| &row.cells).any(|cell| is_enzyme_name(cell)) => {
                Err(fault(
                    None,
                    "it holds enzymes' names but no sequences; give each its site, as in 'EcoRI G^AATTC'",
                ))
            }
            ([], _) => Err(fault(None, format!("it holds no {} sequences", self.expected.alphabet.name()))),
            ([_], _) => Ok(found),
            (&[name, ref rest @ ..], _)
                if rest.len() <= 1 + usize::from(self.expected.allows_pairs)
                    && self.holds_short_names(sample, first, name, rest[0]) =>
            {
                Ok(rest.to_vec())
            }
            ([_, _], _) if self.expected.allows_pairs => Ok(found),
            _ => {
                let numbers: Vec<String> = found.iter().map(|column| (column + 1).to_string()).collect();
                let cure = if self.expected.allows_pairs {
                    "head two of them 'forward' and 'reverse'"
                } else {
                    "head one of them 'sequence', or give each sequence a row"
                };
                Err(fault(
                    None,
                    format!(
                        "the table is ambiguous: columns {} look like sequences; {cure}",
                        numbers.join(" and ")
                    ),
                ))
            }
        }
    }

    /// Whether a column holds names that happen to be valid, as in `GATA  WGATAR` or `NLS  PKKKRKV`.
    fn holds_short_names(&self, sample: &Sample, first: usize, name: usize, sequence: usize) -> bool {
        sample.rows[first..].iter().all(|row| {
            let (name, sequence) = (row.cell(name), row.cell(sequence));
            let may_be_group = self.delimiter == Delimiter::Spaces
                && format!("{name}{sequence}").chars().all(|letter| "ACGTU".contains(letter));
            name.len() <= 5 && name.len() < sequence.len() && !may_be_group
        })
    }

    /// The column headed as names; else the first of distinct words; else the first with anything.
    fn choose_name(&self, rows: &[Row]) -> Option<usize> {
        let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let is_not_sequence =
            |&column: &usize| likeness(rows[0].cell(column), self.expected.alphabet) < Likeness::Convincing;
        let is_filled = |&column: &usize| {
            !self.sequences.contains(&column) && rows.iter().any(|row| !row.cell(column).is_empty())
        };
        let headed = |wanted| self.headed(wanted).into_iter().filter(is_filled);
        let says_name = |&column: &usize| self.headings[column].to_lowercase().contains("name");
        let is_words =
            |&column: &usize| rows.iter().any(|row| row.cell(column).contains(char::is_alphabetic));
        let is_distinct = |&column: &usize| {
            rows.iter().map(|row| row.cell(column)).collect::<HashSet<_>>().len() == rows.len()
        };
        let before_sequences = || (0..self.sequences[0]).filter(is_filled);
        (headed(Heading::Name).find(says_name))
            .or_else(|| headed(Heading::Either).find(is_not_sequence))
            .or_else(|| headed(Heading::Name).next())
            .or_else(|| before_sequences().filter(is_words).find(is_distinct))
            .or_else(|| before_sequences().find(is_words))
            .or_else(|| before_sequences().next())
            .or_else(|| (0..width).filter(is_filled).filter(|_| self.headings.is_empty()).find(is_words))
    }

    /// Visits the entries, and returns the lines skipped as titles.
    pub fn walk(
        self,
        text: &str,
        visit: &mut dyn FnMut(Entry) -> Result<(), Fault>,
    ) -> Result<Vec<u64>, Fault> {
        for row in rows(text, self.delimiter, self.expected) {
            if row.line < self.first_line || row.cells == self.headings {
                continue;
            }
            if let Some(column) = self.sequences.iter().find(|&&column| row.cell(column).is_empty()) {
                let message = format!(
                    "'{}' has no sequence in column {}; begin the line with # if it is a comment",
                    excerpt(&row.cells.join(" ")),
                    column + 1
                );
                return Err(fault(Some(row.line), message));
            }
            self.refuse_stray_group(&row)?;
            let name = self.name.map_or("", |column| row.cell(column)).to_owned();
            visit(Entry {
                line: row.line,
                name,
                sequences: self.sequences.iter().map(|&column| row.cell(column).to_owned()).collect(),
            })?;
        }
        Ok(self.skipped_lines)
    }

    /// Between spaces, bases right after a sequence may be more of it, and must not be dropped.
    fn refuse_stray_group(&self, row: &Row) -> Result<(), Fault> {
        let next = self.sequences.iter().max().map_or(0, |last| last + 1);
        let is_headed = row.cells.len() == self.headings.len();
        if self.delimiter == Delimiter::Spaces
            && !is_headed
            && !row.cell(next).is_empty()
            && likeness(row.cell(next), self.expected.alphabet) >= Likeness::Valid
            && row.cell(next).chars().all(|letter| "ACGTUNacgtun".contains(letter))
        {
            let message = format!(
                "'{}' may or may not belong to the sequence before it; separate the columns with tabs",
                excerpt(row.cell(next))
            );
            return Err(fault(Some(row.line), message));
        }
        Ok(())
    }
}

fn is_bed(row: &Row) -> bool {
    let is_number = |column: usize| row.cell(column).parse::<u64>().is_ok();
    let has_strand = matches!(row.cell(5), "+" | "-");
    is_number(1) && is_number(2) && (has_strand || row.cells.len() <= 5 && row.cell(3).contains("_LEFT"))
}
