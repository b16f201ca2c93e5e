//! What `motif`, `primer` and `pcr` share: their inputs, and the run over them.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::{Args, ValueEnum};

use super::{
    common::Common,
    plot::{Plot, PlotFlag},
    usage,
};
use crate::{
    Alphabet,
    input::{self, Inputs, Layout, STDIN, Window},
    lists::List,
    output::{
        Destination,
        counts::{self, Tallies},
    },
    pipeline::{self, Outbox, Sink},
    search::{Ambiguity, Builder, Searcher},
};

#[derive(Args)]
pub(super) struct ScanFlags {
    /// FASTA or FASTQ files, plain or compressed; - is standard input
    #[arg(value_name = "FILE", required_unless_present = "files_from")]
    files: Vec<PathBuf>,
    /// Also search the files in this list, one path a line
    #[arg(long, value_name = "LIST")]
    files_from: Vec<PathBuf>,
    /// Let hits cross the origin of each record; their end then exceeds its length
    #[arg(long)]
    circular: bool,
    /// When an ambiguous letter of the text, such as N, matches
    #[arg(long, value_enum, default_value_t, value_name = "RULE")]
    ambiguous: AmbiguityFlag,
    /// Print only the numbers of hits, and of records with hits, for each file and pattern
    #[arg(long)]
    pub count: bool,
    #[command(flatten)]
    plot: PlotFlag,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum AmbiguityFlag {
    /// If the pattern allows every base it may stand for
    #[default]
    Subset,
    /// If the pattern allows any of them
    Overlap,
}

impl ScanFlags {
    /// `has_format` if `--format` is other than the default.
    pub fn check(&self, has_format: bool) -> Result<()> {
        if self.count && has_format {
            return Err(usage("--count prints its own table, and cannot be combined with --format"));
        }
        Ok(())
    }
}

/// The inputs of a search, checked and ready to be read.
pub(super) struct Scan<'a> {
    common: &'a Common,
    flags: &'a ScanFlags,
    /// Files that are read besides the sequences.
    lists: Vec<&'a Path>,
    pub inputs: Inputs,
    /// `None` if the user did not say and no input has letters.
    pub alphabet: Option<Alphabet>,
}

impl<'a> Scan<'a> {
    pub fn open(common: &'a Common, flags: &'a ScanFlags, pattern_files: &'a [PathBuf]) -> Result<Self> {
        let lists: Vec<&Path> = flags.files_from.iter().chain(pattern_files).map(PathBuf::as_path).collect();
        let refuse_shared_stdin = |paths: &[PathBuf]| {
            let all = paths.iter().map(PathBuf::as_path).chain(lists.iter().copied());
            let uses = all.filter(|&path| path == Path::new(STDIN)).count();
            if uses > 1 { Err(usage("standard input (-) can be read only once")) } else { Ok(()) }
        };
        let mut paths = flags.files.clone();
        refuse_shared_stdin(&paths)?;
        for list in &flags.files_from {
            let listed = input::read_paths(list)?;
            if listed.is_empty() {
                common.console().warn(format_args!("{} names no files", list.display()));
            }
            paths.extend(listed);
        }
        refuse_shared_stdin(&paths)?;

        let mut inputs = Inputs::new(paths)?;
        let alphabet = common.alphabet_for(&mut inputs)?;
        Ok(Self { common, flags, lists, inputs, alphabet })
    }

    /// Search settings that suit these inputs.
    pub fn search(&self) -> Builder {
        let builder = Searcher::builder().ambiguity(match self.flags.ambiguous {
            AmbiguityFlag::Subset => Ambiguity::Subset,
            AmbiguityFlag::Overlap => Ambiguity::Overlap,
        });
        match self.inputs.total_bytes() {
            Some(bytes) => builder.text_len(bytes / rayon::current_num_threads() as u64),
            None => builder,
        }
    }

    /// The content of a list, after warning of lines that it left out.
    pub fn accept<T>(&self, path: &Path, list: List<T>) -> T {
        for line in list.skipped_lines {
            self.common.console().warn(format_args!(
                "{}, line {line}: skipped as a title, since it holds no sequence",
                path.display()
            ));
        }
        list.content
    }

    /// Lays out windows with this context before and after each start, and looks the patterns up in
    /// any index where that pays.
    pub fn prepare(
        &self,
        searcher: &mut Searcher,
        (before, after): (usize, usize),
        whole_records: bool,
    ) -> Result<Layout> {
        let expected_alphabet = self.common.alphabet().is_none().then(|| searcher.alphabet());
        let layout =
            Layout { before, after, circular: self.flags.circular, whole_records, expected_alphabet };
        if !self.inputs.narrow(layout, |index| searcher.look_up(index))? {
            searcher.build_engines();
        }
        Ok(layout)
    }

    pub fn plot<T: Default>(&self) -> Result<Plot<T>> {
        self.flags.plot.open(self.common, self.paths())
    }

    fn paths(&self) -> impl Iterator<Item = &Path> {
        self.inputs.paths().chain(self.lists.iter().copied())
    }

    /// Opens the output, has `fill` write to it, and completes it.
    pub fn write(&self, header: &str, fill: impl FnOnce(&mut Destination) -> Result<()>) -> Result<()> {
        let mut destination = self.common.open_output(header, self.paths())?;
        fill(&mut destination)?;
        destination.finish()
    }

    /// Runs the pipeline under a progress bar.
    pub fn run<S: Sink, W>(
        &self,
        layout: Layout,
        sink: &mut S,
        new_worker: impl Fn() -> W + Sync,
    ) -> Result<()>
    where
        W: FnMut(&Window, &mut Outbox<'_, '_, S>) -> Result<()>,
    {
        let bar = self.common.console().progress(self.inputs.total_bytes());
        pipeline::run(&self.inputs, layout, sink, &|bytes| bar.inc(bytes), new_worker)
    }

    /// Writes the `--count` table for `listed` patterns, from workers that tally a window's hits.
    pub fn count<W>(
        &self,
        layout: Layout,
        listed: usize,
        name_of: impl Fn(usize) -> String + Send,
        new_worker: impl Fn() -> W + Sync,
    ) -> Result<()>
    where
        W: FnMut(&Window, &mut Tallies) -> Result<()>,
    {
        self.write(counts::HEADER, |destination| {
            let mut table =
                counts::Table { destination, inputs: &self.inputs, totals: Tallies::new(listed), name_of };
            self.run(layout, &mut table, || {
                let (mut worker, mut tallies) = (new_worker(), Tallies::new(listed));
                move |window, outbox| {
                    worker(window, &mut tallies)?;
                    outbox.send(tallies.take())
                }
            })
        })
    }
}
