//! What the commands that hold their inputs in memory share.

use anyhow::{Result, bail, ensure};

use super::common::Common;
use crate::{Alphabet, input::Inputs, memory};

/// The alphabet that the user chose, or else the one that all inputs share.
pub(super) fn shared_alphabet(common: &Common, inputs: &mut Inputs) -> Result<Alphabet> {
    if let Some(alphabet) = common.alphabet() {
        return Ok(alphabet);
    }
    let samples = (0..inputs.len()).map(|file| Ok(inputs.preview(file)?.0)).collect::<Result<Vec<_>>>()?;
    let Some(protein) = samples.iter().position(|letters| Alphabet::detect(letters) == Alphabet::Protein)
    else {
        return Ok(Alphabet::Dna);
    };
    if let Some(dna) = samples.iter().position(|letters| Alphabet::Protein.is_contradicted_by(letters)) {
        bail!(
            "{} is DNA but {} is protein; give --alphabet to use them all the same",
            inputs.path(dna).display(),
            inputs.path(protein).display()
        );
    }
    Ok(Alphabet::Protein)
}

/// Fails if this much more memory is not to be had, which is better than being killed.
pub(super) fn reserve(bytes: u64) -> Result<()> {
    const NOT_WORTH_ASKING: u64 = 64 << 20;
    let available = if bytes > NOT_WORTH_ASKING { memory::available() } else { None }.unwrap_or(u64::MAX);
    let gigabytes = |bytes: u64| bytes as f64 / 1e9;
    ensure!(
        bytes <= available,
        "not enough memory: this needs {:.1} GB more, and {:.1} GB are available; allow more, or split the input",
        gigabytes(bytes),
        gigabytes(available)
    );
    Ok(())
}
