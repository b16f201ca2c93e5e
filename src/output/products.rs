//! The rows of `pcr`.

use super::{
    fields::{or_dot, put, tab_line},
    gff3::{self, Feature},
};
use crate::{
    Alphabet,
    input::Window,
    pcr::{Amplifier, Product},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Tsv,
    Bed,
    Gff3,
    Fasta { trim_primers: bool },
}

impl Format {
    pub fn header(self) -> &'static str {
        match self {
            Self::Tsv => {
                "record\tstart\tend\tpair\terrors\tstrand\tlength\tforward\treverse\tforward_errors\treverse_errors\tfile\n"
            }
            Self::Gff3 => gff3::HEADER,
            Self::Bed | Self::Fasta { .. } => "",
        }
    }
}

/// Writes the products of one window.
pub(crate) struct Writer<'a> {
    pub format: Format,
    pub amplifier: &'a Amplifier,
    pub window: &'a Window,
    pub file: &'a [u8],
}

impl Writer<'_> {
    pub fn write(&self, product: &Product, out: &mut Vec<u8>) {
        let Some(locus) = self.window.locate(product.span()) else { return };
        let (record, strand) = (self.window.id(locus.record), product.pairing.strand);
        let pair = &*self.amplifier.pair_name(product.pairing.pair);
        let [forward, reverse] = [product.pairing.forward, product.pairing.reverse]
            .map(|primer| self.amplifier.primer_name(primer));
        let [forward_errors, reverse_errors] = product.sites().map(|site| site.errors);
        let (errors, length) = (forward_errors + reverse_errors, product.length);
        match self.format {
            Format::Bed => tab_line!(out, or_dot(record), locus.start, locus.end, pair, errors, strand),
            Format::Tsv => {
                tab_line!(
                    out,
                    record,
                    locus.start,
                    locus.end,
                    pair,
                    errors,
                    strand,
                    length,
                    forward,
                    reverse,
                    forward_errors,
                    reverse_errors,
                    self.file
                );
            }
            Format::Gff3 => {
                let length = length.to_string();
                let names = [("Name", pair), ("forward", forward), ("reverse", reverse), ("length", &length)];
                let attributes: Vec<_> = names
                    .iter()
                    .map(|&(tag, value)| (tag, value.as_bytes()))
                    .chain([("file", self.file)])
                    .collect();
                Feature {
                    record,
                    kind: "PCR_product",
                    locus,
                    errors,
                    strand: Some(strand),
                    attributes: &attributes,
                }
                .write(out);
            }
            Format::Fasta { trim_primers } => {
                let between = product.left.end..product.right.start.max(product.left.end);
                let span = if trim_primers { between } else { product.span() };
                let start = locus.start + (span.start - product.left.start) as u64;
                put!(
                    out,
                    ">",
                    record,
                    ":",
                    start,
                    "-",
                    start + span.len() as u64,
                    "(",
                    strand,
                    ") pair=",
                    pair
                );
                put!(out, " errors=", errors, " file=", self.file, "\n");

                let tail = |primer| if trim_primers { &[] } else { self.amplifier.tail(primer) };
                out.extend(tail(product.pairing.forward).iter().map(|&set| Alphabet::Dna.letter_for(set)));
                Alphabet::Dna.extend_oriented(out, &self.window.text()[span], strand);
                out.extend(
                    tail(product.pairing.reverse)
                        .iter()
                        .rev()
                        .map(|set| Alphabet::Dna.letter_for(set.complement())),
                );
                out.push(b'\n');
            }
        }
    }
}
