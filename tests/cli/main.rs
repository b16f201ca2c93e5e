//! The program, run as its users run it.

mod align;
mod diff;
mod faults;
mod formats;
mod hints;
mod index;
mod layers;
mod manual;
mod motif;
mod pcr;
mod plots;
mod primer;
mod sandbox;
