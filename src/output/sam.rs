//! SAM, version 1.6. It has no way to escape text, so a name that it cannot carry is an error.

use std::collections::HashSet;

use anyhow::{Result, ensure};

use super::{
    alignments::Row,
    fields::{With, put, tab_line},
};
use crate::{Alphabet, Operation, Strand, character::quoted, input::Record};

const UNMAPPED: u64 = 4;
const REVERSE: u64 = 16;
const SECONDARY: u64 = 256;

/// Whether SAM, and VCF after it, allow this as the name of a reference.
pub(super) fn is_reference_name(id: &[u8]) -> bool {
    let is_allowed = |byte: &u8| byte.is_ascii_graphic() && !br#"\,"`'()[]{}<>"#.contains(byte);
    id.first().is_some_and(|first| !b"*=".contains(first)) && id.iter().all(is_allowed)
}

pub(crate) fn header<'a>(targets: impl Iterator<Item = &'a Record>) -> Result<String> {
    let (mut header, mut seen) = (String::from("@HD\tVN:1.6\tSO:unsorted\tGO:query\n"), HashSet::new());
    // SAM has no empty references, and nothing maps to one.
    for target in targets.filter(|target| !target.sequence().is_empty()) {
        let (id, len) = (target.id(), target.sequence().len());

        ensure!(
            is_reference_name(id),
            "SAM cannot carry the target name '{}'; rename it, or use --format paf",
            quoted(id)
        );
        ensure!(
            seen.insert(id),
            "SAM needs distinct target names, but '{}' is repeated; rename it, or use --format paf",
            quoted(id)
        );
        ensure!(i32::try_from(len).is_ok(), "target '{}' is too long for SAM; use --format paf", quoted(id));
        header += &format!("@SQ\tSN:{}\tLN:{len}\n", String::from_utf8_lossy(id));
    }
    Ok(header + concat!("@PG\tID:seqrake\tPN:seqrake\tVN:", env!("CARGO_PKG_VERSION"), "\n"))
}

pub(crate) fn check_query(query: &Record) -> Result<()> {
    let is_valid =
        query.id().len() <= 254 && query.id().iter().all(|&byte| byte.is_ascii_graphic() && byte != b'@');
    ensure!(
        is_valid,
        "SAM cannot carry the query name '{}'; rename it, or use --format paf",
        quoted(query.id())
    );
    Ok(())
}

/// The letters that BAM can store and that equal themselves: all of IUPAC but N.
fn is_known(letter: u8) -> bool {
    letter != b'N' && !Alphabet::Dna.meaning(letter).is_empty()
}

fn or_star(text: &[u8]) -> &[u8] {
    if text.is_empty() { b"*" } else { text }
}

pub(super) fn write(row: &Row<'_>, out: &mut Vec<u8>) {
    let Row { query, target, alignment, .. } = *row;
    let is_mapped = !alignment.query.is_empty() && !alignment.target.is_empty();
    // An unmapped record cannot be secondary, and says nothing that the primary one does not.
    if !is_mapped && !row.is_primary {
        return;
    }
    let strand = if is_mapped { row.strand } else { Strand::Forward };
    let (mut letters, mut qualities) = (Vec::new(), query.qualities.clone());
    Alphabet::Dna.extend_oriented(&mut letters, query.sequence(), strand);
    letters.iter_mut().filter(|letter| !is_known(**letter)).for_each(|letter| *letter = b'N');
    if strand == Strand::Reverse {
        qualities.reverse();
    }
    let (name, letters, qualities) = (or_star(query.id()), &letters[..], or_star(&qualities));
    if !is_mapped {
        return tab_line!(out, name, UNMAPPED, "*\t0\t0\t*\t*\t0\t0", or_star(letters), qualities);
    }

    let flag =
        if strand == Strand::Reverse { REVERSE } else { 0 } | if row.is_primary { 0 } else { SECONDARY };
    let clip = |len: usize| {
        With(move |out: &mut Vec<u8>| {
            if len > 0 {
                put!(out, len, "S")
            }
        })
    };
    let cigar = With(|out: &mut Vec<u8>| {
        put!(out, clip(alignment.query.start), &alignment.cigar, clip(letters.len() - alignment.query.end))
    });
    // For NM, an unknown base differs even from itself.
    let query_columns = alignment
        .cigar
        .columns()
        .filter(|&column| column != Operation::Deletion)
        .zip(&letters[alignment.query.clone()]);
    let differences =
        query_columns.filter(|&(column, &letter)| column != Operation::Match || letter == b'N').count();
    let tags = With(|out: &mut Vec<u8>| {
        put!(out, "NM:i:", differences + alignment.cigar.count(Operation::Deletion));
        if i32::try_from(alignment.score).is_ok() {
            put!(out, "\tAS:i:", alignment.score);
        }
    });
    tab_line!(
        out,
        name,
        flag,
        target.id(),
        alignment.target.start + 1,
        "255",
        cigar,
        "*\t0\t0",
        letters,
        qualities,
        tags
    );
}
