//! Finds the name that a misspelt one was probably meant to be.

/// The known name that `name` may be a slip for: one wrong letter in three, or only the wrong case.
pub fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let distance = |known: &str| match known.eq_ignore_ascii_case(name) {
        true => 0,
        false => strsim::damerau_levenshtein(known, name),
    };
    let comparable = known.filter(|known| *known != name && known.len().max(name.len()) < 100);
    let (distance, nearest) = comparable.map(|known| (distance(known), known)).min()?;
    (distance <= name.len() / 3).then_some(nearest)
}
