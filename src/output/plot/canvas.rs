//! What all pictures share: text, lines, scales, legends and colours.

use svg::{
    Document, Node,
    node::element::{Path, Rectangle, Text},
};

/// Okabe and Ito's colours, which stay apart for colour-blind readers, and a grey for all the rest.
pub(super) const COLOURS: [&str; 7] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#666666"];
pub(super) const INK: &str = "#222222";
pub(super) const FAINT: &str = "#cccccc";

/// A straight line, from x and y to x and y.
pub(super) type Line = [f64; 4];

pub(super) struct Canvas(Document);

/// A name cut to `longest` characters, without those that XML cannot hold.
pub(super) fn label(name: &[u8], longest: usize) -> String {
    let name = String::from_utf8_lossy(name).replace(
        |character: char| character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}'),
        "\u{fffd}",
    );
    if name.chars().count() <= longest {
        name
    } else {
        name.chars().take(longest - 1).chain(['…']).collect()
    }
}

/// Round positions up to `len`, each with its label in bp, kb or Mb, or aa for proteins.
pub(super) fn ticks(len: u64, is_protein: bool) -> Vec<(u64, String)> {
    let steps = (0..19).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_u64.pow(power)));
    let step = steps.into_iter().find(|step| len / step <= 7).unwrap_or(u64::MAX);
    let (unit, name) = match len {
        _ if is_protein => (1.0, "aa"),
        0..5_000 => (1.0, "bp"),
        5_000..2_000_000 => (1e3, "kb"),
        _ => (1e6, "Mb"),
    };
    (0..=len / step).map(|index| (index * step, format!("{} {name}", (index * step) as f64 / unit))).collect()
}

impl Canvas {
    pub fn new(width: f64, height: f64, title: &str) -> Self {
        let document =
            Document::new().set("viewBox", (0, 0, width, height)).set("width", width).set("height", height);
        let background = Rectangle::new().set("width", width).set("height", height).set("fill", "white");
        let mut canvas = Self(
            document.set("font-family", "sans-serif").set("font-size", 12).set("fill", INK).add(background),
        );
        canvas.0.append(Text::new(title).set("x", 16).set("y", 24).set("font-size", 15));
        canvas
    }

    /// `anchor` is the part of the text that stands at `x`: its start, middle or end.
    pub fn text(&mut self, x: f64, y: f64, anchor: &str, text: &str) {
        self.slanted_text(x, y, anchor, 0, text);
    }

    pub fn slanted_text(&mut self, x: f64, y: f64, anchor: &str, degrees: i32, text: &str) {
        self.0.append(
            Text::new(text)
                .set("text-anchor", anchor)
                .set("transform", format!("translate({x:.1} {y:.1}) rotate({degrees})")),
        );
    }

    pub fn lines(&mut self, colour: &str, width: f64, lines: impl IntoIterator<Item = Line>) {
        let data: String = lines
            .into_iter()
            .map(|[x, y, to_x, to_y]| format!("M{x:.1} {y:.1}L{to_x:.1} {to_y:.1}"))
            .collect();
        if !data.is_empty() {
            self.0.append(
                Path::new()
                    .set("d", data)
                    .set("stroke", colour)
                    .set("stroke-width", width)
                    .set("fill", "none"),
            );
        }
    }

    /// A scale for `len` letters under the line from `left` to `right` at `y`.
    pub fn scale(&mut self, left: f64, right: f64, y: f64, len: u64, is_protein: bool) {
        self.lines(INK, 1.0, [[left, y, right, y]]);
        for (position, text) in ticks(len, is_protein) {
            let x = left + (right - left) * position as f64 / len.max(1) as f64;
            self.lines(INK, 1.0, [[x, y, x, y + 5.0]]);
            self.text(x, y + 18.0, "middle", &text);
        }
    }

    /// Names with their colours in rows of four, the first at `y`.
    pub fn legend<'a>(&mut self, left: f64, y: f64, entries: impl IntoIterator<Item = (&'a str, &'a str)>) {
        for (index, (name, colour)) in entries.into_iter().enumerate() {
            let (x, y) = (left + 190.0 * (index % 4) as f64, y + 18.0 * (index / 4) as f64);
            self.lines(colour, 10.0, [[x, y - 4.0, x + 10.0, y - 4.0]]);
            self.text(x + 15.0, y, "start", &label(name.as_bytes(), 18));
        }
    }

    pub fn finish(self) -> String {
        self.0.to_string() + "\n"
    }
}
