//! The flags that say what an alignment earns.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;

use crate::{Alphabet, align::Scoring, cli::usage, input};

#[derive(Args)]
#[command(next_help_heading = "Scores")]
pub(super) struct ScoreFlags {
    /// What equal letters earn [DNA default: 2]
    #[arg(long = "match", value_name = "N", allow_negative_numbers = true, value_parser = size)]
    reward: Option<u32>,
    /// What unequal letters cost [DNA default: 3]
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = size)]
    mismatch: Option<u32>,
    /// A gap of length L costs this plus L times --gap-extend [default: 5 for DNA, 11 for protein]
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = size)]
    gap_open: Option<u32>,
    /// What each letter of a gap costs [default: 2 for DNA, 1 for protein]
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = size)]
    gap_extend: Option<u32>,
    /// BLOSUM30, 45 or 62, PAM40, 120, 200 or 250, or a file in NCBI's layout [protein default: BLOSUM62]
    #[arg(long, value_name = "NAME|FILE", conflicts_with_all = ["reward", "mismatch"])]
    matrix: Option<PathBuf>,
    /// Unit costs: the score is the negated edit distance
    #[arg(long, conflicts_with_all = ["reward", "mismatch", "gap_open", "gap_extend", "matrix"])]
    edit: bool,
}

fn size(text: &str) -> Result<u32, &'static str> {
    text.parse().or(Err("give a whole number from 0 to 1000000; penalties are positive, and fractions need all scores scaled up"))
}

impl ScoreFlags {
    pub fn match_earns_nothing(&self) -> bool {
        self.edit || self.reward == Some(0)
    }

    pub fn matrix_name(&self) -> Option<&str> {
        self.matrix.as_ref()?.to_str().filter(|name| Scoring::is_matrix_name(name))
    }

    pub fn matrix_file(&self) -> Option<&Path> {
        self.matrix.as_deref().filter(|_| self.matrix_name().is_none())
    }

    pub fn scoring(&self, alphabet: Alphabet) -> Result<Scoring> {
        if self.edit {
            return Ok(Scoring::edit());
        }
        let mut scoring = Scoring::for_alphabet(alphabet);
        let (open, extend) = scoring.gaps();
        scoring = scoring
            .with_gaps(self.gap_open.unwrap_or(open), self.gap_extend.unwrap_or(extend))
            .map_err(usage)?;
        match &self.matrix {
            Some(path) if self.matrix_file().is_some() && path.exists() => scoring
                .with_matrix(&input::read_text(path)?)
                .with_context(|| format!("matrix {}", path.display())),
            Some(name) => scoring
                .with_named_matrix(&name.to_string_lossy())
                .map_err(|error| usage(format!("{error}, nor a file"))),
            None if self.reward.is_none() && self.mismatch.is_none() => Ok(scoring),
            None => match (
                self.reward.unwrap_or(Scoring::DNA_MATCH),
                self.mismatch.unwrap_or(Scoring::DNA_MISMATCH),
            ) {
                (0, 0) => {
                    Err(usage("with --match 0 and --mismatch 0, equal and unequal letters score alike"))
                }
                (reward, penalty) => scoring.with_matches(reward, penalty).map_err(usage),
            },
        }
    }
}
