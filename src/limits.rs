//! The largest inputs accepted. Each is far above real use, and stops a slip from eating the machine.

/// Letters in one pattern, with every repeat at its longest.
pub(crate) const PATTERN_LENGTH: usize = 100_000;
/// Patterns in one search.
pub(crate) const PATTERN_COUNT: usize = 2_000_000;
/// Letters in all patterns together.
pub(crate) const PATTERN_LETTERS: usize = 100_000_000;
/// Bytes in a list of patterns or paths, once decompressed.
pub(crate) const LIST_BYTES: usize = 128 << 20;
/// Errors allowed in one hit.
pub(crate) const ERRORS: usize = 1_000;
/// Bases in a PCR product.
pub(crate) const PRODUCT_LENGTH: usize = 10_000_000;
/// Bytes in a record's header line.
pub(crate) const HEADER_BYTES: usize = 16 << 20;
/// Worker threads.
pub(crate) const THREADS: usize = 1_024;
/// The size of a score or penalty. With it, 64 bits hold the score of any two sequences in memory.
pub(crate) const SCORE: u32 = 1_000_000;
