//! The rows of `align`.

use super::{
    fields::{With, or_dot, put, tab_line},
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

impl Row<'_> {
    pub fn write(&self, format: Format, out: &mut Vec<u8>) {
        let Self { query, target, strand, alignment, .. } = *self;
        let (ours, theirs, cigar) = (self.query_span(), &alignment.target, &alignment.cigar);
        let (matches, mismatches) = (cigar.count(Operation::Match), cigar.count(Operation::Mismatch));
        let gaps = cigar.count(Operation::Insertion) + cigar.count(Operation::Deletion);
        let columns = matches + mismatches + gaps;
        let identity = matches as f64 / columns.max(1) as f64;
        let (query_len, target_len, score) =
            (query.sequence().len(), target.sequence().len(), alignment.score);
        let cigar = With(|out: &mut Vec<u8>| if columns == 0 { put!(out, "*") } else { put!(out, cigar) });
        match format {
            Format::Tsv => {
                put!(out, query.id(), "\t", query_len, "\t", ours.start, "\t", ours.end, "\t", strand, "\t");
                let identity = format!("{identity:.6}");
                tab_line!(
                    out,
                    target.id(),
                    target_len,
                    theirs.start,
                    theirs.end,
                    score,
                    matches,
                    mismatches,
                    gaps,
                    identity.as_str(),
                    cigar
                );
            }
            Format::Paf => {
                put!(
                    out,
                    or_dot(query.id()),
                    "\t",
                    query_len,
                    "\t",
                    ours.start,
                    "\t",
                    ours.end,
                    "\t",
                    strand,
                    "\t"
                );
                let tags = With(|out: &mut Vec<u8>| {
                    put!(out, "NM:i:", mismatches + gaps, "\tAS:i:", score, "\tcg:Z:", cigar)
                });
                tab_line!(
                    out,
                    or_dot(target.id()),
                    target_len,
                    theirs.start,
                    theirs.end,
                    matches,
                    columns,
                    "255",
                    tags
                );
            }
            Format::Sam => sam::write(self, out),
            Format::Fasta => self.fasta(out),
            Format::Pretty => {
                let (query, target) = (printable(query.id()), printable(target.id()));
                put!(
                    out,
                    query.as_str(),
                    ":",
                    ours.start,
                    "-",
                    ours.end,
                    " (",
                    strand,
                    ") on ",
                    target.as_str(),
                    ":",
                    theirs.start,
                    "-",
                    theirs.end
                );
                put!(
                    out,
                    ", score ",
                    score,
                    ", ",
                    matches,
                    " of ",
                    columns,
                    " columns match, ",
                    gaps,
                    " are gaps\n"
                );
                let ([letters, target_letters], descends) = (self.letters(), strand == Strand::Reverse);
                let query = Side {
                    label: "query",
                    letters: &letters,
                    origin: if descends { ours.end } else { ours.start } as u64,
                    descends,
                };
                let target = Side {
                    label: "target",
                    letters: &target_letters,
                    origin: theirs.start as u64,
                    descends: false,
                };
                pretty::draw(&query, &target, alignment.cigar.columns(), out);
            }
        }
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
            put!(
                out,
                ">",
                or_dot(record.id()),
                " ",
                span.start,
                "-",
                span.end,
                "(",
                strand,
                ") score=",
                self.alignment.score,
                "\n"
            );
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
