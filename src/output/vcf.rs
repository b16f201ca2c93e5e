//! VCF, version 4.3, with the old sequences as the reference. What it cannot carry is an error.

use std::collections::HashSet;

use anyhow::{Result, bail, ensure};

use super::{changes::Change, fields::tab_line, sam::is_reference_name};
use crate::{
    Alphabet,
    character::{describe_byte, quoted},
    diff::{Hunk, Kind},
};

const CURE: &str = "use --format tsv";

/// The header, if VCF can say all of these changes.
pub(crate) fn header(changes: &[Change]) -> Result<String> {
    let mut header =
        String::from(concat!("##fileformat=VCFv4.3\n##source=seqrake ", env!("CARGO_PKG_VERSION"), "\n"));
    let mut seen = HashSet::new();
    for change in changes {
        let (Some(old), Some(new)) = (&change.old, &change.new) else {
            let id =
                change.old.iter().chain(&change.new).map(|version| quoted(&version.id)).collect::<String>();
            bail!("record '{id}' is in one file only, which VCF cannot say; {CURE}");
        };
        let id = quoted(&old.id);
        ensure!(
            is_reference_name(&old.id) && old.id[0] != b'#',
            "VCF cannot carry the name '{id}'; rename it, or {CURE}"
        );
        ensure!(
            seen.insert(&old.id),
            "VCF needs distinct names, but '{id}' is repeated; rename it, or {CURE}"
        );
        ensure!(
            old.letters.is_empty() == new.letters.is_empty(),
            "record '{id}' is empty on one side, which VCF cannot say; {CURE}"
        );
        for hunk in records(&change.hunks) {
            let mut letters = old.letters[hunk.old].iter().chain(&new.letters[hunk.new]);
            if let Some(&letter) = letters.find(|&&letter| Alphabet::Dna.meaning(letter).is_empty()) {
                bail!(
                    "record '{id}' changes at {}, which is no base that VCF can carry; {CURE}",
                    describe_byte(letter)
                );
            }
        }
        header +=
            &format!("##contig=<ID={},length={}>\n", String::from_utf8_lossy(&old.id), old.letters.len());
    }
    Ok(header + "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n")
}

/// The hunks with no empty side: an indel takes in the base before it, or at the very start the base
/// after it. If the next one needs that base too, the two become one.
pub(crate) fn records(hunks: &[Hunk]) -> Vec<Hunk> {
    let mut records: Vec<Hunk> = Vec::new();
    for hunk @ Hunk { old, new } in hunks {
        let (before, after) = match hunk.kind() {
            Kind::Replace => (0, 0),
            _ if old.start > 0 => (1, 0),
            _ => (0, 1),
        };
        let padded =
            Hunk { old: old.start - before..old.end + after, new: new.start - before..new.end + after };
        let overlapped = records.pop_if(|last| last.old.end > padded.old.start);
        records.push(overlapped.map_or(padded.clone(), |last| last.through(&padded)));
    }
    records
}

pub(crate) fn write(change: &Change, record: &Hunk, out: &mut Vec<u8>) {
    let ([old, new], id) = (change.letters(), change.old.as_ref().map_or(&[][..], |old| &old.id));
    tab_line!(
        out,
        id,
        record.old.start + 1,
        ".",
        &old[record.old.clone()],
        &new[record.new.clone()],
        ".\t.\t."
    );
}
