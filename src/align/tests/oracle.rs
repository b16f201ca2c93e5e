//! Gotoh's three full tables, and the documented way back through them.

use crate::{
    Cigar, Operation,
    align::{Mode, Scoring},
};

const UNREACHABLE: i64 = i64::MIN / 4;

/// For each cell: the best score, and the best that ends in an insertion and in a deletion.
fn tables(query: &[u8], target: &[u8], mode: Mode, scoring: &Scoring) -> Vec<Vec<[i64; 3]>> {
    let mut cells = vec![vec![[UNREACHABLE; 3]; target.len() + 1]; query.len() + 1];
    for row in 0..=query.len() {
        for column in 0..=target.len() {
            let gap = |[best, insertion, deletion]: [i64; 3], is_insertion| {
                (best - scoring.open).max(if is_insertion { insertion } else { deletion }) - scoring.extend
            };
            let insertion = if row > 0 { gap(cells[row - 1][column], true) } else { UNREACHABLE };
            let deletion = if column > 0 { gap(cells[row][column - 1], false) } else { UNREACHABLE };
            let pair = if row > 0 && column > 0 {
                cells[row - 1][column - 1][0] + scoring.pair(query[row - 1], target[column - 1])
            } else {
                UNREACHABLE
            };
            let may_start = match mode {
                Mode::Global => row == 0 && column == 0,
                Mode::Semiglobal => row == 0,
                Mode::Overlap => row == 0 || column == 0,
                Mode::Local => true,
            };
            cells[row][column] = [
                pair.max(insertion).max(deletion).max(if may_start { 0 } else { UNREACHABLE }),
                insertion,
                deletion,
            ];
        }
    }
    cells
}

pub(super) fn score(query: &[u8], target: &[u8], mode: Mode, scoring: &Scoring) -> i64 {
    let cells = tables(query, target, mode, scoring);
    let may_end = |row: usize, column: usize| match mode {
        Mode::Global => row == query.len() && column == target.len(),
        Mode::Semiglobal => row == query.len(),
        Mode::Overlap => row == query.len() || column == target.len(),
        Mode::Local => true,
    };
    let all = (0..=query.len()).flat_map(|row| (0..=target.len()).map(move |column| (row, column)));
    all.filter(|&(row, column)| may_end(row, column))
        .map(|(row, column)| cells[row][column][0])
        .max()
        .unwrap()
}

/// From the right: a pair if it can be, else an insertion, else a deletion; each gap as short as it can be.
pub(super) fn global_cigar(query: &[u8], target: &[u8], scoring: &Scoring) -> Cigar {
    let cells = tables(query, target, Mode::Global, scoring);
    let (mut cigar, mut row, mut column) = (Cigar::default(), query.len(), target.len());
    while row + column > 0 {
        let [best, insertion, _] = cells[row][column];
        if row > 0
            && column > 0
            && best == cells[row - 1][column - 1][0] + scoring.pair(query[row - 1], target[column - 1])
        {
            (row, column) = (row - 1, column - 1);
            cigar.push(Operation::comparing(query[row] == target[column]), 1);
        } else if best == insertion {
            let len = (1..=row).find(|&len| cells[row - len][column][0] - scoring.gap(len) == best).unwrap();
            cigar.push(Operation::Insertion, len);
            row -= len;
        } else {
            let len =
                (1..=column).find(|&len| cells[row][column - len][0] - scoring.gap(len) == best).unwrap();
            cigar.push(Operation::Deletion, len);
            column -= len;
        }
    }
    cigar.reverse();
    cigar
}

/// What these columns earn. They must use up both sequences, and tell matches truly.
pub(super) fn rescore(columns: &[Operation], query: &[u8], target: &[u8], scoring: &Scoring) -> Option<i64> {
    let (mut query, mut target, mut score) = (query.iter(), target.iter(), 0);
    for (index, &column) in columns.iter().enumerate() {
        let opening = if index > 0 && columns[index - 1] == column { 0 } else { scoring.open };
        score += match column {
            Operation::Insertion => query.next().map(|_| -opening - scoring.extend)?,
            Operation::Deletion => target.next().map(|_| -opening - scoring.extend)?,
            _ => query
                .next()
                .zip(target.next())
                .filter(|(ours, theirs)| column == Operation::comparing(ours == theirs))
                .map(|(&ours, &theirs)| scoring.pair(ours, theirs))?,
        };
    }
    (query.len() + target.len() == 0).then_some(score)
}
