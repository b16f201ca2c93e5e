//! The rows of `diff`.

use super::{
    fields::{With, or_dot, put, tab_line},
    plot::Map,
    pretty::printable,
};
use crate::{
    Strand,
    diff::{Hunk, Kind, common},
};

pub(crate) const HEADER: &str =
    "old_record\told_start\told_end\tnew_record\tnew_start\tnew_end\tkind\told\tnew\n";
pub(crate) const SUMMARY_HEADER: &str =
    "old_record\tnew_record\told_len\tnew_len\tcommon\tdeleted\tinserted\thunks\n";

/// A record with its letters folded.
pub(crate) struct Version {
    pub id: Vec<u8>,
    pub letters: Vec<u8>,
}

/// A pair of records, or a record on one side only, and what changed.
pub(crate) struct Change {
    pub old: Option<Version>,
    pub new: Option<Version>,
    pub hunks: Vec<Hunk>,
}

fn id(version: Option<&Version>) -> &[u8] {
    version.map_or(b".", |version| &version.id)
}

impl Change {
    /// The old letters and the new, none for a side without a record.
    pub fn letters(&self) -> [&[u8]; 2] {
        [&self.old, &self.new].map(|version| version.as_ref().map_or(&[][..], |version| &version.letters))
    }

    fn kind(&self, hunk: &Hunk) -> &'static str {
        match if self.new.is_none() { Kind::Delete } else { hunk.kind() } {
            Kind::Insert => "insert",
            Kind::Delete => "delete",
            Kind::Replace => "replace",
        }
    }

    pub fn write_row(&self, hunk: &Hunk, out: &mut Vec<u8>) {
        let [old, new] = self.letters();
        let [old_place, new_place] =
            [(&self.old, &hunk.old), (&self.new, &hunk.new)].map(|(version, span)| {
                With(move |out: &mut Vec<u8>| match version {
                    Some(version) => put!(out, &version.id[..], "\t", span.start, "\t", span.end),
                    None => put!(out, ".\t.\t."),
                })
            });
        tab_line!(
            out,
            old_place,
            new_place,
            self.kind(hunk),
            or_dot(&old[hunk.old.clone()]),
            or_dot(&new[hunk.new.clone()])
        );
    }

    pub fn write_summary(&self, out: &mut Vec<u8>) {
        let [old, new] = self.letters().map(<[u8]>::len);
        let common = common(old, &self.hunks);
        tab_line!(
            out,
            id(self.old.as_ref()),
            id(self.new.as_ref()),
            old,
            new,
            common,
            old - common,
            new - common,
            self.hunks.len()
        );
    }

    /// Marks the hunks on the old record, or on the new one if there is only that. Replacements go
    /// above the line and indels below, so that neither hides the other.
    pub fn mark(&self, number: u64, map: &mut Map) {
        let Some(version) = self.old.as_ref().or(self.new.as_ref()) else { return };
        for hunk in &self.hunks {
            let (series, side) = match hunk.kind() {
                Kind::Replace => (0, Strand::Forward),
                Kind::Insert => (1, Strand::Reverse),
                Kind::Delete => (2, Strand::Reverse),
            };
            let span = if self.old.is_some() { &hunk.old } else { &hunk.new };
            map.mark((0, number), &version.id, series, side, span.start as u64..span.end as u64);
        }
        map.measure((0, number), version.letters.len() as u64);
    }

    /// Draws a hunk in brackets between its neighbouring letters, the old over the new.
    pub fn draw(&self, hunk: &Hunk, is_coloured: bool, out: &mut Vec<u8>) {
        const CONTEXT: usize = 20;
        const SHOWN: usize = 30;
        let paint = |colour| if is_coloured { colour } else { "" };
        put!(out, paint("\x1b[1m"), "@@ ", self.kind(hunk));
        for (version, span) in [(&self.old, &hunk.old), (&self.new, &hunk.new)] {
            match version {
                Some(version) => {
                    put!(out, " ", printable(&version.id).as_str(), ":", span.start, "-", span.end)
                }
                None => put!(out, " ."),
            }
        }
        put!(out, paint("\x1b[0m"), "\n");

        let [old, new] = self.letters();
        let before = CONTEXT.min(hunk.old.start).min(hunk.new.start);
        for (sign, colour, letters, span) in
            [("- ", "\x1b[1;31m", old, &hunk.old), ("+ ", "\x1b[1;34m", new, &hunk.new)]
        {
            put!(out, sign, &letters[span.start - before..span.start], paint(colour), "[");
            match &letters[span.clone()] {
                changed if changed.len() <= 2 * SHOWN => put!(out, changed),
                changed => put!(
                    out,
                    &changed[..SHOWN / 2],
                    " … ",
                    changed.len() - SHOWN,
                    " more … ",
                    &changed[changed.len() - SHOWN / 2..]
                ),
            }
            put!(out, "]", paint("\x1b[0m"), &letters[span.end..letters.len().min(span.end + CONTEXT)], "\n");
        }
    }
}
