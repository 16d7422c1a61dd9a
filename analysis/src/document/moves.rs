//! Where the properties of an earlier version of a document are now.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::base::finding::Key;

/// For each old key, the index of a new one that equals it. No index is given twice.
///
/// This runs after every edit, so only the keys that are neither near the ends nor in their old
/// places are looked up.
pub(crate) fn moves(old: &[Key], new: &[Key]) -> Vec<Option<usize>> {
    let is_same = |(old, new): &(&Key, &Key)| old == new;
    let start = old.iter().zip(new).take_while(is_same).count();
    let end = old[start..].iter().rev().zip(new[start..].iter().rev()).take_while(is_same).count();
    let (old_end, new_end) = (old.len() - end, new.len() - end);
    let stays = |at: usize| at < old_end.min(new_end) && old[at] == new[at];
    let mut moved: FxHashMap<Key, VecDeque<usize>> = FxHashMap::default();
    for at in (start..new_end).filter(|&at| !stays(at)) {
        moved.entry(new[at]).or_default().push_back(at);
    }
    let place = |at: usize| match at.checked_sub(old_end) {
        Some(later) => Some(new_end + later),
        None if stays(at) => Some(at),
        None => moved.get_mut(&old[at])?.pop_front(),
    };
    (0..old.len()).map(place).collect()
}

#[cfg(test)]
mod tests {
    use std::hash::Hash;

    use ltl_grammar::Digest;

    use super::*;

    fn places(old: &str, new: &str) -> String {
        let keys = |text: &str| -> Vec<Key> {
            text.chars().map(|it| Key(Digest::of(|hasher| it.hash(hasher)))).collect()
        };
        let shown = |place: Option<usize>| place.map_or("-".to_owned(), |at| at.to_string());
        moves(&keys(old), &keys(new)).into_iter().map(shown).collect()
    }

    #[test]
    fn each_key_is_found_once_and_twins_keep_their_order() {
        assert_eq!(places("abc", "abc"), "012");
        assert_eq!(places("abcd", "xbcy"), "-12-");
        assert_eq!(places("baa", "aa"), "-01");
        assert_eq!(places("aa", "a"), "0-");
        assert_eq!(places("xaabc", "cbyaaz"), "-3410");
    }
}
