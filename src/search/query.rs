//! Queries: each pattern as it reads on the forward strand, once for each strand searched.

use std::{collections::HashMap, ops::Range};

use super::{Ambiguity, Builder, Pattern, Problem, pattern::Stretch};
use crate::{Alphabet, Strand, Strands, alphabet::LetterSet};

/// What makes a hit.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rules {
    pub alphabet: Alphabet,
    pub ambiguity: Ambiguity,
    pub errors: usize,
    /// Never set without errors.
    pub indels: bool,
    pub all_ends: bool,
    /// Letters at the 3' end that must match. Zero without errors.
    pub exact_tail: usize,
}

impl Rules {
    /// How far indels can move an alignment off its diagonal.
    pub fn drift(self) -> usize {
        if self.indels { self.errors } else { 0 }
    }

    /// The text letters that match a pattern letter which allows these residues.
    fn accepted(self, allowed: LetterSet) -> LetterSet {
        let matches = |&letter: &u8| {
            let meant = self.alphabet.meaning(letter);
            let shares = !(meant & allowed).is_empty();
            shares && (self.ambiguity == Ambiguity::Overlap || (meant - allowed).is_empty())
        };
        let letters = (b'A'..=b'Z').filter(|&letter| self.alphabet.fold(letter) == letter);
        letters.filter(matches).fold(LetterSet::EMPTY, |set, letter| set | LetterSet::of(&[letter]))
    }
}

#[derive(Clone, Debug)]
pub(super) struct Query {
    pub pattern: u32,
    pub strand: Strand,
    /// The reverse strand of a palindrome: a hit is dropped if the forward strand has the same.
    pub is_twin: bool,
    letters: Range<u32>,
    stretches: Range<u32>,
    /// The letters that engines look for: all of them, unless there are stretches between them.
    anchor: Range<u32>,
}

