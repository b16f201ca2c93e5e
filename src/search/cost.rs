//! Estimates by which `auto` chooses, in nanoseconds on one core. They change speed, never results.
//!
//! The constants were fitted on a Zen core with human DNA; `cargo bench` shows the crossovers.

use super::query::Rules;
use crate::{Alphabet, alphabet::LetterSet};

/// One vector operation in the bit-plane kernel.
const VECTOR_OPERATION: f64 = 0.12;
/// Leaving the kernel's loop over letters, which the processor mispredicts.
const PLANE_EXIT: f64 = 1.0;
/// Finding a key that occurs by chance, and screening it out.
pub(super) const SCREEN: f64 = 30.0;
/// Making one key and storing it in a seed table.
pub(super) const SEED_KEY: f64 = 25.0;

/// Testing every `stride`-th key of the text against a filter that fits the cache, for each position.
pub(super) fn seed_pass(stride: usize) -> f64 {
    if stride == 1 { 0.3 } else { 0.03 + 0.45 / stride as f64 }
}

/// How many letters random text would need to repeat as rarely as real text does.
pub(super) fn effective_letters(alphabet: Alphabet) -> f64 {
    match alphabet {
        Alphabet::Dna => 3.85,
        Alphabet::Protein => 14.0,
    }
}

/// The negated logarithm of the chance that these letters match at a random position.
pub(super) fn information(letters: &[LetterSet], alphabet: Alphabet) -> f64 {
    let of_letter = |set: &LetterSet| match (*set & alphabet.residues()).len() {
        1 => 1.0,
        allowed => 1.0 - (allowed as f64).log(alphabet.residues().len() as f64),
    };
    letters.iter().map(of_letter).sum::<f64>() * effective_letters(alphabet).ln()
}

/// About how many strings of its own length lie within `errors` of a plain one.
pub(super) fn neighbours(len: usize, errors: usize, rules: Rules) -> f64 {
    let others = effective_letters(rules.alphabet).round() - 1.0;
    let per_error = if rules.indels { 2.6 * others } else { others };
    let choices = (0..errors.min(len)).scan(1.0, |ways, made| {
        *ways *= (len - made) as f64 * per_error / (made + 1) as f64;
        Some(*ways)
    });
    1.0 + choices.sum::<f64>()
}

/// Verifying one false candidate of a query of this length.
pub(super) fn candidate(len: usize, rules: Rules) -> f64 {
    if rules.indels {
        let words = len.min(2 * rules.errors + 32).div_ceil(64);
        50.0 + 2.0 * ((len + 2 * rules.errors) * words) as f64
    } else {
        30.0 + 2.0 * rules.errors as f64
    }
}

/// Scanning one position with bit-planes, for a piece of `len` letters that hold `information`.
pub(super) fn plane_scan(
    len: usize,
    information: f64,
    errors: usize,
    rules: Rules,
    vector_bytes: usize,
) -> f64 {
    let positions = (vector_bytes * 8) as f64;
    let (per_error, row_operations) = if rules.indels { (2.7, 4.0) } else { (2.0, 1.0) };
    // The scan leaves a block of positions once none of them can match.
    let needed = positions.ln() + 2.0 + per_error * errors as f64;
    let letters = (errors as f64 + needed * len as f64 / information.max(0.01)).min(len as f64);
    (PLANE_EXIT + letters * (4.0 + row_operations * errors as f64) * VECTOR_OPERATION) / positions
}
