//! Marks along records: the hits of `motif` and `primer`, and the changes of `diff`.
//!
//! What is kept does not depend on the order in which it comes, so threads change nothing.

use std::{
    collections::{BTreeMap, BTreeSet},
    ops::Range,
};

use super::canvas::{COLOURS, Canvas, FAINT, label};
use crate::Strand;

const MOST_TRACKS: usize = 30;
/// Places that are told apart along a track: a few more than it has pixels.
const BINS: u64 = 2048;
const LEFT: f64 = 200.0;
const RIGHT: f64 = 960.0;

/// A file's number, and a record's number in it.
type Key = (usize, u64);

struct Track {
    name: String,
    /// The logarithm of the letters in a bin.
    shift: u32,
    /// For each colour and side of the line, the bins with a mark.
    marks: BTreeSet<(usize, Strand, u64)>,
}

#[derive(Default)]
pub(crate) struct Map {
    tracks: BTreeMap<Key, Track>,
    lengths: BTreeMap<Key, u64>,
    has_more: bool,
}

impl Map {
    /// Notes that a record has at least `len` letters.
    pub fn measure(&mut self, key: Key, len: u64) {
        if self.tracks.len() < MOST_TRACKS
            || self.tracks.last_key_value().is_some_and(|(last, _)| key <= *last)
        {
            let known = self.lengths.entry(key).or_default();
            *known = len.max(*known);
        }
    }

    /// Marks `span` in the colour of `series`: above the line for the forward strand, else below.
    pub fn mark(&mut self, key: Key, name: &[u8], series: usize, strand: Strand, span: Range<u64>) {
        if self.tracks.len() == MOST_TRACKS && !self.tracks.contains_key(&key) {
            self.has_more = true;
            if self.tracks.last_key_value().is_some_and(|(last, _)| key > *last) {
                return;
            }
            self.tracks.pop_last();
        }
        let track = self.tracks.entry(key).or_insert_with(|| Track {
            name: label(name, 26),
            shift: 0,
            marks: BTreeSet::new(),
        });
        while span.end >> track.shift >= BINS {
            track.shift += 1;
            track.marks =
                track.marks.iter().map(|&(series, strand, bin)| (series, strand, bin / 2)).collect();
        }
        let bins = span.start >> track.shift..=span.end.saturating_sub(1).max(span.start) >> track.shift;
        track.marks.extend(bins.map(|bin| (series.min(COLOURS.len() - 1), strand, bin)));
    }

    /// `series` names each series; those beyond the colours share the last.
    pub fn draw(&self, title: &str, series: &[&str], is_protein: bool) -> String {
        let len_of = |key: &Key| self.lengths.get(key).copied().unwrap_or(0);
        let longest = self.tracks.keys().map(len_of).max().unwrap_or(0).max(1);
        let x = |position: u64| LEFT + (RIGHT - LEFT) * position.min(longest) as f64 / longest as f64;
        let bottom = 50.0 + 36.0 * self.tracks.len().max(1) as f64;
        let note = match self.tracks.len() {
            0 => "; there are none".into(),
            count if self.has_more => format!("; the first {count} records with any"),
            _ => String::new(),
        };
        let mut canvas = Canvas::new(RIGHT + 40.0, bottom + 80.0, &format!("{title}{note}"));
        for (row, (key, track)) in self.tracks.iter().enumerate() {
            let y = 62.0 + 36.0 * row as f64;
            canvas.text(LEFT - 10.0, y + 4.0, "end", &track.name);
            canvas.lines(FAINT, 2.0, [[LEFT, y, x(len_of(key)), y]]);
            for (colour, paint) in COLOURS.iter().enumerate().rev() {
                for (strand, y) in [(Strand::Forward, y - 7.0), (Strand::Reverse, y + 7.0)] {
                    let bins: Vec<u64> = track
                        .marks
                        .range((colour, strand, 0)..(colour, strand, BINS))
                        .map(|mark| mark.2)
                        .collect();
                    let runs = bins
                        .chunk_by(|left, right| left + 1 == *right)
                        .map(|run| (x(run[0] << track.shift), x((run[run.len() - 1] + 1) << track.shift)));
                    canvas.lines(paint, 12.0, runs.map(|(start, end)| [start, y, end.max(start + 1.2), y]));
                }
            }
        }
        if !self.tracks.is_empty() {
            canvas.scale(LEFT, RIGHT, bottom, longest, is_protein);
        }
        let name = |index: usize| {
            if index == COLOURS.len() - 1 && series.len() > COLOURS.len() {
                "all others"
            } else {
                series[index]
            }
        };
        canvas.legend(LEFT, bottom + 46.0, (0..series.len()).map(name).zip(COLOURS));
        canvas.finish()
    }
}
