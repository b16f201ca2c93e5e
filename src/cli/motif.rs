//! `seqrake motif`.

use anyhow::Result;
use clap::Args;

use super::{
    common::Common,
    search::{SearchFlags, one_of},
};
use crate::search::Algorithm;

const EXAMPLES: &str = "\
Examples:
  seqrake motif -p GAATTC genome.fa.gz
  seqrake motif -p 'TTGACAN{15,19}TATAAT' --format bed genome.fa
  seqrake motif -f sites.tsv --count *.fa";

/// Find every exact occurrence of motifs
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Motif {
    #[command(flatten)]
    search: SearchFlags,
    /// The method; all print the same rows, and auto is the fastest
    #[arg(long, default_value = "auto", value_name = "NAME", value_parser = one_of(Algorithm::EXACT))]
    algorithm: Algorithm,
}

impl Motif {
    pub fn run(self, common: &Common) -> Result<()> {
        self.search.run(common, |builder| builder.algorithm(self.algorithm))
    }
}
