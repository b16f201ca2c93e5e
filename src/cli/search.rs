//! What `motif` and `primer` share: their patterns, and the ways to print hits.

mod run;

use std::path::PathBuf;

use anyhow::Result;
use clap::{
    ArgMatches, Args, FromArgMatches, ValueEnum,
    builder::{PossibleValuesParser, TypedValueParser},
};

use super::{
    common::{Common, StrandFlag},
    scan::{Scan, ScanFlags},
    usage,
};
use crate::{
    Alphabet, lists,
    output::hits,
    search::{Algorithm, Builder, Pattern},
};
use run::Run;

#[derive(Args)]
pub(super) struct SearchFlags {
    #[command(flatten)]
    patterns: PatternSources,
    /// The strands to search
    #[arg(long, value_enum, default_value = "both")]
    strand: StrandFlag,
    #[command(flatten)]
    scan: ScanFlags,
    /// How to print the hits
    #[arg(long, value_enum, default_value = "tsv")]
    format: FormatFlag,
    /// With --format records, write the records that have no hit
    #[arg(long)]
    invert: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum FormatFlag {
    /// record start end pattern errors strand matched cigar file; positions count from 0
    Tsv,
    /// The first six of those columns, without a header
    Bed,
    /// GFF3 features
    Gff3,
    /// Each pattern drawn over its site
    Pretty,
    /// Each record that has a hit, as FASTA or FASTQ like the input
    Records,
}

#[derive(Args)]
#[group(required = true, multiple = true)]
struct PatternFlags {
    /// A pattern: IUPAC letters, classes such as `[AT]` and repeats such as `N{4}`; may be repeated
    #[arg(short, long, value_name = "PATTERN")]
    pattern: Vec<String>,
    /// A file of patterns: FASTA, one a line, or a table with rows such as "EcoRI,GAATTC"; may be repeated
    #[arg(short = 'f', long, value_name = "FILE")]
    pattern_file: Vec<PathBuf>,
}

/// The flags, and the order in which they were given, which is that of the rows.
struct PatternSources {
    flags: PatternFlags,
    order: Vec<Origin>,
}

#[derive(Clone, Copy)]
enum Origin {
    Typed(usize),
    File(usize),
}

impl FromArgMatches for PatternSources {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let placed = |flag, origin: fn(usize) -> Origin| {
            matches.indices_of(flag).into_iter().flatten().zip((0..).map(origin))
        };
        let mut order: Vec<_> =
            placed("pattern", Origin::Typed).chain(placed("pattern_file", Origin::File)).collect();
        order.sort_by_key(|&(place, _)| place);
        Ok(Self {
            flags: PatternFlags::from_arg_matches(matches)?,
            order: order.into_iter().map(|(_, origin)| origin).collect(),
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|sources| *self = sources)
    }
}

impl Args for PatternSources {
    fn augment_args(command: clap::Command) -> clap::Command {
        PatternFlags::augment_args(command)
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        PatternFlags::augment_args_for_update(command)
    }
}

impl PatternSources {
    fn read(&self, scan: &Scan<'_>, alphabet: Alphabet) -> Result<Vec<Pattern>> {
        let mut patterns = Vec::new();
        for &origin in &self.order {
            match origin {
                Origin::Typed(index) => {
                    patterns.push(Pattern::parse(&self.flags.pattern[index], alphabet).map_err(usage)?)
                }
                Origin::File(index) => {
                    let path = &self.flags.pattern_file[index];
                    patterns.extend(scan.accept(path, lists::read_patterns(path, alphabet)?));
                }
            }
        }
        Ok(patterns)
    }
}

/// Parses the name of one of these algorithms.
pub(super) fn one_of(algorithms: &'static [Algorithm]) -> impl TypedValueParser<Value = Algorithm> {
    let names = PossibleValuesParser::new(algorithms.iter().map(|algorithm| algorithm.name()));
    names
        .map(|name| algorithms.iter().copied().find(|algorithm| algorithm.name() == name).unwrap_or_default())
}

impl SearchFlags {
    /// Searches the inputs with the settings that `configure` adds.
    pub fn run(&self, common: &Common, configure: impl FnOnce(Builder) -> Builder) -> Result<()> {
        if self.invert && self.format != FormatFlag::Records {
            return Err(usage("--invert works only with --format records"));
        }
        self.scan.check(self.format != FormatFlag::Tsv)?;
        let scan = Scan::open(common, &self.scan, &self.patterns.flags.pattern_file)?;
        let read = |alphabet| self.patterns.read(&scan, alphabet);
        // Inputs without letters suit patterns of either kind.
        let patterns = scan.alphabet.map_or_else(
            || read(Alphabet::Dna).or_else(|error| read(Alphabet::Protein).or(Err(error))),
            read,
        )?;
        let mut searcher = configure(scan.search().strands(self.strand.into()))
            .build_for_look_ups(patterns)
            .map_err(usage)?;
        let context = searcher.context();
        let layout = scan.prepare(&mut searcher, context, self.format == FormatFlag::Records)?;
        let run = Run { plot: scan.plot()?, scan, layout, searcher };
        match self.format {
            _ if self.scan.count => run.count_hits(),
            FormatFlag::Tsv => run.write_hits(hits::Format::Tsv),
            FormatFlag::Bed => run.write_hits(hits::Format::Bed),
            FormatFlag::Gff3 => run.write_hits(hits::Format::Gff3),
            FormatFlag::Pretty => run.write_hits(hits::Format::Pretty),
            FormatFlag::Records => run.write_records(self.invert),
        }?;
        run.finish()
    }
}
