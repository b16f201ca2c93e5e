//! `seqrake align`: its flags, and what they mean for the inputs at hand.

mod run;
mod scores;
mod strand;

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum};

use super::{
    common::{Common, StrandFlag, between},
    progress::Progress,
    usage,
    whole::shared_alphabet,
};
use crate::{
    Alphabet,
    align::{Aligner, Mode},
    input::Inputs,
    output::{alignments, sam},
};
use run::{Run, Sequence};
use scores::ScoreFlags;

const EXAMPLES: &str = "\
Examples:
  seqrake align --format pretty gene.fa homologue.fa
  seqrake align --mode local --score-only --top 5 proteins.fa database.fa.gz
  seqrake align --mode semiglobal --edit --strand both --format sam reads.fq plasmid.fa";

const QUERY: usize = 0;
const TARGET: usize = 1;

/// Align every query to every target, optimally
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Align {
    /// FASTA or FASTQ, plain or compressed; - is standard input
    query: PathBuf,
    /// Likewise
    target: PathBuf,
    /// Which parts must be aligned
    #[arg(long, value_enum, default_value = "global")]
    mode: ModeFlag,
    /// The strand of the query; both keeps the better one [default: forward]
    #[arg(long, value_enum)]
    strand: Option<StrandFlag>,
    /// Align the first query to the first target, the second to the second, and so on
    #[arg(long, conflicts_with = "top")]
    paired: bool,
    /// Keep each query's N best targets, the best first
    #[arg(long, value_name = "N", value_parser = between(1, u32::MAX as usize))]
    top: Option<usize>,
    /// Print only query, target, strand and score, which is faster
    #[arg(long)]
    score_only: bool,
    /// How to print the alignments
    #[arg(long, value_enum, default_value = "tsv")]
    format: FormatFlag,
    #[command(flatten)]
    scores: ScoreFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum ModeFlag {
    /// All of both sequences
    Global,
    /// The best-scoring part of each
    Local,
    /// All of the query, anywhere in the target
    Semiglobal,
    /// End gaps are free on both
    Overlap,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum FormatFlag {
    /// Positions, score, counts of columns, identity and CIGAR
    Tsv,
    /// PAF, with the tags NM, AS and cg
    Paf,
    /// SAM, for DNA
    Sam,
    /// Wrapped and numbered, for people
    Pretty,
    /// The two aligned sequences, with gaps
    Fasta,
}

impl Align {
    pub fn run(self, common: &Common) -> Result<()> {
        let mut inputs = Inputs::new(vec![self.query.clone(), self.target.clone()])?;
        let detected = shared_alphabet(common, &mut inputs)?;
        let wants_protein = common.alphabet().is_none() && self.scores.matrix_name().is_some();
        let alphabet = if wants_protein { Alphabet::Protein } else { detected };
        self.check(alphabet)?;
        let strands = self.strand.unwrap_or(StrandFlag::Forward).within(alphabet)?;
        let mode = match self.mode {
            ModeFlag::Global => Mode::Global,
            ModeFlag::Local => Mode::Local,
            ModeFlag::Semiglobal => Mode::Semiglobal,
            ModeFlag::Overlap => Mode::Overlap,
        };
        let run = Run {
            aligner: Aligner::new(alphabet, mode, self.scores.scoring(alphabet)?),
            alphabet,
            strands,
            needs_positive_score: mode == Mode::Local,
            doubts_strand: self.strand.is_none() && alphabet == Alphabet::Dna,
            top: self.top,
            format: (!self.score_only).then_some(match self.format {
                FormatFlag::Tsv => alignments::Format::Tsv,
                FormatFlag::Paf => alignments::Format::Paf,
                FormatFlag::Sam => alignments::Format::Sam,
                FormatFlag::Pretty => alignments::Format::Pretty,
                FormatFlag::Fasta => alignments::Format::Fasta,
            }),
            progress: Progress::new(common.console()),
        };

        let is_sam = self.format == FormatFlag::Sam;
        let (queries, targets) = (inputs.records(QUERY, is_sam)?, inputs.records(TARGET, false)?);
        let mut targets = targets.map(|record| record.map(|record| run.prepare_target(record)));
        // Pairs are streamed, unless SAM needs every target's name first.
        let held: Vec<Sequence> =
            if self.paired && !is_sam { Vec::new() } else { targets.by_ref().collect::<Result<_, _>>()? };
        let header = match self.format {
            _ if self.score_only => alignments::SCORE_HEADER.into(),
            FormatFlag::Tsv => alignments::HEADER.into(),
            FormatFlag::Sam => sam::header(held.iter().map(|target| &target.record))?,
            _ => String::new(),
        };
        let mut destination = common.open_output(&header, inputs.paths().chain(self.scores.matrix_file()))?;
        if self.paired {
            run.one_to_one(
                queries,
                held.into_iter().map(Ok).chain(targets),
                [&self.query, &self.target],
                &mut destination,
            )?;
        } else {
            run.all_against_all(queries, &held, &mut destination)?;
        }
        destination.finish()
    }

    fn check(&self, alphabet: Alphabet) -> Result<()> {
        let is_protein = alphabet == Alphabet::Protein;
        let earns_nothing = self.scores.match_earns_nothing();
        let problem = if self.score_only && self.format != FormatFlag::Tsv {
            "--score-only prints its own table, and cannot be combined with --format"
        } else if earns_nothing && matches!(self.mode, ModeFlag::Local | ModeFlag::Overlap) {
            "when a match earns nothing, as with --edit, the best local or overlap alignment is empty; try --mode semiglobal"
        } else if is_protein && self.format == FormatFlag::Sam {
            "SAM is for DNA; use --format paf for proteins"
        } else {
            return Ok(());
        };
        Err(usage(problem))
    }
}
