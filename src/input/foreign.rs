//! Recognising files of other kinds, to refuse them by name.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use super::{Problem, compression::Compression};

/// How many bytes the tests here want to see.
pub(super) const HEAD_BYTES: usize = 64;

pub(super) const UTF8_MARK: &[u8] = b"\xef\xbb\xbf";

const SAMTOOLS: &str = "convert it with `samtools fasta`";
const AS_FASTA: &str = "save it as FASTA";
const UNPACK: &str = "unpack it first";

/// First bytes, the kind of file that begins so, and what to do about it.
type Signature = (&'static [u8], &'static str, &'static str);

const BINARY: &[Signature] = &[
    (
        &crate::index::MAGIC,
        "an index that is compressed, or given as a list",
        "give it uncompressed, as a sequence file",
    ),
    (b"BAM\x01", "a BAM file", SAMTOOLS),
    (b"CRAM\x02", "a CRAM file", SAMTOOLS),
    (b"CRAM\x03", "a CRAM file", SAMTOOLS),
    (b"\x43\x27\x41\x1a", "a 2bit file", "convert it with `twoBitToFa`"),
    (b"\x1a\x41\x27\x43", "a 2bit file", "convert it with `twoBitToFa`"),
    (b"PK\x03\x04", "an xlsx workbook or another zip archive", "save a sheet as CSV, or unzip an archive"),
    (b"\xd0\xcf\x11\xe0", "an xls workbook or a Word document", "save it as CSV or plain text"),
    (b"%PDF-", "a PDF document", "save its sequences as plain text"),
    (b"{\\rtf", "an RTF document", "save it as plain text"),
    (b"ABIF\0", "an ABI trace", AS_FASTA),
    (b"\x09\0\0\0\x0eSnapGene", "a SnapGene file", AS_FASTA),
    (b"NCBI.sra", "an SRA archive", "convert it with `fasterq-dump`"),
    (b"7z\xbc\xaf", "a 7z archive", UNPACK),
    (b"\x04\x22\x4d\x18", "an lz4 file", UNPACK),
    (b"\xff\xfe\0\0", "UTF-32 text", "save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32 text", "save it as UTF-8"),
];

const TEXT: &[Signature] = &[
    (b"LOCUS  ", "a GenBank file", AS_FASTA),
    (b"ID   ", "an EMBL or UniProt file", AS_FASTA),
    (b"@HD\tVN:", "a SAM file", SAMTOOLS),
    (b"@SQ\tSN:", "a SAM file", SAMTOOLS),
    (b"##fileformat=VCF", "a VCF file", "give the FASTA that it refers to"),
    (b"##gff-version", "a GFF file", "give the FASTA that it refers to"),
    (b"CLUSTAL ", "a Clustal alignment", AS_FASTA),
    (b"# STOCKHOLM", "a Stockholm alignment", AS_FASTA),
    (b"#NEXUS", "a NEXUS file", AS_FASTA),
    (b"<!DOCTYPE", "a web page", "the download may have failed"),
    (b"<html", "a web page", "the download may have failed"),
    (b"version https://git-lfs", "a Git LFS pointer", "fetch the file with `git lfs pull`"),
];

fn refuse(signatures: &[Signature], head: &[u8]) -> Result<(), Problem> {
    match signatures.iter().find(|(magic, ..)| head.starts_with(magic)) {
        Some(&(_, kind, cure)) => Err(Problem::Foreign { kind, cure }),
        None => Ok(()),
    }
}

/// Refuses decompressed bytes that are not text.
pub(super) fn refuse_binary(head: &[u8]) -> Result<(), Problem> {
    if Compression::detect(head).is_some() {
        return Err(Problem::Foreign { kind: "a file compressed twice", cure: "decompress it once" });
    }
    if head.get(257..262) == Some(b"ustar") && head[..257].contains(&0) {
        return Err(Problem::Foreign { kind: "a tar archive", cure: UNPACK });
    }
    refuse(BINARY, head)
}

/// Refuses text in a format other than FASTA and FASTQ.
pub(super) fn refuse_other_text(head: &[u8]) -> Result<(), Problem> {
    let head = &head[..head.len().min(HEAD_BYTES)];
    refuse(TEXT, head.strip_prefix(UTF8_MARK).unwrap_or(head).trim_ascii_start())
}

/// UTF-16, told by its byte-order mark or by the zero half of a first ASCII character.
pub(super) fn utf16(head: &[u8]) -> Option<&'static Encoding> {
    match head {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, _, 0, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, 0, ..] => Some(UTF_16BE),
        _ => None,
    }
}
