//! `seqrake repeats` and `seqrake mums`.

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum};
use rayon::prelude::*;

use super::{
    common::{Common, StrandFlag, between},
    plot::PlotFlag,
    whole::{reserve, shared_alphabet},
};
use crate::{
    Alphabet,
    input::Inputs,
    matches::{Algorithm, Finder, Match, Text},
    output::{
        matches::{Format, Named},
        plot::dot_plot,
    },
};

/// Find maximal repeats, on both strands
#[derive(Args)]
#[command(after_help = "Example:\n  seqrake repeats -l 500 genome.fa")]
pub(super) struct Repeats {
    /// FASTA, FASTQ or an index; - is standard input
    file: PathBuf,
    /// The shortest repeat
    #[arg(short = 'l', long, default_value_t = 50, value_name = "N", value_parser = between(1, u32::MAX as usize))]
    min_length: usize,
    #[command(flatten)]
    shared: MatchFlags,
    /// How to print the repeats
    #[arg(long, value_enum, default_value = "tsv")]
    format: FormatFlag,
}

/// Find maximal unique matches, or all maximal matches, between two sets of sequences
#[derive(Args)]
#[command(
    after_help = "Examples:\n  seqrake mums reference.fa assembly.fa\n  seqrake mums --all -l 30 --format paf a.fa b.fa"
)]
pub(super) struct Mums {
    /// FASTA, FASTQ or an index; - is standard input
    #[arg(value_name = "REF")]
    reference: PathBuf,
    /// Likewise
    query: PathBuf,
    /// The shortest match
    #[arg(short = 'l', long, default_value_t = 20, value_name = "N", value_parser = between(1, u32::MAX as usize))]
    min_length: usize,
    /// Every maximal exact match, unique or not
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    shared: MatchFlags,
    /// How to print the matches
    #[arg(long, value_enum, default_value = "tsv")]
    format: FormatFlag,
}

#[derive(Args)]
struct MatchFlags {
    /// The strands of the second copy
    #[arg(long, value_enum, default_value = "both")]
    strand: StrandFlag,
    /// The method; all print the same rows
    #[arg(long, value_enum, default_value = "auto", value_name = "NAME")]
    algorithm: AlgorithmFlag,
    #[command(flatten)]
    plot: PlotFlag,
}

#[derive(Clone, Copy, ValueEnum)]
enum AlgorithmFlag {
    /// Sampled k-mers, or a suffix array if the input is too repetitive for them
    Auto,
    /// A suffix array in any case
    SuffixArray,
    /// A suffix tree with pointers, on one thread
    Mccreight,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum FormatFlag {
    Tsv,
    Paf,
}

type Found = Result<Vec<Match>>;

impl Repeats {
    pub fn run(self, common: &Common) -> Result<()> {
        let format = if self.format == FormatFlag::Paf { Format::Paf } else { Format::Repeats };
        self.shared
            .run(common, vec![self.file], self.min_length, format, |finder, text, _| finder.repeats(text))
    }
}

impl Mums {
    pub fn run(self, common: &Common) -> Result<()> {
        let format = if self.format == FormatFlag::Paf { Format::Paf } else { Format::Mums };
        let paths = vec![self.reference, self.query];
        self.shared.run(common, paths, self.min_length, format, |finder, text, references| {
            finder.between(text, references, !self.all)
        })
    }
}

impl MatchFlags {
    /// Has `find` search the text of all inputs, given the number of records before the last input.
    fn run(
        &self,
        common: &Common,
        paths: Vec<PathBuf>,
        min_len: usize,
        format: Format,
        find: impl FnOnce(Finder<'_, anyhow::Error>, Text, usize) -> Found,
    ) -> Result<()> {
        let mut inputs = Inputs::new(paths)?;
        let alphabet = shared_alphabet(common, &mut inputs)?;
        let strands = self.strand.within(alphabet)?;
        let algorithm = match self.algorithm {
            AlgorithmFlag::Auto => Algorithm::Auto,
            AlgorithmFlag::SuffixArray => Algorithm::SuffixArray,
            AlgorithmFlag::Mccreight => Algorithm::McCreight,
        };
        let plot = self.plot.open(common, inputs.paths())?;
        let mut destination = common.open_output(format.header(), inputs.paths())?;
        let bar = common.console().bar(None, "{spinner} finding matches, {elapsed}");
        bar.enable_steady_tick(std::time::Duration::from_millis(200));

        let (mut text, mut records, mut before_last) = (Text::new(alphabet), Vec::new(), 0);
        for file in 0..inputs.len() {
            before_last = records.len();
            for record in inputs.records(file, false)? {
                let record = record?;
                reserve(record.sequence().len() as u64)?;
                text.push(record.sequence());
                records.push(Named { id: record.id().to_vec(), len: record.sequence().len() });
            }
        }
        let matches = find(Finder { min_len, strands, algorithm, reserve: &reserve }, text, before_last)?;
        drop(bar);

        for batch in matches.chunks(1 << 16) {
            let write = |mut text: Vec<u8>, found| {
                format.write(found, &records, &mut text);
                text
            };
            batch
                .par_iter()
                .fold(Vec::new, write)
                .collect::<Vec<_>>()
                .iter()
                .try_for_each(|text| destination.write(text))?;
        }
        destination.finish()?;
        let sides =
            [0..if inputs.len() > 1 { before_last } else { records.len() }, before_last..records.len()];
        plot.finish(|()| dot_plot(&matches, &records, sides, alphabet == Alphabet::Protein))
    }
}
