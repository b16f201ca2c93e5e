//! Pairing primers by their names: `x_F` with `x_R`, `amplicon_7_LEFT_alt1` with `amplicon_7_RIGHT`.

use std::collections::HashMap;

use super::fault;
use crate::{Strand, character::excerpt, input::Fault, pcr::Panel, search::Pattern};

const SEPARATORS: [char; 4] = ['_', '-', '.', ' '];

struct Group {
    name: String,
    line: u64,
    sides: [Vec<Pattern>; 2],
}

/// Adds `primers`, each with its line, to `panel`.
pub(super) fn pair_by_name(
    primers: Vec<(u64, Pattern)>,
    allow_single: bool,
    panel: &mut Panel,
) -> Result<(), Fault> {
    let (mut groups, mut by_name) = (Vec::<Group>::new(), HashMap::new());
    for (line, primer) in primers {
        let (name, side) = split_name(primer.name()).unzip();
        let known = name.clone().map_or(groups.len(), |name| *by_name.entry(name).or_insert(groups.len()));
        if known == groups.len() {
            groups.push(Group { name: name.unwrap_or_default(), line, sides: Default::default() });
        }
        groups[known].sides[side.unwrap_or(Strand::Forward) as usize].push(primer);
    }
    // Two lone primers such as 27F and 1492R can only be each other's mates.
    if let [first, second] = &mut groups[..]
        && !allow_single
        && by_name.len() == 2
        && matches!(
            [first.sides.each_ref().map(Vec::len), second.sides.each_ref().map(Vec::len)],
            [[1, 0], [0, 1]] | [[0, 1], [1, 0]]
        )
    {
        first.sides.iter_mut().zip(&mut second.sides).for_each(|(side, other)| side.append(other));
        first.name.clear();
    }
    for Group { name, line, sides: [forward, reverse] } in groups {
        if !forward.is_empty() && !reverse.is_empty() {
            panel.add_pair(Some(name.as_str()).filter(|name| !name.is_empty()), forward, reverse);
            continue;
        }
        for primer in forward.into_iter().chain(reverse) {
            if !allow_single {
                let name = excerpt(primer.name());
                return Err(fault(
                    Some(line),
                    format!(
                        "primer '{name}' has no mate; name a pair x_F and x_R or x_LEFT and x_RIGHT, put it in one row of name, forward and reverse, or give --multiplex"
                    ),
                ));
            }
            panel.add_primer(primer);
        }
    }
    Ok(())
}

/// The name of a primer's pair, and its side. Words after the side mark alternates.
fn split_name(name: &str) -> Option<(String, Strand)> {
    let starts = name.rmatch_indices(SEPARATORS).map(|(index, _)| index + 1).chain([0]);
    let as_word =
        starts.filter_map(|start| Some((start, side_of(name[start..].split(SEPARATORS).next()?)?))).next();
    // As in "actinF": a capital after a small letter or a digit.
    let attached = || {
        let start = name.rfind(['F', 'R'])?;
        name[..start]
            .chars()
            .next_back()
            .filter(|before| before.is_lowercase() || before.is_ascii_digit())?;
        Some((start, side_of(&name[start..])?))
    };
    let (start, (side, number)) = as_word.or_else(attached)?;
    let stem = if start == 0 {
        name.split_once(SEPARATORS).map_or("", |(_, rest)| rest)
    } else {
        name[..start].trim_end_matches(SEPARATORS)
    };
    Some(([stem, number].iter().filter(|part| !part.is_empty()).copied().collect::<Vec<_>>().join("_"), side))
}

/// The side that a word such as `F`, `rev` or `R2` names, and its number.
fn side_of(word: &str) -> Option<(Strand, &str)> {
    let letters = word.trim_end_matches(|character: char| character.is_ascii_digit());
    let side = match letters.to_ascii_lowercase().as_str() {
        "f" | "fw" | "fwd" | "for" | "forward" | "left" => Strand::Forward,
        "r" | "rv" | "rev" | "reverse" | "right" => Strand::Reverse,
        _ => return None,
    };
    Some((side, &word[letters.len()..]))
}
