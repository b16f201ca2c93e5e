//! The sections of format version 1. Released files depend on every value here.

use super::container::Tag;
use crate::Alphabet;

/// The alphabet, the width of positions and the length of prefixes.
pub(super) const META: Tag = *b"META    ";
/// Each record's letters as written, and a line feed.
pub(super) const TEXT: Tag = *b"TEXT    ";
pub(super) const HEADERS: Tag = *b"HEADERS ";
/// For each record, where it ends in the text and in the headers.
pub(super) const RECORDS: Tag = *b"RECORDS ";
/// The start and end of each run of letters that are not plain residues.
pub(super) const UNCLEAR: Tag = *b"UNCLEAR ";
/// Each suffix in order: its position, and a byte for what it shares with the one before.
pub(super) const ROWS: Tag = *b"ROWS    ";
/// Positions and the lengths that they share, from which all that overflow the byte follow.
pub(super) const LONG: Tag = *b"LONG    ";
/// The first row for each string of residues of one length, and the number of rows.
pub(super) const PREFIXES: Tag = *b"PREFIXES";

/// By their number in the file.
pub(super) const ALPHABETS: [Alphabet; 2] = [Alphabet::Dna, Alphabet::Protein];
