//! `seqrake pcr`.

mod reaction;

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::{Args, ValueEnum};

use super::{
    common::{Common, between},
    primer::BindingFlags,
    scan::{Scan, ScanFlags},
    usage,
};
use crate::{
    Alphabet, limits, lists,
    output::products,
    pcr::{Amplifier, Panel, Settings},
    search::Pattern,
};

use reaction::Reaction;

const EXAMPLES: &str = "\
Examples:
  seqrake pcr -F AGAGTTTGATCMTGGCTCAG -R TACGGYTACCTTGTTACGACTT genome.fa
  seqrake pcr -f primer.bed --max-size 600 --format fasta --trim-primers genome.fa
  seqrake pcr -f panel.csv --multiplex --exact-3prime 3 --circular plasmid.fa";

/// Find every product of primer pairs
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Pcr {
    /// A forward primer, 5' to 3'; may be repeated, each with its -R
    #[arg(short = 'F', long, value_name = "PRIMER")]
    forward: Vec<String>,
    /// A reverse primer, 5' to 3' as ordered
    #[arg(short = 'R', long, value_name = "PRIMER")]
    reverse: Vec<String>,
    /// A file of pairs: a table of name, forward and reverse; primers named x_F and x_R; or an ARTIC BED
    #[arg(short = 'f', long, value_name = "FILE")]
    pattern_file: Vec<PathBuf>,
    #[command(flatten)]
    binding: BindingFlags,
    /// Count insertions and deletions as errors too, besides substitutions
    #[arg(long)]
    indels: bool,
    /// The shortest product [default: the longer primer]
    #[arg(long, value_name = "N")]
    min_size: Option<usize>,
    /// The longest product
    #[arg(long, default_value_t = 5000, value_name = "N", value_parser = between(1, limits::PRODUCT_LENGTH))]
    max_size: usize,
    /// Pair any primer with any, itself included
    #[arg(long)]
    multiplex: bool,
    #[command(flatten)]
    scan: ScanFlags,
    /// How to print the products
    #[arg(long, value_enum, default_value = "tsv")]
    format: FormatFlag,
    /// With --format fasta, cut both primers off each product
    #[arg(long)]
    trim_primers: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum FormatFlag {
    /// record start end pair errors strand length forward reverse forward_errors reverse_errors file; positions count from 0
    Tsv,
    /// The first six of those columns, without a header
    Bed,
    /// GFF3 features
    Gff3,
    /// Each product's sequence, from the forward primer on
    Fasta,
}

impl Pcr {
    pub fn run(self, common: &Common) -> Result<()> {
        self.check(common)?;
        let scan = Scan::open(common, &self.scan, &self.pattern_file)?;
        if scan.alphabet == Some(Alphabet::Protein) {
            bail!("the input looks like protein, and PCR needs DNA; give --alphabet dna if it is DNA");
        }
        let (min_size, max_size, multiplex) = (self.min_size, self.max_size, self.multiplex);
        let settings = Settings {
            min_size,
            max_size,
            multiplex,
            is_symmetric: self.binding.is_symmetric() && !self.indels,
        };
        let search = self.binding.configure(scan.search()).indels(self.indels);
        let amplifier = Amplifier::new(self.panel(&scan)?, search, settings).map_err(usage)?;
        let reaction = Reaction::new(scan, amplifier)?;
        match self.format {
            _ if self.scan.count => reaction.count(),
            FormatFlag::Tsv => reaction.write(products::Format::Tsv),
            FormatFlag::Bed => reaction.write(products::Format::Bed),
            FormatFlag::Gff3 => reaction.write(products::Format::Gff3),
            FormatFlag::Fasta => reaction.write(products::Format::Fasta { trim_primers: self.trim_primers }),
        }?;
        reaction.finish(common.console())
    }

    fn check(&self, common: &Common) -> Result<()> {
        let problem = if self.forward.is_empty() && self.reverse.is_empty() && self.pattern_file.is_empty() {
            "primers are required: give -F and -R, or a file of pairs with -f"
        } else if self.trim_primers && self.format != FormatFlag::Fasta {
            "--trim-primers works only with --format fasta"
        } else if self.min_size.is_some_and(|min_size| min_size > self.max_size) {
            "--min-size is larger than --max-size"
        } else if common.alphabet() == Some(Alphabet::Protein) {
            "PCR needs DNA, not --alphabet protein"
        } else {
            return self.scan.check(self.format != FormatFlag::Tsv);
        };
        Err(usage(problem))
    }

    fn panel(&self, scan: &Scan<'_>) -> Result<Panel> {
        let parse = |text: &String| Pattern::parse(text, Alphabet::Dna).map_err(usage);
        let mut panel = Panel::default();
        for (forward, reverse) in self.forward.iter().zip(&self.reverse) {
            panel.add_pair(None, vec![parse(forward)?], vec![parse(reverse)?]);
        }
        let paired = self.forward.len().min(self.reverse.len());
        for single in self.forward[paired..].iter().chain(&self.reverse[paired..]) {
            if !self.multiplex {
                return Err(usage(format!(
                    "primer '{single}' has no mate; give one -R for each -F, or --multiplex"
                )));
            }
            panel.add_primer(parse(single)?);
        }
        for path in &self.pattern_file {
            scan.accept(path, lists::read_pairs(path, self.multiplex, &mut panel)?);
        }
        Ok(panel)
    }
}
