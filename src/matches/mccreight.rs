//! A suffix tree with pointers, built in linear time by McCreight's algorithm ("A space-economical
//! suffix tree construction algorithm", 1976).
//!
//! Suffixes go in from the longest. The place where the last one branched off, less its first letter,
//! is known to be in the tree: suffix links and whole edges lead there without comparing letters.

use super::Row;
use crate::index::{PADDING, TERMINATOR, common_prefix};

/// The root is nobody's child or sibling, so its number also means "none".
const ROOT: usize = 0;
const LEAF_DEPTH: usize = usize::MAX;

#[derive(Clone, Copy, Default)]
struct Node {
    /// Where one of the suffixes below it starts.
    position: usize,
    depth: usize,
    sibling: usize,
    /// The first child by a letter, and the first leaf that ends here. Kept apart, many records with
    /// the same ending do not slow the search for a letter.
    child: usize,
    ended: usize,
    link: usize,
}

struct Tree<'a> {
    codes: &'a [u8],
    nodes: Vec<Node>,
}

/// The most memory that the tree and its rows need.
pub(super) fn bytes(len: usize) -> u64 {
    len as u64 * (2 * size_of::<Node>() + size_of::<Row>()) as u64
}

/// The leaves below nodes of depth `min_len` or more, depth first.
pub(super) fn deep_rows(codes: &[u8], min_len: usize) -> Vec<Row> {
    let tree = Tree::new(codes);
    // Each entry is a node to visit, and the depth of its parent.
    let (mut rows, mut pending, mut shared) = (Vec::new(), vec![(ROOT, 0)], 0);
    while let Some((index, parent_depth)) = pending.pop() {
        let node = tree.nodes[index];
        shared = shared.min(parent_depth);
        if node.depth != LEAF_DEPTH {
            pending.extend(
                tree.siblings(node.child).chain(tree.siblings(node.ended)).map(|child| (child, node.depth)),
            );
        } else if parent_depth >= min_len {
            rows.push(Row { position: node.position, shared: std::mem::replace(&mut shared, usize::MAX) });
        }
    }
    rows
}

impl<'a> Tree<'a> {
    fn new(codes: &'a [u8]) -> Self {
        let mut tree = Self { codes, nodes: Vec::with_capacity(2 * codes.len()) };
        tree.nodes.push(Node::default());
        // Where the last suffix branched off, and if that node has no link yet, its parent.
        let (mut head, mut unlinked_below) = (ROOT, None::<usize>);
        for position in (0..codes.len() - PADDING).filter(|&position| codes[position] != TERMINATOR) {
            let (mut node, mut created_below) = (tree.nodes[head].link, None);
            if let Some(parent) = unlinked_below {
                (node, created_below) =
                    tree.rescan(tree.nodes[parent].link, position, tree.nodes[head].depth - 1);
                tree.nodes[head].link = node;
            }
            (head, unlinked_below) =
                if created_below.is_some() { (node, created_below) } else { tree.scan(node, position) };
            let leaf = tree.add(Node { position, depth: LEAF_DEPTH, ..Node::default() });
            tree.attach(head, leaf);
        }
        tree
    }

    fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn siblings(&self, first: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(first), |&node| Some(self.nodes[node].sibling))
            .take_while(|&node| node != ROOT)
    }

    /// The child of `parent` along the suffix at `position`.
    fn child(&self, parent: usize, position: usize) -> Option<usize> {
        let Node { depth, child, .. } = self.nodes[parent];
        self.siblings(child)
            .find(|&child| self.codes[self.nodes[child].position + depth] == self.codes[position + depth])
    }

    fn attach(&mut self, parent: usize, child: usize) {
        let has_ended = self.codes[self.nodes[child].position + self.nodes[parent].depth] == TERMINATOR;
        let first = if has_ended { &mut self.nodes[parent].ended } else { &mut self.nodes[parent].child };
        self.nodes[child].sibling = std::mem::replace(first, child);
    }

    /// Puts a node at `depth` on the edge from `parent` to `child`.
    fn split(&mut self, parent: usize, child: usize, depth: usize) -> usize {
        let Node { position, sibling, .. } = self.nodes[child];
        let middle = self.add(Node { position, depth, sibling, ..Node::default() });
        let before =
            self.siblings(self.nodes[parent].child).find(|&before| self.nodes[before].sibling == child);
        match before {
            Some(before) => self.nodes[before].sibling = middle,
            None => self.nodes[parent].child = middle,
        }
        self.attach(middle, child);
        middle
    }

    /// The node at `depth` on a path that is known to exist, and its parent if it is new.
    fn rescan(&mut self, mut node: usize, position: usize, depth: usize) -> (usize, Option<usize>) {
        while self.nodes[node].depth < depth {
            let child =
                self.child(node, position).expect("the suffix before had this path, after its first letter");
            if self.nodes[child].depth > depth {
                return (self.split(node, child, depth), Some(node));
            }
            node = child;
        }
        (node, None)
    }

    /// The node where the suffix at `position` leaves the tree, and its parent if it is new.
    fn scan(&mut self, mut node: usize, position: usize) -> (usize, Option<usize>) {
        while let Some(child) = self.child(node, position) {
            let (depth, below) = (self.nodes[node].depth, self.nodes[child]);
            let reached = depth
                + common_prefix(self.codes, position + depth, below.position + depth, below.depth - depth);
            if reached < below.depth {
                return (self.split(node, child, reached), Some(node));
            }
            node = child;
        }
        (node, None)
    }
}