fn widen(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

/// The limits on patterns keep every offset within 32 bits.
fn narrow(range: Range<usize>) -> Range<u32> {
    range.start as u32..range.end as u32
}

/// All queries in flat buffers. Their sets hold the text letters that match.
pub(super) struct Queries {
    pub rules: Rules,
    queries: Vec<Query>,
    letters: Vec<LetterSet>,
    stretches: Vec<Stretch>,
    /// The length of the longest match without errors.
    pub longest: usize,
    /// The farthest that an anchor can lie from the start of its match.
    pub farthest_anchor: usize,
}

impl Queries {
    pub fn new(patterns: &[Pattern], rules: Rules, options: &Builder) -> Result<Self, super::Error> {
        let strands = options.strands.within(rules.alphabet).ok_or(Problem::ProteinStrand)?;
        let mut all = Self {
            rules,
            queries: Vec::with_capacity(strands.each().len() * patterns.len()),
            letters: Vec::with_capacity(
                strands.each().len() * patterns.iter().map(|pattern| pattern.letters.len()).sum::<usize>(),
            ),
            stretches: Vec::new(),
            longest: 0,
            farthest_anchor: 0,
        };
        let mut translator = Translator::new(rules);
        for (index, pattern) in patterns.iter().enumerate() {
            let bound = bound_letters(pattern, rules, options.bind)
                .map_err(|problem| super::Error::new(pattern.name(), problem))?;
            let is_palindrome =
                strands == Strands::Both && options.merge_palindromes && pattern.is_palindrome(bound);
            for &strand in strands.each() {
                let is_twin = is_palindrome && strand == Strand::Reverse;
                // An exact 3' end breaks the symmetry: each strand then has sites of its own.
                if !is_twin || rules.exact_tail > 0 {
                    all.push(index, pattern, bound, strand, is_twin, &mut translator);
                }
            }
        }
        Ok(all)
    }

    fn push(
        &mut self,
        index: usize,
        pattern: &Pattern,
        bound: usize,
        strand: Strand,
        is_twin: bool,
        translator: &mut Translator,
    ) {
        let (first_letter, first_stretch) = (self.letters.len(), self.stretches.len());
        let letters = &pattern.letters[pattern.letters.len() - bound..];
        self.letters.extend(letters.iter().map(|&set| translator.accepted(set, strand)));
        self.stretches.extend(pattern.stretches.iter().map(|&Stretch { at, set, most }| {
            let at = if strand == Strand::Forward { at } else { bound - at };
            Stretch { at, set: translator.accepted(set, strand), most }
        }));
        let (letters, stretches) = (&mut self.letters[first_letter..], &mut self.stretches[first_stretch..]);
        if strand == Strand::Reverse {
            letters.reverse();
            stretches.reverse();
        }

        let anchor = rarest_block(letters, stretches, self.rules.alphabet);
        let optional_before = |at| {
            stretches.iter().filter(|stretch| stretch.at <= at).map(|stretch| stretch.most).sum::<usize>()
        };
        self.farthest_anchor = self.farthest_anchor.max(anchor.start + optional_before(anchor.start));
        self.longest = self.longest.max(bound + optional_before(bound));
        self.queries.push(Query {
            pattern: index as u32,
            strand,
            is_twin,
            letters: narrow(first_letter..self.letters.len()),
            stretches: narrow(first_stretch..self.stretches.len()),
            anchor: narrow(first_letter + anchor.start..first_letter + anchor.end),
        });
    }

    pub fn ids(&self) -> Range<u32> {
        0..self.queries.len() as u32
    }

    pub fn get(&self, id: u32) -> &Query {
        &self.queries[id as usize]
    }

    pub fn find(&self, pattern: usize, strand: Strand) -> Option<u32> {
        let key = |query: &Query| (query.pattern as usize, query.strand);
        // It is here unless palindromes came before.
        let likely = 2 * pattern + strand as usize;
        if self.queries.get(likely).is_some_and(|query| key(query) == (pattern, strand)) {
            return Some(likely as u32);
        }
        self.queries.binary_search_by_key(&(pattern, strand), key).ok().map(|id| id as u32)
    }

    pub fn letters(&self, id: u32) -> &[LetterSet] {
        &self.letters[widen(&self.get(id).letters)]
    }

    pub fn stretches(&self, id: u32) -> &[Stretch] {
        &self.stretches[widen(&self.get(id).stretches)]
    }

    pub fn has_stretches(&self) -> bool {
        !self.stretches.is_empty()
    }

    pub fn anchor(&self, id: u32) -> &[LetterSet] {
        &self.letters[widen(&self.get(id).anchor)]
    }

    /// How many letters come before the anchor.
    pub fn anchor_offset(&self, id: u32) -> usize {
        let query = self.get(id);
        (query.anchor.start - query.letters.start) as usize
    }

    /// The letters that may have errors, and those at the 3' end that may not.
    pub fn head_and_tail(&self, id: u32) -> (Range<usize>, Range<usize>) {
        let (len, tail) = (self.letters(id).len(), self.rules.exact_tail);
        match self.get(id).strand {
            Strand::Forward => (0..len - tail, len - tail..len),
            Strand::Reverse => (tail..len, 0..tail),
        }
    }
}

/// How many of the pattern's last letters take part, if the rules suit it.
fn bound_letters(pattern: &Pattern, rules: Rules, bind: Option<usize>) -> Result<usize, Problem> {
    if pattern.alphabet() != rules.alphabet {
        return Err(Problem::MixedAlphabets);
    }
    if !pattern.stretches.is_empty() && (rules.errors > 0 || bind.is_some()) {
        return Err(Problem::Range);
    }
    let bound = pattern.letters.len().min(bind.unwrap_or(usize::MAX));
    match bound.saturating_sub(rules.exact_tail) {
        letters if letters <= rules.errors => Err(Problem::TooManyErrors { errors: rules.errors, letters }),
        _ => Ok(bound),
    }
}

/// The run of letters between stretches that is least likely to match by chance.
fn rarest_block(letters: &[LetterSet], stretches: &[Stretch], alphabet: Alphabet) -> Range<usize> {
    if stretches.is_empty() {
        return 0..letters.len();
    }
    let cuts = || stretches.iter().map(|stretch| stretch.at);
    let blocks =
        [0].into_iter().chain(cuts()).zip(cuts().chain([letters.len()])).map(|(start, end)| start..end);
    let rated = blocks
        .filter(|block| !block.is_empty())
        .map(|block| (super::cost::information(&letters[block.clone()], alphabet), block));
    rated.max_by(|left, right| left.0.total_cmp(&right.0)).map_or(0..0, |(_, block)| block)
}

/// Remembers [`Rules::accepted`], since millions of letters share a few sets.
struct Translator {
    rules: Rules,
    /// By the code of a lone residue, for each strand.
    plain: [[LetterSet; 2]; 26],
    classes: HashMap<(LetterSet, Strand), LetterSet>,
}

impl Translator {
    fn new(rules: Rules) -> Self {
        let sets = std::array::from_fn(|code| LetterSet::of(&[b'A' + code as u8]));
        let plain = sets.map(|set| [rules.accepted(set), rules.accepted(set.complement())]);
        Self { rules, plain, classes: HashMap::new() }
    }

    #[inline]
    fn accepted(&mut self, set: LetterSet, strand: Strand) -> LetterSet {
        match set.single() {
            Some(code) => self.plain[usize::from(code)][strand as usize],
            None => self.accepted_by_class(set, strand),
        }
    }

    fn accepted_by_class(&mut self, set: LetterSet, strand: Strand) -> LetterSet {
        let oriented = || if strand == Strand::Forward { set } else { set.complement() };
        *self.classes.entry((set, strand)).or_insert_with(|| self.rules.accepted(oriented()))
    }
}
