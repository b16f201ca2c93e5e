//! `seqrake pcr`.

use std::{
    path::PathBuf,
    sync::atomic::{AtomicU8, Ordering},
};

use anyhow::{Result, bail};
use clap::{Args, ValueEnum};

use super::{
    common::{Common, between},
    plot::Plot,
    primer::BindingFlags,
    scan::{Scan, ScanFlags},
    usage,
};
use crate::{
    Alphabet,
    input::Window,
    limits, lists,
    output::{Rows, file_field, plot::Gel, products},
    pcr::{Amplifier, Panel, Product, Scratch, Settings},
    search::Pattern,
};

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
    #[arg(short = 'f', long, value_name = "FILE", required_unless_present_any = ["forward", "reverse"])]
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
    /// record start end pair errors strand length forward reverse forward_errors reverse_errors file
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

        let reaction = Reaction {
            outcomes: (0..amplifier.pair_count()).map(|_| AtomicU8::new(0)).collect(),
            gel: scan.plot()?,
            amplifier,
            scan,
        };
        match self.format {
            _ if self.scan.count => reaction.count(),
            FormatFlag::Tsv => reaction.write(products::Format::Tsv),
            FormatFlag::Bed => reaction.write(products::Format::Bed),
            FormatFlag::Gff3 => reaction.write(products::Format::Gff3),
            FormatFlag::Fasta => reaction.write(products::Format::Fasta { trim_primers: self.trim_primers }),
        }?;
        for pair in reaction.pairs_that_work_only_flipped() {
            common.console().warn(format_args!(
                "pair '{}' yields nothing, but would with its reverse primer flipped; write that primer 5' to 3' as ordered, which is its reverse complement",
                reaction.amplifier.pair_name(pair)
            ));
        }
        let Reaction { gel, scan, amplifier, .. } = reaction;
        let lane_name =
            |(file, pair)| match scan.inputs.path(file).file_name().filter(|_| scan.inputs.len() > 1) {
                Some(file) => format!("{}: {}", file.display(), amplifier.pair_name(pair)),
                None => amplifier.pair_name(pair).into_owned(),
            };
        gel.finish(|gel| gel.draw(lane_name))
    }

    fn check(&self, common: &Common) -> Result<()> {
        let problem = if self.trim_primers && self.format != FormatFlag::Fasta {
            "--trim-primers works only with --format fasta"
        } else if self.scan.count && self.format != FormatFlag::Tsv {
            "--count prints its own table, and cannot be combined with --format"
        } else if self.min_size.is_some_and(|min_size| min_size > self.max_size) {
            "--min-size is larger than --max-size"
        } else if common.alphabet() == Some(Alphabet::Protein) {
            "PCR needs DNA, not --alphabet protein"
        } else {
            return Ok(());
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

const YIELDS: u8 = 1;
const YIELDS_FLIPPED: u8 = 2;

struct Reaction<'a> {
    scan: Scan<'a>,
    amplifier: Amplifier,
    gel: Plot<Gel>,
    /// For each pair, what it has been seen to yield.
    outcomes: Vec<AtomicU8>,
}

impl Reaction<'_> {
    /// Calls `visit` with each real product in the window.
    fn amplify(
        &self,
        window: &Window,
        scratch: &mut Scratch,
        mut visit: impl FnMut(&Product, usize) -> Result<()>,
    ) -> Result<()> {
        self.amplifier.amplify(&window.region(), scratch, |products| {
            for product in products {
                let Some(locus) = window.locate(product.span()) else { continue };
                let outcome = if product.pairing.is_flipped { YIELDS_FLIPPED } else { YIELDS };
                if let Some(seen) = self
                    .outcomes
                    .get(product.pairing.pair)
                    .filter(|seen| seen.load(Ordering::Relaxed) & outcome == 0)
                {
                    seen.fetch_or(outcome, Ordering::Relaxed);
                }
                if outcome == YIELDS {
                    let has_errors = product.left.errors + product.right.errors > 0;
                    self.gel.update(|gel| {
                        gel.add((window.file, product.pairing.pair), product.length, has_errors)
                    });
                    visit(product, locus.record)?;
                }
            }
            Ok(self.scan.inputs.cancel.check()?)
        })
    }

    fn write(&self, format: products::Format) -> Result<()> {
        let layout = self.scan.prepare(&self.amplifier.searcher, self.amplifier.context(), false)?;
        self.scan.write(format.header(), |destination| {
            self.scan.run(layout, destination, || {
                let mut scratch = Scratch::default();
                move |window, outbox| {
                    let file = &file_field(self.scan.inputs.path(window.file));
                    let (writer, mut rows) = (
                        products::Writer { format, amplifier: &self.amplifier, window, file },
                        Rows::new(outbox),
                    );
                    self.amplify(window, &mut scratch, |product, _| {
                        rows.extend([product], |product, out| writer.write(product, out))
                    })?;
                    rows.finish()
                }
            })
        })
    }

    fn count(&self) -> Result<()> {
        let layout = self.scan.prepare(&self.amplifier.searcher, self.amplifier.context(), false)?;
        self.scan.count(
            layout,
            self.amplifier.pair_count(),
            |pair| self.amplifier.pair_name(pair).into_owned(),
            || {
                let mut scratch = Scratch::default();
                move |window, tallies| {
                    self.amplify(window, &mut scratch, |product, record| {
                        tallies.count(product.pairing.pair, window.record_number(record));
                        Ok(())
                    })
                }
            },
        )
    }

    fn pairs_that_work_only_flipped(&self) -> impl Iterator<Item = usize> {
        (0..self.outcomes.len()).filter(|&pair| self.outcomes[pair].load(Ordering::Relaxed) == YIELDS_FLIPPED)
    }
}
