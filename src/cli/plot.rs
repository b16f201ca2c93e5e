//! `--plot`: a picture beside the table.

use std::{
    path::{Path, PathBuf},
    sync::{Mutex, PoisonError},
};

use anyhow::Result;
use clap::Args;

use super::{common::Common, usage};
use crate::output::Destination;

#[derive(Args)]
pub(super) struct PlotFlag {
    /// Also draw the result, as SVG
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

/// A picture that is being gathered, if one is wanted.
pub(super) struct Plot<T>(Option<Mutex<(T, Destination)>>);

impl PlotFlag {
    /// Opens the picture's file now, so that a bad name fails before the work does.
    pub fn open<'a, T: Default>(
        &self,
        common: &Common,
        inputs: impl Iterator<Item = &'a Path>,
    ) -> Result<Plot<T>> {
        let Some(path) = &self.plot else { return Ok(Plot(None)) };
        if path.extension().is_none_or(|extension| !extension.eq_ignore_ascii_case("svg")) {
            return Err(usage("--plot draws SVG, and needs a name that ends in .svg"));
        }
        if common.writes_to(path) {
            return Err(usage("--plot needs a name that is not the table's"));
        }
        Ok(Plot(Some(Mutex::new((T::default(), Destination::open(Some(path), inputs)?)))))
    }
}

impl<T> Plot<T> {
    pub fn update(&self, change: impl FnOnce(&mut T)) {
        if let Some(plot) = &self.0 {
            change(&mut plot.lock().unwrap_or_else(PoisonError::into_inner).0);
        }
    }

    pub fn finish(self, draw: impl FnOnce(T) -> String) -> Result<()> {
        let Some(plot) = self.0 else { return Ok(()) };
        let (picture, mut destination) = plot.into_inner().unwrap_or_else(PoisonError::into_inner);
        destination.write(draw(picture).as_bytes())?;
        destination.finish()
    }
}
