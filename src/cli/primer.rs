//! `seqrake primer`.

use anyhow::Result;
use clap::Args;

use super::{
    common::{Common, between},
    search::{SearchFlags, one_of},
};
use crate::{
    limits,
    search::{Algorithm, Builder},
};

const EXAMPLES: &str = "\
Examples:
  seqrake primer -p AGAGTTTGATCMTGGCTCAG -k 2 genome.fa
  seqrake primer -f primers.csv --exact-3prime 3 --format pretty genome.fa
  seqrake primer -p GAGTCCGAGCAGAAGAAGAANGG -k 4 --no-indels --exact-3prime 3 genome.fa";

/// Find every site within k errors of primers
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Primer {
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    binding: BindingFlags,
    /// Allow substitutions only, and report every position
    #[arg(long)]
    no_indels: bool,
    /// Report every end within k errors, not one row for each site
    #[arg(long)]
    all_ends: bool,
    /// The method; both print the same rows, and auto is faster for many primers
    #[arg(long, default_value = "auto", value_name = "NAME", value_parser = one_of(Algorithm::APPROXIMATE))]
    algorithm: Algorithm,
}

// How well a primer must bind, here and in `pcr`.
#[derive(Args)]
pub(super) struct BindingFlags {
    /// The most errors in each primer's site
    #[arg(short = 'k', long, default_value_t = 2, value_name = "N")]
    errors: usize,
    /// The last N letters of each primer must match, with no gap among them
    #[arg(long, default_value_t = 0, value_name = "N")]
    exact_3prime: usize,
    /// Only the last N letters of each primer bind; the rest is a 5' tail
    #[arg(long, value_name = "N", value_parser = between(1, limits::PATTERN_LENGTH))]
    bind: Option<usize>,
}

impl BindingFlags {
    pub fn configure(&self, builder: Builder) -> Builder {
        builder.errors(self.errors).exact_3prime(self.exact_3prime).bind(self.bind.unwrap_or(usize::MAX))
    }

    /// Whether both ends of a primer are treated alike.
    pub fn is_symmetric(&self) -> bool {
        self.exact_3prime == 0 && self.bind.is_none()
    }
}

impl Primer {
    pub fn run(self, common: &Common) -> Result<()> {
        self.search.run(common, |builder| {
            self.binding
                .configure(builder)
                .indels(!self.no_indels)
                .all_ends(self.all_ends)
                .algorithm(self.algorithm)
        })
    }
}
