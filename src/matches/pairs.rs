//! All maximal pairs below a node of the suffix tree, in time linear in the rows and the pairs
//! (Gusfield, "Algorithms on strings, trees, and sequences", section 7.12).
//!
//! Going up the tree, each node keeps its leaves in lists by the letter before them. Two leaves from
//! different children and with different letters before them are a maximal pair.

use super::{Pair, Row, Sides};
use crate::index::TERMINATOR;

/// Leaves that follow the same letter and are on the same sides, linked by their rows.
#[derive(Clone, Copy)]
struct List {
    before: u8,
    may_be: [bool; 2],
    head: usize,
    tail: usize,
}

struct Walk<'a> {
    rows: &'a [Row],
    next: Vec<usize>,
    /// The lists of every open node, the deepest last.
    lists: Vec<List>,
    pairs: Vec<Pair>,
}

pub(super) fn maximal(rows: &[Row], codes: &[u8], sides: Sides) -> Vec<Pair> {
    let mut walk = Walk { rows, next: vec![0; rows.len()], lists: Vec::new(), pairs: Vec::new() };
    // Each open node's depth, and where its lists begin.
    let mut open: Vec<(usize, usize)> = Vec::new();
    for (row, &Row { position, .. }) in rows.iter().enumerate() {
        let mut child = walk.lists.len();
        let may_be = [position < sides.first_end, position >= sides.second_start];
        walk.lists.push(List { before: codes[position - 1], may_be, head: row, tail: row });
        let depth = rows.get(row + 1).map_or(0, |next| next.shared);
        while let Some((len, parent)) = open.pop_if(|node| node.0 >= depth) {
            walk.join(parent, child, len);
            child = parent;
        }
        open.push((depth, child));
    }
    walk.pairs
}

impl Walk<'_> {
    /// Pairs the lists from `child` on with those from `parent` up to them, and merges them in.
    fn join(&mut self, parent: usize, child: usize, len: usize) {
        let (ours, theirs) = self.lists[parent..].split_at(child - parent);
        for (ours, theirs) in ours.iter().flat_map(|ours| theirs.iter().map(move |theirs| (ours, theirs))) {
            let is_wanted = ours.may_be[0] && theirs.may_be[1] || theirs.may_be[0] && ours.may_be[1];
            if is_wanted && (ours.before != theirs.before || ours.before == TERMINATOR) {
                let positions = |list: &List| {
                    let (tail, next, rows) = (list.tail, &self.next, self.rows);
                    std::iter::successors(Some(list.head), move |&row| (row != tail).then(|| next[row]))
                        .map(move |row| rows[row].position)
                };
                for one in positions(ours) {
                    self.pairs.extend(positions(theirs).map(|other| Pair {
                        first: one.min(other),
                        second: one.max(other),
                        len,
                    }));
                }
            }
        }
        let mut kept = child;
        for index in child..self.lists.len() {
            let list = self.lists[index];
            if let Some(same) = self.lists[parent..child]
                .iter_mut()
                .find(|same| (same.before, same.may_be) == (list.before, list.may_be))
            {
                self.next[std::mem::replace(&mut same.tail, list.tail)] = list.head;
            } else {
                self.lists[kept] = list;
                kept += 1;
            }
        }
        self.lists.truncate(kept);
    }
}
