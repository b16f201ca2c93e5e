//! `seqrake index`.

use std::{
    io::{self, IsTerminal},
    path::PathBuf,
};

use anyhow::{Result, bail};
use clap::Args;

use super::{common::Common, usage, whole::reserve};
use crate::{
    Alphabet,
    index::{self, Builder},
    input::{self, Inputs, Problem},
    output::file_field,
};

const EXAMPLES: &str = "\
Examples:
  seqrake index genome.fa.gz -o genome.rake
  seqrake motif -f probes.txt genome.rake
  seqrake index --check genome.rake";

/// Build a suffix-tree index, which can stand wherever a sequence file does
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Index {
    /// FASTA or FASTQ files, plain or compressed; - is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Verify these index files instead, and print what they hold
    #[arg(long)]
    check: bool,
}

impl Index {
    pub fn run(self, common: &Common) -> Result<()> {
        let inputs = Inputs::new(self.files)?;
        if self.check { check(common, &inputs) } else { build(common, inputs) }
    }
}

fn build(common: &Common, mut inputs: Inputs) -> Result<()> {
    if common.writes_to_stdout() && io::stdout().is_terminal() {
        return Err(usage("an index is binary; name a file for it with -o"));
    }
    let alphabet = common.alphabet_for(&mut inputs)?.unwrap_or(Alphabet::Dna);
    let mut destination = common.open_output("", inputs.paths())?;
    if destination.is_compressed() {
        return Err(usage("an index is read in place, and cannot be compressed; end its name in .rake"));
    }

    let bar = common.console().bar(None, "{spinner} {human_pos} letters read");
    let (mut builder, mut checked_len) = (Builder::new(alphabet), 0);
    for file in 0..inputs.len() {
        if common.alphabet().is_none() && alphabet.is_contradicted_by(&inputs.preview(file)?.0) {
            bail!(input::Error::new(inputs.path(file), Problem::OtherAlphabet(alphabet)));
        }
        for record in inputs.records(file, false)? {
            let record = record?;
            reserve(record.sequence().len() as u64)?;
            builder.push(record.header(), record.sequence());
            bar.set_position(builder.len() as u64);
            // Asked as the text grows, so that a build that cannot fit ends early.
            if builder.len() > checked_len + (16 << 20) {
                checked_len = builder.len();
                reserve(builder.bytes_to_write())?;
            }
        }
    }
    drop(bar);
    reserve(builder.bytes_to_write())?;
    let bar = common.console().bar(Some(builder.len() as u64), "sorting {wide_bar} {percent}%, {eta} left");
    destination.write_with(|out| builder.write_with_progress(out, |rows| bar.inc(rows)))?;
    destination.finish()
}

fn check(common: &Common, inputs: &Inputs) -> Result<()> {
    let mut destination =
        common.open_output("file\tversion\talphabet\trecords\tletters\tsuffixes\tbytes\n", inputs.paths())?;
    for (file, path) in inputs.paths().enumerate() {
        let fail = |problem: Problem| input::Error::new(path, problem);
        let index =
            inputs.open(file).map_err(fail)?.index().ok_or_else(|| fail(index::Error::foreign().into()))?;
        index.check().map_err(|error| fail(error.into()))?;
        let ((version, letters, suffixes), alphabet) =
            (index.summary(), index.alphabet().name().to_lowercase());
        destination.write(&file_field(path))?;
        destination.write(
            format!(
                "\t{version}\t{alphabet}\t{}\t{letters}\t{suffixes}\t{}\n",
                index.record_count(),
                index.file_len()
            )
            .as_bytes(),
        )?;
    }
    destination.finish()
}
