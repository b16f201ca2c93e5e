//! The command line: flags, a file for each command, and the exit status.

mod align;
mod common;
mod console;
mod diff;
mod habits;
mod index;
mod manual;
mod matches;
mod motif;
mod pcr;
mod plot;
mod primer;
mod progress;
mod scan;
mod search;
mod whole;

use std::{fmt::Display, process::ExitCode};

use anyhow::Result;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::output;

const EXAMPLES: &str = "\
Examples:
  seqrake motif -p GAATTC genome.fa.gz
  seqrake primer -p AGAGTTTGATCMTGGCTCAG -k 2 genome.fa
  seqrake pcr -F AGAGTTTGATCMTGGCTCAG -R TACGGYTACCTTGTTACGACTT genome.fa
  seqrake align --mode local gene.fa genome.fa
  seqrake diff old.fa new.fa

Coordinates are 0-based and half-open, as in BED. `seqrake COMMAND --help` tells more.";

/// Exact, fast sequence analysis. FASTA or FASTQ goes in, TSV comes out.
#[derive(Parser)]
#[command(name = "seqrake", version, after_help = EXAMPLES, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: common::Common,
}

#[derive(Subcommand)]
enum Command {
    Motif(motif::Motif),
    Primer(primer::Primer),
    Pcr(pcr::Pcr),
    Align(align::Align),
    Index(index::Index),
    Repeats(matches::Repeats),
    Mums(matches::Mums),
    Diff(diff::Diff),
    Completions(manual::Completions),
    /// Print the manual page, in roff
    #[command(after_help = "Example:\n  seqrake man | man -l -")]
    Man,
}

/// Marks an error as the fault of the command line, for exit status 2.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct Usage(String);

fn usage(message: impl Display) -> anyhow::Error {
    Usage(message.to_string()).into()
}

/// Runs the program on the arguments of this process.
pub fn main() -> ExitCode {
    let mut program = Cli::command();
    let matches = program
        .try_get_matches_from_mut(std::env::args_os())
        .unwrap_or_else(|error| habits::explain(error).exit());
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    if let Some(format) = habits::format_meant(&program, &matches) {
        cli.common.console().warn(format_args!(
            "the output is TSV, whatever its name; give --format {format} if you meant that"
        ));
    }
    let failure = if matches!(&cli.command, Command::Diff(diff) if diff.exit_code) { 2 } else { 1 };
    match run(cli) {
        Ok(status) => status,
        Err(error) if output::is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            console::report(&error);
            ExitCode::from(if error.is::<Usage>() { 2 } else { failure })
        }
    }
}

fn run(Cli { command, common }: Cli) -> Result<ExitCode> {
    common.prepare()?;
    match command {
        Command::Motif(motif) => motif.run(&common),
        Command::Primer(primer) => primer.run(&common),
        Command::Pcr(pcr) => pcr.run(&common),
        Command::Align(align) => align.run(&common),
        Command::Index(index) => index.run(&common),
        Command::Repeats(repeats) => repeats.run(&common),
        Command::Mums(mums) => mums.run(&common),
        Command::Diff(diff) => return Ok(ExitCode::from(u8::from(diff.run(&common)? && diff.exit_code))),
        Command::Completions(completions) => completions.run(&common),
        Command::Man => manual::print_page(&common),
    }?;
    Ok(ExitCode::SUCCESS)
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn every_command_is_consistent_and_has_an_example() {
        let cli = super::Cli::command();
        for command in cli.get_subcommands() {
            let after_help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            assert!(after_help.contains(&format!("seqrake {}", command.get_name())), "{after_help}");
        }
        cli.debug_assert();
    }
}
