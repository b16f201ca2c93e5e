//! A dot plot: each match as a line, with the records of each side end to end.

use std::{cmp::Reverse, collections::BTreeSet, ops::Range};

use super::canvas::{COLOURS, Canvas, FAINT, INK, label, ticks};
use crate::{Strand, matches::Match, output::matches::Named};

const MOST_LINES: usize = 20_000;
const LEFT: f64 = 100.0;
const TOP: f64 = 50.0;
const SIDE: f64 = 640.0;

/// The records along one side.
struct Axis<'a> {
    records: &'a [Named],
    first: usize,
    /// Where each begins, and the total.
    offsets: Vec<usize>,
}

impl<'a> Axis<'a> {
    fn new(records: &'a [Named], range: Range<usize>) -> Self {
        let (first, records) = (range.start, &records[range]);
        let offsets = records
            .iter()
            .map(|record| record.len)
            .chain([0])
            .scan(0, |sum, len| Some(std::mem::replace(sum, *sum + len)));
        Self { records, first, offsets: offsets.collect() }
    }

    fn len(&self) -> usize {
        self.offsets[self.records.len()].max(1)
    }

    fn pixel(&self, position: usize) -> f64 {
        SIDE * position as f64 / self.len() as f64
    }

    fn place(&self, record: usize, position: usize) -> i32 {
        self.pixel(self.offsets[record - self.first] + position).round() as i32
    }

    /// Where the records that are wide enough to see end.
    fn borders(&self) -> impl Iterator<Item = f64> {
        self.offsets
            .windows(2)
            .filter(|ends| self.pixel(ends[1] - ends[0]) >= 4.0)
            .map(|ends| self.pixel(ends[1]))
    }

    fn name(&self) -> String {
        match self.records {
            [] => "no records".into(),
            [only] => label(&only.id, 70),
            [first, rest @ ..] => format!("{} and {} more, end to end", label(&first.id, 40), rest.len()),
        }
    }
}

/// The first places of `matches` lie in the records `across`, and the second in those `up`.
pub(crate) fn dot_plot(
    matches: &[Match],
    records: &[Named],
    [across, up]: [Range<usize>; 2],
    is_protein: bool,
) -> String {
    let (across, up, bottom) = (Axis::new(records, across), Axis::new(records, up), TOP + SIDE);
    let mut longest_first: Vec<&Match> = matches.iter().collect();
    longest_first.sort_by_key(|found| Reverse(found.len));
    let (mut lines, mut drawn) = (BTreeSet::new(), 0);
    while let Some(&&Match { first, second, strand, len }) =
        longest_first.get(drawn).filter(|_| lines.len() < MOST_LINES)
    {
        let ends = [0, len].map(|offset| {
            (
                across.place(first.record, first.start + offset),
                up.place(
                    second.record,
                    second.start + if strand == Strand::Forward { offset } else { len - offset },
                ),
            )
        });
        lines.insert((strand, ends));
        drawn += 1;
    }

    let title = if drawn < matches.len() {
        format!("The {drawn} longest of {} matches", matches.len())
    } else {
        format!("{drawn} matches")
    };
    let mut canvas = Canvas::new(LEFT + SIDE + 40.0, bottom + 76.0, &title);
    canvas.lines(FAINT, 1.0, across.borders().map(|x| [LEFT + x, TOP, LEFT + x, bottom]));
    canvas.lines(FAINT, 1.0, up.borders().map(|y| [LEFT, bottom - y, LEFT + SIDE, bottom - y]));
    for (strand, colour) in [Strand::Forward, Strand::Reverse].into_iter().zip(COLOURS) {
        let shown = lines.iter().filter(|line| line.0 == strand).map(|&(_, [(x, y), (to_x, to_y)])| {
            // A match shorter than a pixel is still a dot.
            [
                LEFT + f64::from(x),
                bottom - f64::from(y),
                LEFT + f64::from(to_x.max(x + 2)),
                bottom - f64::from(to_y),
            ]
        });
        canvas.lines(colour, 2.5, shown);
    }
    canvas.scale(LEFT, LEFT + SIDE, bottom, across.len() as u64, is_protein);
    canvas.lines(INK, 1.0, [[LEFT, TOP, LEFT, bottom]]);
    for (position, text) in ticks(up.len() as u64, is_protein) {
        let y = bottom - up.pixel(position as usize);
        canvas.lines(INK, 1.0, [[LEFT - 5.0, y, LEFT, y]]);
        canvas.text(LEFT - 8.0, y + 4.0, "end", &text);
    }
    canvas.text(LEFT + SIDE / 2.0, bottom + 40.0, "middle", &across.name());
    canvas.slanted_text(24.0, TOP + SIDE / 2.0, "middle", -90, &up.name());
    canvas.legend(LEFT, bottom + 64.0, ["same strand", "opposite strands"].into_iter().zip(COLOURS));
    canvas.finish()
}
