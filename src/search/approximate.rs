//! Sites with insertions and deletions: where they end, which to report, and how they align.

mod diagonals;
mod ends;
mod sites;

pub(super) use diagonals::Diagonals;
pub(super) use sites::SiteFinder;
