//! The rows of `align`.

use super::{
    fields::{Field, With, or_dot, put, tab_fields, tab_line},
    pretty::{self, Side, printable},
    sam,
};
use crate::{Alphabet, Operation, Strand, align::Alignment, input::Record};

pub(crate) const HEADER: &str = "query\tquery_len\tquery_start\tquery_end\tstrand\ttarget\ttarget_len\ttarget_start\ttarget_end\tscore\tmatches\tmismatches\tgaps\tidentity\tcigar\n";
pub(crate) const SCORE_HEADER: &str = "query\ttarget\tstrand\tscore\n";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Tsv,
    Paf,
    Sam,
    Pretty,
    Fasta,
}

pub(crate) fn write_score(query: &Record, target: &Record, strand: Strand, score: i64, out: &mut Vec<u8>) {
    tab_line!(out, query.id(), target.id(), strand, score);
}

/// An alignment of one strand of a query to the forward strand of a target.
pub(crate) struct Row<'a> {
    pub alphabet: Alphabet,
    pub query: &'a Record,
    pub target: &'a Record,
    pub strand: Strand,
    pub alignment: &'a Alignment,
    /// The query's best, or the first of those.
    pub is_primary: bool,
}

/// An alignment's columns by kind.
struct Counts {
    matches: usize,
    mismatches: usize,
    gaps: usize,
}

impl Counts {
    fn columns(&self) -> usize {
        self.matches + self.mismatches + self.gaps
    }
}

impl Row<'_> {
    pub fn write(&self, format: Format, out: &mut Vec<u8>) {
        match format {
            Format::Tsv => self.tsv(out),
            Format::Paf => self.paf(out),
            Format::Sam => sam::write(self, out),
            Format::Fasta => self.fasta(out),
            Format::Pretty => self.pretty(out),
        }
    }

    fn counts(&self) -> Counts {
        let count = |operation| self.alignment.cigar.count(operation);
        let gaps = count(Operation::Insertion) + count(Operation::Deletion);
        Counts { matches: count(Operation::Match), mismatches: count(Operation::Mismatch), gaps }
    }

    fn cigar(&self) -> impl Field {
        let cigar = &self.alignment.cigar;
        With(
            move |out: &mut Vec<u8>| {
                if cigar.runs().next().is_none() { put!(out, "*") } else { put!(out, cigar) }
            },
        )
    }

    /// The nine columns that TSV and PAF begin with, each ID as `name` gives it.
    fn places(&self, name: fn(&[u8]) -> &[u8]) -> impl Field {
        With(move |out: &mut Vec<u8>| {
            let (query, ours) = (self.query, self.query_span());
            let (target, theirs) = (self.target, &self.alignment.target);
            tab_fields!(out, name(query.id()), query.sequence().len(), ours.start, ours.end, self.strand);
            out.push(b'\t');
            tab_fields!(out, name(target.id()), target.sequence().len(), theirs.start, theirs.end);
        })
    }

    fn tsv(&self, out: &mut Vec<u8>) {
        let counts @ Counts { matches, mismatches, gaps } = self.counts();
        let identity = format!("{:.6}", matches as f64 / counts.columns().max(1) as f64);
        let (places, score) = (self.places(|id| id), self.alignment.score);
        tab_line!(out, places, score, matches, mismatches, gaps, identity.as_str(), self.cigar());
    }

    fn paf(&self, out: &mut Vec<u8>) {
        let counts = self.counts();
        tab_fields!(out, self.places(or_dot), counts.matches, counts.columns(), "255");
        put!(out, "\tNM:i:", counts.mismatches + counts.gaps, "\tAS:i:", self.alignment.score);
        put!(out, "\tcg:Z:", self.cigar(), "\n");
    }

    fn pretty(&self, out: &mut Vec<u8>) {
        let (ours, theirs, counts) = (self.query_span(), &self.alignment.target, self.counts());
        put!(
            out,
            printable(self.query.id()).as_str(),
            ":",
            ours.start,
            "-",
            ours.end,
            " (",
            self.strand,
            ")"
        );
        put!(out, " on ", printable(self.target.id()).as_str(), ":", theirs.start, "-", theirs.end);
        put!(out, ", score ", self.alignment.score, ", ", counts.matches, " of ", counts.columns());
        put!(out, " columns match, ", counts.gaps, " are gaps\n");
        let ([letters, target_letters], descends) = (self.letters(), self.strand == Strand::Reverse);
        let origin = if descends { ours.end } else { ours.start } as u64;
        let query = Side { label: "query", letters: &letters, origin, descends };
        let target =
            Side { label: "target", letters: &target_letters, origin: theirs.start as u64, descends: false };
        pretty::draw(&query, &target, self.alignment.cigar.columns(), out);
    }

    /// The aligned part of the query, on its forward strand.
    fn query_span(&self) -> std::ops::Range<usize> {
        let (span, len) = (self.alignment.query.clone(), self.query.sequence().len());
        if self.strand == Strand::Forward { span } else { len - span.end..len - span.start }
    }

    /// The aligned letters of the query and of the target, in the order of the CIGAR.
    fn letters(&self) -> [Vec<u8>; 2] {
        let mut letters = [Vec::new(), Vec::new()];
        self.alphabet.extend_oriented(
            &mut letters[0],
            &self.query.sequence()[self.query_span()],
            self.strand,
        );
        self.alphabet.extend_oriented(
            &mut letters[1],
            &self.target.sequence()[self.alignment.target.clone()],
            Strand::Forward,
        );
        letters
    }

    fn fasta(&self, out: &mut Vec<u8>) {
        let [ours, theirs] = self.letters();
        let sides = [
            (self.query, self.query_span(), self.strand, ours, Operation::Deletion),
            (self.target, self.alignment.target.clone(), Strand::Forward, theirs, Operation::Insertion),
        ];
        for (record, span, strand, letters, gap) in sides {
            put!(out, ">", or_dot(record.id()), " ", span.start, "-", span.end, "(", strand, ")");
            put!(out, " score=", self.alignment.score, "\n");
            let mut letters = letters.into_iter();
            out.extend(
                self.alignment
                    .cigar
                    .columns()
                    .filter_map(|column| if column == gap { Some(b'-') } else { letters.next() }),
            );
            out.push(b'\n');
        }
    }
}
