//! A virtual gel of PCR products, beside a ladder. Distance is the logarithm of the length.

use std::collections::{BTreeMap, BTreeSet};

use super::canvas::{COLOURS, Canvas, FAINT, INK, label};

const MOST_LANES: usize = 30;
/// Bands that are told apart for each tenfold length.
const BANDS_PER_DECADE: f64 = 200.0;

/// A file's number and a pair's.
type Key = (usize, usize);

#[derive(Default)]
pub(crate) struct Gel {
    /// Each lane's bands, and whether a product there has errors under its primers.
    lanes: BTreeMap<Key, BTreeSet<(u32, bool)>>,
    has_more: bool,
}

impl Gel {
    pub fn add(&mut self, key: Key, length: usize, has_errors: bool) {
        self.lanes
            .entry(key)
            .or_default()
            .insert((((length as f64).log10() * BANDS_PER_DECADE).round() as u32, has_errors));
        if self.lanes.len() > MOST_LANES {
            self.lanes.pop_last();
            self.has_more = true;
        }
    }

    pub fn draw(&self, name_of: impl Fn(Key) -> String) -> String {
        const TOP: f64 = 190.0;
        const HEIGHT: f64 = 380.0;
        let decades = || self.lanes.values().flatten().map(|&(band, _)| f64::from(band) / BANDS_PER_DECADE);
        let (lowest, highest) = (decades().fold(2.0, f64::min) - 0.15, decades().fold(3.7, f64::max) + 0.15);
        let band = |lane: usize, decades: f64| {
            let (x, y) = (80.0 + 44.0 * lane as f64, TOP + HEIGHT * (highest - decades) / (highest - lowest));
            [x, y, x + 32.0, y]
        };
        let title = match self.lanes.len() {
            0 => "PCR products; there are none".into(),
            count if self.has_more => format!("PCR products; the first {count} lanes with any"),
            _ => "PCR products".into(),
        };
        let mut canvas =
            Canvas::new((300.0 + 44.0 * self.lanes.len() as f64).max(480.0), TOP + HEIGHT + 50.0, &title);
        let names = ["ladder".into()]
            .into_iter()
            .chain(self.lanes.keys().map(|&key| label(name_of(key).as_bytes(), 28)));
        for (lane, name) in names.enumerate() {
            let middle = band(lane, 0.0)[0] + 16.0;
            canvas.lines("#f2f2f2", 38.0, [[middle, TOP, middle, TOP + HEIGHT]]);
            canvas.lines(FAINT, 5.0, [band(lane, highest)]);
            canvas.slanted_text(middle, TOP - 10.0, "start", -45, &name);
        }
        let rungs = (0..8).flat_map(|power| [1, 2, 3, 5].map(|digit| digit * 10_u32.pow(power)));
        for length in rungs.filter(|&length| (lowest..highest).contains(&f64::from(length).log10())) {
            let rung = band(0, f64::from(length).log10());
            canvas.lines(INK, 2.0, [rung]);
            canvas.text(
                rung[0] - 10.0,
                rung[1] + 4.0,
                "end",
                &if length < 1000 { format!("{length} bp") } else { format!("{} kb", length / 1000) },
            );
        }
        for (lane, bands) in (1..).zip(self.lanes.values()) {
            for has_errors in [true, false] {
                let shown = bands
                    .iter()
                    .filter(|band| band.1 == has_errors)
                    .map(|&(place, _)| band(lane, f64::from(place) / BANDS_PER_DECADE));
                canvas.lines(COLOURS[usize::from(has_errors)], 3.0, shown);
            }
        }
        canvas.legend(
            80.0,
            TOP + HEIGHT + 28.0,
            ["primers match", "primers have errors"].into_iter().zip(COLOURS),
        );
        canvas.finish()
    }
}
