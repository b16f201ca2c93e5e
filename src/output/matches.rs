//! The rows of `repeats` and `mums`.

use super::fields::{or_dot, put, tab_fields, tab_line};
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
        let (first_end, second_end) = (first.start + len, second.start + len);
        if self == Self::Paf {
            tab_fields!(out, or_dot(&theirs.id), theirs.len, second.start, second_end, strand, "");
            tab_fields!(out, or_dot(&ours.id), ours.len, first.start, first_end, len, len, "255");
            put!(out, "\tNM:i:0\tcg:Z:", len, "=\n");
        } else {
            let (our_id, their_id) = (&ours.id[..], &theirs.id[..]);
            tab_line!(out, our_id, first.start, first_end, strand, their_id, second.start, second_end, len);
        }
    }
}
