//! Hints for what users type from habits with other tools.

use std::path::Path;

use clap::{
    ArgMatches, Command,
    error::{ContextKind, ContextValue},
    parser::ValueSource,
};

/// Flags and commands of other tools, and what to do instead.
const HABITS: &[(&[&str], &str)] = &[
    (&["locate", "grep", "fuzznuc", "fuzzpro"], "use 'seqrake motif', or 'seqrake primer' to allow errors"),
    (&["amplicon", "primersearch"], "use 'seqrake pcr'"),
    (&["needle", "water", "stretcher"], "use 'seqrake align', with --mode overlap, local or global"),
    (&["dotplot", "mummer"], "use 'seqrake mums', with --plot FILE.svg for a dot plot"),
    (&["-i", "--ignore-case"], "case is always ignored, and inputs are named without a flag"),
    (&["-d", "--degenerate"], "IUPAC codes are always understood"),
    (
        &["-m", "--max-mismatch", "--mismatches"],
        "'primer' and 'pcr' take -k for errors; 'mums' takes --all for all matches",
    ),
    (&["-P", "--only-positive-strand"], "use --strand forward"),
    (&["-r"], "'pcr' takes the reverse primer with -R, and patterns are never regular expressions"),
    (&["--bed", "--gff3", "--paf", "--sam", "--vcf"], "choose the output with --format"),
    (&["--local", "--global"], "choose the kind of alignment with --mode"),
];

/// The same error, without the advice to pass a flag as a value, and with ours if there is any.
pub(super) fn explain(mut error: clap::Error) -> clap::Error {
    let typed = error
        .get(ContextKind::InvalidArg)
        .or(error.get(ContextKind::InvalidSubcommand))
        .map(ToString::to_string);
    let is_unknown = matches!(
        error.kind(),
        clap::error::ErrorKind::UnknownArgument | clap::error::ErrorKind::InvalidSubcommand
    );
    let Some(typed) = typed.filter(|_| is_unknown) else { return error };
    error.remove(ContextKind::Suggested);
    if let Some((_, hint)) = HABITS.iter().find(|(habits, _)| habits.contains(&typed.as_str())) {
        error.remove(ContextKind::SuggestedSubcommand);
        error.remove(ContextKind::SuggestedArg);
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![(*hint).into()]));
    }
    error
}

/// The format that the output's name suggests, if the command has it and no format was chosen.
pub(super) fn format_meant(program: &Command, matches: &ArgMatches) -> Option<String> {
    let (name, flags) = matches.subcommand()?;
    let formats = program
        .find_subcommand(name)?
        .get_arguments()
        .find(|flag| flag.get_id() == "format")?
        .get_possible_values();
    let output = Path::new(matches.get_raw("output")?.next()?).file_name()?.to_str()?;
    let format = match output.trim_end_matches(".gz").trim_end_matches(".bgz").rsplit_once('.')?.1 {
        "gff" => "gff3",
        "fa" | "fna" | "faa" | "fq" | "fastq" | "fasta" if matches!(name, "motif" | "primer") => "records",
        "fa" | "fna" | "faa" => "fasta",
        other => other,
    };
    let is_offered = format != "tsv" && formats.iter().any(|offered| offered.get_name() == format);
    (is_offered && flags.value_source("format") == Some(ValueSource::DefaultValue)).then(|| format.to_owned())
}
