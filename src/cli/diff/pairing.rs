//! Which old record is compared with which new one.

use std::{
    collections::{HashMap, HashSet},
    path::Path,
};

use anyhow::{Result, bail};

use crate::{
    character::quoted,
    output::changes::{Change, Version},
};

/// The old records in order, each with its partner if it has one, and then the other new ones.
pub(super) fn pair(old: Vec<Version>, new: Vec<Version>, paths: [&Path; 2]) -> Result<Vec<Change>> {
    let change = |old, new| Change { old, new, hunks: Vec::new() };
    let places: HashMap<Vec<u8>, usize> = new.iter().map(|version| version.id.clone()).zip(0..).collect();
    if old.len() == new.len() && !old.iter().any(|version| places.contains_key(&version.id)) {
        return Ok(old.into_iter().zip(new).map(|(old, new)| change(Some(old), Some(new))).collect());
    }
    for (path, versions) in paths.into_iter().zip([&old, &new]) {
        let mut seen = HashSet::new();
        if let Some(repeated) = versions.iter().find(|version| !seen.insert(&version.id)) {
            bail!(
                "{}: the ID '{}' is repeated, so the records cannot be paired by ID; rename one",
                path.display(),
                quoted(&repeated.id)
            );
        }
    }
    let mut unpaired: Vec<Option<Version>> = new.into_iter().map(Some).collect();
    let mut changes = Vec::new();
    for old in old {
        let partner = places.get(&old.id).and_then(|&place| unpaired[place].take());
        changes.push(change(Some(old), partner));
    }
    changes.extend(unpaired.into_iter().flatten().map(|new| change(None, Some(new))));
    Ok(changes)
}
