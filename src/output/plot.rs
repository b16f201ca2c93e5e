//! Pictures, as SVG. Each is bounded in size however much it shows, and says what it leaves out.

mod canvas;
mod dots;
mod gel;
mod map;

pub(crate) use dots::dot_plot;
pub(crate) use gel::Gel;
pub(crate) use map::Map;
