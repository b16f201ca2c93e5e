//! The engines that can be asked for by name.

/// The method of search. All give the same hits, at different speeds.
///
/// The classic exact matchers compare letters for equality. They look for a pattern's longest run of
/// plain letters, and the rest is verified around it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// Bit-planes or seeds, whichever costs less for each pattern. The fastest.
    #[default]
    Auto,
    /// All patterns at once, in one automaton.
    AhoCorasick,
    /// Skips by the bad-character and good-suffix rules.
    BoyerMoore,
    /// Skips by the letter after the window.
    QuickSearch,
    /// Skips by a suffix automaton of the reversed pattern.
    ReverseFactor,
    /// Knuth-Morris-Pratt.
    Kmp,
    /// The string-matching automaton.
    Automaton,
    /// Rolling hashes, for many patterns at once.
    RabinKarp,
    /// A bit for each prefix of the pattern.
    ShiftOr,
    /// Every letter at every position.
    Naive,
    /// Bit-parallel search with errors, on bit-planes.
    WuManber,
}

impl Algorithm {
    pub(crate) const EXACT: &[Self] = &[
        Self::Auto,
        Self::AhoCorasick,
        Self::BoyerMoore,
        Self::QuickSearch,
        Self::ReverseFactor,
        Self::Kmp,
        Self::Automaton,
        Self::RabinKarp,
        Self::ShiftOr,
        Self::Naive,
    ];
    pub(crate) const APPROXIMATE: &[Self] = &[Self::Auto, Self::WuManber];

    /// The name that `--algorithm` takes.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::AhoCorasick => "aho-corasick",
            Self::BoyerMoore => "boyer-moore",
            Self::QuickSearch => "quick-search",
            Self::ReverseFactor => "reverse-factor",
            Self::Kmp => "kmp",
            Self::Automaton => "automaton",
            Self::RabinKarp => "rabin-karp",
            Self::ShiftOr => "shift-or",
            Self::Naive => "naive",
            Self::WuManber => "wu-manber",
        }
    }
}
