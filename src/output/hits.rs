//! The rows of `motif` and `primer`.

use super::{
    fields::{With, or_dot, put, tab_line},
    gff3::{self, Feature},
    pretty::{self, Side, printable},
};
use crate::{
    Alphabet, Strand,
    input::{Locus, Window},
    search::{Hit, Searcher, Tracer},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Tsv,
    Bed,
    Gff3,
    Pretty,
}

impl Format {
    pub fn header(self) -> &'static str {
        match self {
            Self::Tsv => "record\tstart\tend\tpattern\terrors\tstrand\tmatched\tcigar\tfile\n",
            Self::Gff3 => gff3::HEADER,
            Self::Bed | Self::Pretty => "",
        }
    }
}

/// Writes the hits of one window.
pub(crate) struct Writer<'a> {
    format: Format,
    searcher: &'a Searcher,
    window: &'a Window,
    file: &'a [u8],
    tracer: Tracer,
    /// The record written last, and its ID.
    current: Option<(usize, &'a [u8])>,
}

impl<'a> Writer<'a> {
    pub fn new(format: Format, searcher: &'a Searcher, window: &'a Window, file: &'a [u8]) -> Self {
        Self { format, searcher, window, file, tracer: Tracer::default(), current: None }
    }

    #[inline]
    pub fn write(&mut self, hit: &Hit, out: &mut Vec<u8>) {
        let Some(locus) = self.window.locate(hit.start..hit.end) else { return };
        let id = match self.current {
            Some((record, id)) if record == locus.record => id,
            _ => self.current.insert((locus.record, self.window.id(locus.record))).1,
        };
        let (text, alphabet) = (self.window.text(), self.searcher.alphabet());
        let name = self.searcher.patterns()[hit.pattern].name();
        let matched =
            |out: &mut Vec<u8>| alphabet.extend_oriented(out, &text[hit.start..hit.end], hit.strand);
        match self.format {
            Format::Bed => {
                tab_line!(out, or_dot(id), locus.start, locus.end, name, hit.errors, hit.strand)
            }
            Format::Tsv => {
                let cigar = self.searcher.trace(text, hit, &mut self.tracer);
                tab_line!(
                    out,
                    id,
                    locus.start,
                    locus.end,
                    name,
                    hit.errors,
                    hit.strand,
                    With(matched),
                    cigar,
                    self.file
                );
            }
            Format::Gff3 | Format::Pretty => {
                let mut letters = Vec::new();
                matched(&mut letters);
                if self.format == Format::Gff3 {
                    self.feature(id, locus, hit, &letters, out)
                } else {
                    self.picture(id, locus, hit, &letters, out)
                }
            }
        }
    }

    fn feature(&mut self, record: &[u8], locus: Locus, hit: &Hit, matched: &[u8], out: &mut Vec<u8>) {
        let cigar = self.searcher.trace(self.window.text(), hit, &mut self.tracer).to_string();
        let name = self.searcher.patterns()[hit.pattern].name();
        let attributes = &[
            ("Name", name.as_bytes()),
            ("matched", matched),
            ("cigar", cigar.as_bytes()),
            ("file", self.file),
        ];
        let (kind, strand) = match self.searcher.alphabet() {
            Alphabet::Dna => ("nucleotide_motif", Some(hit.strand)),
            Alphabet::Protein => ("polypeptide_motif", None),
        };
        Feature { record, kind, locus, errors: hit.errors, strand, attributes }.write(out);
    }

    /// Draws the pattern from 5' to 3', over the strand that it reads on.
    fn picture(&mut self, record: &[u8], locus: Locus, hit: &Hit, matched: &[u8], out: &mut Vec<u8>) {
        let pattern = &self.searcher.patterns()[hit.pattern];
        let errors = if hit.errors == 1 { " error" } else { " errors" };
        put!(
            out,
            pattern.name(),
            " at ",
            printable(record).as_str(),
            ":",
            locus.start,
            "-",
            locus.end,
            " (",
            hit.strand,
            "), "
        );
        put!(out, hit.errors, errors, ", in ", printable(self.file).as_str(), "\n");

        let unbound = pattern.letters.len() - self.searcher.bound_len(hit.pattern);
        let spelled: Vec<u8> =
            pattern.letters[unbound..].iter().map(|&set| pattern.alphabet().letter_for(set)).collect();
        // Ranges can be filled in many ways, so such a pattern is drawn as the text that it matched.
        let letters = if pattern.stretches.is_empty() { &spelled } else { matched };
        let descends = hit.strand == Strand::Reverse;
        let query = Side { label: "pattern", letters, origin: unbound as u64, descends: false };
        let target = Side {
            label: "record",
            letters: matched,
            origin: if descends { locus.end } else { locus.start },
            descends,
        };
        let columns = self.searcher.trace(self.window.text(), hit, &mut self.tracer).columns();
        if descends {
            pretty::draw(&query, &target, columns.rev(), out)
        } else {
            pretty::draw(&query, &target, columns, out)
        }
    }
}
