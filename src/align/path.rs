//! Paths through the table: followed back from what each cell recorded, tidied, and scored.

use super::{Scoring, scoring::Pairs};
use crate::{Cigar, Operation};

/// While a path is being built, every pair of letters is this, equal or not.
pub(super) const PAIR: Operation = Operation::Match;

/// What a cell recorded of its optimal paths.
#[derive(Clone, Copy)]
pub(super) struct Choices {
    /// One of them ends in a pair, or in an insertion.
    pub by_pair: bool,
    pub by_insertion: bool,
    /// A gap that leaves this cell does strictly better if it began before it.
    pub insertion_goes_on: bool,
    pub deletion_goes_on: bool,
}

/// A place on the way back: after `row` letters of the query and `column` of the target.
pub(super) struct Walker {
    pub row: usize,
    pub column: usize,
    /// The step by which the path leaves this cell.
    pub leaves_by: Operation,
    /// The steps taken, last first.
    pub steps: Cigar,
}

impl Walker {
    pub fn new(row: usize, column: usize, leaves_by: Operation) -> Self {
        Self { row, column, leaves_by, steps: Cigar::default() }
    }

    /// Walks up to row `top`. In column `left`, the only way is up. `choices` counts from the cell
    /// after both.
    #[inline]
    pub fn walk(&mut self, top: usize, left: usize, choices: impl Fn(usize, usize) -> Choices) {
        while self.row > top {
            if self.leaves_by == PAIR {
                let (rows, columns) = (self.row - top, self.column - left);
                let pairs = (1..rows.min(columns))
                    .take_while(|back| choices(rows - back, columns - back).by_pair)
                    .count();
                self.steps.push(PAIR, pairs);
                (self.row, self.column) = (self.row - pairs, self.column - pairs);
            }
            let step = if self.column == left {
                Operation::Insertion
            } else {
                self.choose(choices(self.row - top - 1, self.column - left - 1))
            };
            self.steps.push(step, 1);
            self.leaves_by = step;
            self.row -= usize::from(step != Operation::Deletion);
            self.column -= usize::from(step != Operation::Insertion);
        }
    }

    #[inline]
    fn choose(&self, choices: Choices) -> Operation {
        match self.leaves_by {
            Operation::Insertion if choices.insertion_goes_on => Operation::Insertion,
            Operation::Deletion if choices.deletion_goes_on => Operation::Deletion,
            _ if choices.by_pair => PAIR,
            _ if choices.by_insertion => Operation::Insertion,
            _ => Operation::Deletion,
        }
    }

    /// The whole path, once the walk has reached the top row.
    pub fn finish(mut self) -> Cigar {
        self.steps.push(Operation::Deletion, self.column);
        self.steps.reverse();
        self.steps
    }
}

/// Moves each gap left for as long as that costs nothing. Parts that were traced apart need it.
pub(super) fn with_gaps_leftmost(path: &Cigar, query: &[u8], target: &[u8], scoring: &Scoring) -> Cigar {
    let (mut tidy, mut row, mut column) = (Cigar::default(), 0, 0);
    for (operation, len) in path.runs() {
        let rows = if operation == Operation::Deletion { 0 } else { len };
        let columns = if operation == Operation::Insertion { 0 } else { len };
        (row, column) = (row + rows, column + columns);
        let (mut gap, mut passed) = (len, 0);
        while operation != PAIR
            && let Some((before, count)) = tidy.pop()
        {
            if before == operation {
                gap += count;
                continue;
            }
            let (gap_row, gap_column) =
                (row - passed - gap * rows / len, column - passed - gap * columns / len);
            let is_free = |&back: &usize| {
                scoring.pair(query[row - passed - back], target[column - passed - back])
                    >= scoring.pair(query[gap_row - back], target[gap_column - back])
            };
            let movable = if before == PAIR { (1..=count).take_while(is_free).count() } else { 0 };
            passed += movable;
            if movable < count {
                tidy.push(before, count - movable);
                break;
            }
        }
        tidy.push(operation, gap);
        tidy.push(PAIR, passed);
    }
    tidy
}

/// The path with matches told from mismatches, and its score.
pub(super) fn spell(path: &Cigar, mut query: &[u8], mut target: &[u8], scoring: &Scoring) -> (Cigar, i64) {
    let (mut cigar, mut score) = (Cigar::default(), 0);
    for (operation, len) in path.runs() {
        if operation == PAIR {
            let mut done = 0;
            while done < len {
                let (pairs, is_equal) =
                    (query[done..len].iter().zip(&target[done..]), query[done] == target[done]);
                let run = pairs.clone().take_while(|(ours, theirs)| (ours == theirs) == is_equal).count();
                cigar.push(Operation::comparing(is_equal), run);
                score += match scoring.pairs {
                    Pairs::Equality { .. } => run as i64 * scoring.pair(query[done], target[done]),
                    Pairs::Matrix(_) => {
                        pairs.take(run).map(|(&ours, &theirs)| scoring.pair(ours, theirs)).sum()
                    }
                };
                done += run;
            }
        } else {
            cigar.push(operation, len);
            score -= scoring.gap(len);
        }
        query = &query[if operation == Operation::Deletion { 0 } else { len }..];
        target = &target[if operation == Operation::Insertion { 0 } else { len }..];
    }
    (cigar, score)
}
