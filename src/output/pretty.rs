//! Alignments drawn for people: one sequence over the other, wrapped and numbered.

use super::fields::put;
use crate::cigar::Operation;

const WIDTH: usize = 60;

/// One of the two sequences, as it reads from left to right.
pub(super) struct Side<'a> {
    pub label: &'a str,
    pub letters: &'a [u8],
    /// The coordinate before the first letter.
    pub origin: u64,
    /// Coordinates count down, as on the reverse strand.
    pub descends: bool,
}

/// Draws `query` over `target`. Between them `|` marks a match, `x` a mismatch and `-` a gap.
pub(super) fn draw(
    query: &Side<'_>,
    target: &Side<'_>,
    columns: impl Iterator<Item = Operation>,
    out: &mut Vec<u8>,
) {
    let label_width = query.label.len().max(target.label.len());
    let largest = |side: &Side<'_>| side.origin + if side.descends { 0 } else { side.letters.len() as u64 };
    let number_width = largest(query).max(largest(target)).to_string().len();
    let line = |side: &Side<'_>, gap: Operation, block: &[Operation], used: &mut usize, out: &mut Vec<u8>| {
        let coordinate =
            |used: usize| if side.descends { side.origin - used as u64 } else { side.origin + used as u64 };
        put!(out, format!("  {:label_width$} {:number_width$} ", side.label, coordinate(*used)).as_str());
        for &column in block {
            out.push(if column == gap { b'-' } else { side.letters[*used] });
            *used += usize::from(column != gap);
        }
        put!(out, " ", coordinate(*used), "\n");
    };

    let (mut columns, mut query_used, mut target_used) = (columns.peekable(), 0, 0);
    while columns.peek().is_some() {
        let block: Vec<Operation> = columns.by_ref().take(WIDTH).collect();
        line(query, Operation::Deletion, &block, &mut query_used, out);
        out.resize(out.len() + label_width + number_width + 4, b' ');
        out.extend(block.iter().map(|column| match column {
            Operation::Match => b'|',
            Operation::Mismatch => b'x',
            Operation::Insertion | Operation::Deletion => b'-',
        }));
        out.push(b'\n');
        line(target, Operation::Insertion, &block, &mut target_used, out);
        out.push(b'\n');
    }
}

/// Text from a file, made safe to show on a terminal.
pub(super) fn printable(text: &[u8]) -> String {
    String::from_utf8_lossy(text).replace(char::is_control, "\u{fffd}")
}
