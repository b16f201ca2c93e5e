//! The flags that every command takes.

use std::{
    env,
    num::NonZero,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use clap::{Args, ValueEnum, builder::RangedU64ValueParser};

use super::{console::Console, usage};
use crate::{Alphabet, Strands, input::Inputs, limits, memory, output::Destination, simd};

#[derive(Args)]
#[command(next_help_heading = "Common options", next_display_order = 1000)]
pub(super) struct Common {
    /// Write here instead of to standard output; a name ending in .gz gets BGZF
    #[arg(short, long, global = true, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Leave out the header line
    #[arg(long, global = true)]
    no_header: bool,
    /// What the letters are; auto judges by the first letters of the input
    #[arg(long, global = true, value_enum, default_value_t)]
    alphabet: AlphabetFlag,
    /// Threads to use [default: the CPUs available, at most SLURM_CPUS_PER_TASK]
    #[arg(short = 'j', long, global = true, value_name = "N", value_parser = between(1, limits::THREADS))]
    threads: Option<usize>,
    /// Show no progress and no warnings
    #[arg(short, long, global = true)]
    quiet: bool,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum AlphabetFlag {
    #[default]
    Auto,
    Dna,
    Protein,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum StrandFlag {
    Both,
    Forward,
    Reverse,
}

impl From<StrandFlag> for Strands {
    fn from(flag: StrandFlag) -> Self {
        match flag {
            StrandFlag::Both => Self::Both,
            StrandFlag::Forward => Self::Forward,
            StrandFlag::Reverse => Self::Reverse,
        }
    }
}

impl StrandFlag {
    pub fn within(self, alphabet: Alphabet) -> Result<Strands> {
        Strands::from(self).within(alphabet).ok_or_else(|| usage("proteins have no reverse strand"))
    }
}

/// Parses a number from `least` to `most`.
pub(super) fn between(least: usize, most: usize) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(least as u64..=most as u64)
}

impl Common {
    /// Checks the environment and starts the threads.
    pub fn prepare(&self) -> Result<()> {
        let cap = env::var_os(simd::CAP_VARIABLE).unwrap_or_default();
        if !cap.is_empty() && !simd::CAPS.iter().any(|known| cap == *known) {
            return Err(usage(format!(
                "{} is '{}', but must be one of {}",
                simd::CAP_VARIABLE,
                cap.display(),
                simd::CAPS.join(", ")
            )));
        }
        memory::keep_freed_buffers();
        let threads = self.threads.unwrap_or_else(default_threads);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread();
        pool.build_global().with_context(|| format!("cannot start {threads} threads; ask for fewer with -j"))
    }

    /// The alphabet, if the user chose one.
    pub fn alphabet(&self) -> Option<Alphabet> {
        match self.alphabet {
            AlphabetFlag::Auto => None,
            AlphabetFlag::Dna => Some(Alphabet::Dna),
            AlphabetFlag::Protein => Some(Alphabet::Protein),
        }
    }

    /// The alphabet that the user chose, or else that of the first input with letters.
    pub fn alphabet_for(&self, inputs: &mut Inputs) -> Result<Option<Alphabet>> {
        Ok(if self.alphabet().is_some() { self.alphabet() } else { inputs.detect_alphabet()? })
    }

    pub fn writes_to_stdout(&self) -> bool {
        self.output.as_deref().is_none_or(|path| path == Path::new("-"))
    }

    pub fn writes_to(&self, path: &Path) -> bool {
        self.output
            .as_ref()
            .is_some_and(|output| std::path::absolute(output).ok() == std::path::absolute(path).ok())
    }

    pub fn console(&self) -> Console {
        Console { is_quiet: self.quiet }
    }

    /// Opens the output, which must be none of `inputs`, and begins it with `header` if that is wanted.
    pub fn open_output<'a>(
        &self,
        header: &str,
        inputs: impl Iterator<Item = &'a Path>,
    ) -> Result<Destination> {
        let mut destination = Destination::open(self.output.as_deref(), inputs)?;
        self.write_header(header, &mut destination)?;
        Ok(destination)
    }

    pub fn write_header(&self, header: &str, destination: &mut Destination) -> Result<()> {
        if self.no_header { Ok(()) } else { destination.write(header.as_bytes()) }
    }
}

fn default_threads() -> usize {
    let available = std::thread::available_parallelism().map_or(1, NonZero::get);
    let granted = env::var("SLURM_CPUS_PER_TASK").ok().and_then(|cpus| cpus.trim().parse().ok());
    available.min(granted.map_or(usize::MAX, NonZero::get)).min(limits::THREADS)
}
