//! The rows of `repeats` and `mums`.

use super::fields::{With, or_dot, put, tab_line};
use crate::matches::Match;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Repeats,
    Mums,
    Paf,
}

/// What is kept of a record once its letters are in the text.
pub(crate) struct Named {
    pub id: Vec<u8>,
    pub len: usize,
}

impl Format {
    pub fn header(self) -> &'static str {
        match self {
            Self::Repeats => "record\tstart\tend\tstrand\tother_record\tother_start\tother_end\tlength\n",
            Self::Mums => "ref\tref_start\tref_end\tstrand\tquery\tquery_start\tquery_end\tlength\n",
            Self::Paf => "",
        }
    }

    pub fn write(self, &Match { first, second, strand, len }: &Match, records: &[Named], out: &mut Vec<u8>) {
        let (ours, theirs) = (&records[first.record], &records[second.record]);
        if self != Self::Paf {
            return tab_line!(
                out,
                &ours.id[..],
                first.start,
                first.start + len,
                strand,
                &theirs.id[..],
                second.start,
                second.start + len,
                len
            );
        }
        put!(
            out,
            or_dot(&theirs.id),
            "\t",
            theirs.len,
            "\t",
            second.start,
            "\t",
            second.start + len,
            "\t",
            strand,
            "\t"
        );
        let tags = With(|out: &mut Vec<u8>| put!(out, "NM:i:0\tcg:Z:", len, "="));
        tab_line!(out, or_dot(&ours.id), ours.len, first.start, first.start + len, len, len, "255", tags);
    }
}
