//! `seqrake diff`.

mod pairing;

use std::{
    io::{self, IsTerminal},
    path::PathBuf,
};

use anyhow::Result;
use clap::{Args, ColorChoice, ValueEnum};
use rayon::prelude::*;

use super::{common::Common, plot::PlotFlag, progress::Progress, usage, whole::shared_alphabet};
use crate::{
    Alphabet, Strand,
    character::quoted,
    diff::{Comparison, Hunk, Turn},
    input::Inputs,
    output::{
        changes::{self, Change, Version},
        is_closed_pipe,
        plot::Map,
        vcf,
    },
};

const EXAMPLES: &str = "\
Examples:
  seqrake diff old.fa new.fa
  seqrake diff --orient --format pretty plasmid-v1.fa plasmid-v2.fa
  seqrake diff --format vcf reference.fa strain.fa -o changes.vcf.gz";

/// Show what changed between two sets of sequences
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Diff {
    /// FASTA, FASTQ or an index; - is standard input
    old: PathBuf,
    /// Likewise; records pair by ID, or by order if no ID is shared
    new: PathBuf,
    /// Keep a longest common subsequence, chance matches and all
    #[arg(long)]
    minimal: bool,
    /// First flip and rotate each new record to match the old, as circular genomes need
    #[arg(long)]
    orient: bool,
    /// How to print the changes
    #[arg(long, value_enum, default_value = "tsv")]
    format: FormatFlag,
    /// When to colour --format pretty
    #[arg(long, value_enum, default_value_t, value_name = "WHEN")]
    color: ColorChoice,
    /// Exit with 1 if the files differ, and with 2 for any failure
    #[arg(long)]
    pub exit_code: bool,
    #[command(flatten)]
    plot: PlotFlag,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum FormatFlag {
    /// old_record old_start old_end new_record new_start new_end kind old new
    Tsv,
    /// VCF, with OLD as the reference
    Vcf,
    /// Each change in its context
    Pretty,
    /// old_record new_record old_len new_len common deleted inserted hunks
    Summary,
}

impl Diff {
    /// Returns whether the files differ.
    pub fn run(&self, common: &Common) -> Result<bool> {
        let mut inputs = Inputs::new(vec![self.old.clone(), self.new.clone()])?;
        let alphabet = shared_alphabet(common, &mut inputs)?;
        if alphabet == Alphabet::Protein && self.format == FormatFlag::Vcf {
            return Err(usage("VCF is for DNA; use --format tsv for proteins"));
        }
        let mut destination = common.open_output("", inputs.paths())?;
        let plot = self.plot.open(common, inputs.paths())?;
        let read = |file: usize| -> Result<Vec<Version>> {
            let fold = |record: crate::input::Record| {
                let mut letters = Vec::with_capacity(record.sequence().len());
                alphabet.extend_oriented(&mut letters, record.sequence(), Strand::Forward);
                Version { id: record.id().to_vec(), letters }
            };
            Ok(inputs.records(file, false)?.map(|record| record.map(fold)).collect::<Result<_, _>>()?)
        };
        let mut changes = pairing::pair(read(0)?, read(1)?, [&self.old, &self.new])?;
        self.compare(&mut changes, alphabet, common);

        let header = match self.format {
            FormatFlag::Tsv => changes::HEADER.into(),
            FormatFlag::Summary => changes::SUMMARY_HEADER.into(),
            FormatFlag::Vcf => vcf::header(&changes)?,
            FormatFlag::Pretty => String::new(),
        };
        let is_terminal = common.writes_to_stdout()
            && io::stdout().is_terminal()
            && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        let is_coloured = self.color == ColorChoice::Always || self.color == ColorChoice::Auto && is_terminal;
        let write = || {
            common.write_header(&header, &mut destination)?;
            for change in &changes {
                let mut text = Vec::new();
                match self.format {
                    FormatFlag::Tsv => change.hunks.iter().for_each(|hunk| change.write_row(hunk, &mut text)),
                    FormatFlag::Vcf => vcf::records(&change.hunks)
                        .iter()
                        .for_each(|record| vcf::write(change, record, &mut text)),
                    FormatFlag::Pretty => {
                        change.hunks.iter().for_each(|hunk| change.draw(hunk, is_coloured, &mut text))
                    }
                    FormatFlag::Summary => change.write_summary(&mut text),
                }
                destination.write(&text)?;
            }
            destination.finish()
        };
        // The answer stands even if nobody reads the rows.
        write().or_else(|error| if is_closed_pipe(&error) { Ok(()) } else { Err(error) })?;
        plot.finish(|mut map: Map| {
            (0..).zip(&changes).for_each(|(number, change)| change.mark(number, &mut map));
            map.draw(
                "Changes along the old records",
                &["replace", "insert", "delete"],
                alphabet == Alphabet::Protein,
            )
        })?;
        Ok(changes.iter().any(|change| !change.hunks.is_empty()))
    }

    fn compare(&self, changes: &mut [Change], alphabet: Alphabet, common: &Common) {
        fn comparison(change: &Change, alphabet: Alphabet) -> Option<Comparison<'_>> {
            Some(Comparison::new(alphabet, &change.old.as_ref()?.letters, &change.new.as_ref()?.letters))
        }
        if self.orient {
            let turns: Vec<Option<Turn>> =
                changes.par_iter().map(|change| Some(comparison(change, alphabet)?.best_turn())).collect();
            for (new, turn) in
                changes.iter_mut().zip(turns).filter_map(|(change, turn)| change.new.as_mut().zip(turn))
            {
                if turn != Turn::default() {
                    new.letters = turn.apply(&new.letters);
                    let flipped =
                        if turn.is_flipped { "flipped to its reverse complement, and " } else { "" };
                    common.console().note(format_args!(
                        "record '{}' was {flipped}rotated to begin at position {}",
                        quoted(&new.id),
                        turn.origin
                    ));
                }
            }
        }

        let comparisons: Vec<Option<Comparison<'_>>> =
            changes.par_iter().map(|change| comparison(change, alphabet)).collect();
        let needs_turn = |comparison: &Option<Comparison<'_>>| {
            !self.orient && comparison.as_ref().is_some_and(Comparison::needs_turn)
        };
        if let Some(new) =
            comparisons.par_iter().position_first(needs_turn).and_then(|index| changes[index].new.as_ref())
        {
            common.console().warn(format_args!(
                "{}: record '{}' seems to be on the other strand or to have another origin; try --orient",
                self.new.display(),
                quoted(&new.id)
            ));
        }
        let progress = Progress::new(common.console());
        let find = |(comparison, change): (Option<Comparison<'_>>, &Change)| match comparison {
            Some(comparison) if self.minimal => comparison.minimal(&progress),
            Some(comparison) => comparison.readable(),
            None => vec![Hunk { old: 0..change.letters()[0].len(), new: 0..change.letters()[1].len() }],
        };
        let hunks: Vec<Vec<Hunk>> = comparisons.into_par_iter().zip(&*changes).map(find).collect();
        changes.iter_mut().zip(hunks).for_each(|(change, hunks)| change.hunks = hunks);
    }
}
