//! The settings of a search, and the choice of engines for them.

use fearless_simd::Level;

use super::{
    Algorithm, Error, Pattern, Problem, Searcher,
    engine::Engine,
    exact,
    planes::Planes,
    query::{Queries, Rules},
    seeds::{Plan, Seeds},
};
use crate::{Alphabet, Strands, limits, simd};

/// When an ambiguous letter of the text, such as N, matches a letter of a pattern.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ambiguity {
    /// When the pattern allows every residue that it may stand for. Assembly gaps yield no hits.
    #[default]
    Subset,
    /// When the pattern allows at least one of them.
    Overlap,
}

/// Settings for a [`Searcher`]. By default it finds exact matches on both strands.
///
/// ```
/// use seqrake::{Alphabet, Strands, search::{Algorithm, Ambiguity, Pattern, Searcher}};
///
/// let primer = Pattern::parse("GATTACA", Alphabet::Dna)?.named("mine");
/// let builder = Searcher::builder().errors(1).indels(false).exact_3prime(2).strands(Strands::Forward);
/// let searcher = builder.ambiguity(Ambiguity::Overlap).algorithm(Algorithm::WuManber).build(vec![primer])?;
/// // The second site has its error at the 3' end.
/// let hits = searcher.find(b"GNTCACA GATTACT");
/// assert_eq!(hits.iter().map(|hit| (hit.start, hit.errors)).collect::<Vec<_>>(), [(0, 1)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    pub(super) strands: Strands,
    ambiguity: Ambiguity,
    pub(super) algorithm: Algorithm,
    errors: usize,
    indels: bool,
    all_ends: bool,
    exact_3prime: usize,
    pub(super) bind: Option<usize>,
    pub(super) merge_palindromes: bool,
    pub(super) text_len: u64,
    pub(super) level: Level,
}

impl Default for Builder {
    fn default() -> Self {
        Self {
            strands: Strands::Both,
            ambiguity: Ambiguity::Subset,
            algorithm: Algorithm::Auto,
            errors: 0,
            indels: true,
            all_ends: false,
            exact_3prime: 0,
            bind: None,
            merge_palindromes: true,
            text_len: 50_000_000,
            level: simd::level(),
        }
    }
}

impl Builder {
    /// The strands to search. With both, a site of a palindrome is reported once.
    pub fn strands(self, strands: Strands) -> Self {
        Self { strands, ..self }
    }

    /// How ambiguous letters of the text match.
    pub fn ambiguity(self, ambiguity: Ambiguity) -> Self {
        Self { ambiguity, ..self }
    }

    /// The method, which changes only the speed.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// The most errors in a hit.
    pub fn errors(self, errors: usize) -> Self {
        Self { errors, ..self }
    }

    /// Whether insertions and deletions count as errors, as by default, or are not allowed.
    pub fn indels(self, indels: bool) -> Self {
        Self { indels, ..self }
    }

    /// With indels, whether to report every end within the errors, not one hit for each site.
    pub fn all_ends(self, all_ends: bool) -> Self {
        Self { all_ends, ..self }
    }

    /// How many letters at the end of each pattern must match, with no gap among them.
    pub fn exact_3prime(self, exact_3prime: usize) -> Self {
        Self { exact_3prime, ..self }
    }

    /// Searches for only this many letters at the end of each pattern, as for primers with tails.
    pub fn bind(self, letters: usize) -> Self {
        Self { bind: Some(letters), ..self }
    }

    /// Reports both strands even of a palindrome.
    pub(crate) fn keep_palindromes(self) -> Self {
        Self { merge_palindromes: false, ..self }
    }

    /// About how many letters each thread will search: large tables pay only on long texts.
    pub(crate) fn text_len(self, text_len: u64) -> Self {
        Self { text_len, ..self }
    }

    #[cfg(test)]
    pub(crate) fn level(self, level: Level) -> Self {
        Self { level, ..self }
    }

    /// Prepares the search for `patterns`. Many of them use the threads of the rayon pool.
    ///
    /// # Errors
    ///
    /// If a pattern is too short for the errors, or does not suit the algorithm or the other
    /// patterns, or if a limit is passed.
    pub fn build(&self, patterns: Vec<Pattern>) -> Result<Searcher, Error> {
        let mut searcher = self.build_for_look_ups(patterns)?;
        searcher.build_engines();
        Ok(searcher)
    }

    /// As [`Self::build`], for a searcher that may only have to look its patterns up in an index.
    pub(crate) fn build_for_look_ups(&self, patterns: Vec<Pattern>) -> Result<Searcher, Error> {
        self.check_limits(&patterns)?;
        let is_exact = self.errors == 0;
        let rules = Rules {
            alphabet: patterns.first().map_or(Alphabet::Dna, Pattern::alphabet),
            ambiguity: self.ambiguity,
            errors: self.errors,
            indels: self.indels && !is_exact,
            all_ends: self.all_ends,
            exact_tail: if is_exact { 0 } else { self.exact_3prime },
        };
        let queries = Queries::new(&patterns, rules, self)?;
        let named: Option<Box<dyn Engine>> = match self.algorithm {
            Algorithm::Auto => None,
            Algorithm::WuManber => {
                Some(Box::new(Planes::new(&queries, &queries.ids().collect::<Vec<_>>(), self.level)))
            }
            classic if is_exact => Some(exact::engine(classic, &queries).map_err(|query| {
                Error::new(patterns[queries.get(query).pattern as usize].name(), Problem::NoLiteral(classic))
            })?),
            classic => return Err(Problem::ExactOnly(classic).into()),
        };
        Ok(Searcher::new(patterns, queries, named.map(|engine| vec![engine]), self))
    }

    fn check_limits(&self, patterns: &[Pattern]) -> Result<(), Problem> {
        if self.errors > limits::ERRORS {
            Err(Problem::ErrorLimit(self.errors))
        } else if patterns.len() > limits::PATTERN_COUNT {
            Err(Problem::TooMany)
        } else if patterns.iter().map(Pattern::longest).sum::<usize>() > limits::PATTERN_LETTERS {
            Err(Problem::TooManyLetters)
        } else {
            Ok(())
        }
    }
}

pub(super) fn cheapest_engines(queries: &Queries, level: Level, text_len: u64) -> Vec<Box<dyn Engine>> {
    let plan = Plan::new(queries, level, text_len);
    let mut engines: Vec<Box<dyn Engine>> = Vec::new();
    if !plan.unseeded.is_empty() {
        engines.push(Box::new(Planes::new(queries, &plan.unseeded, level)));
    }
    if plan.seeded().next().is_some() {
        engines.push(Box::new(Seeds::new(queries, &plan, level)));
    }
    engines
}
