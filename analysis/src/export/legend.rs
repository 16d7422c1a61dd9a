//! Short names for long atoms, which would otherwise make a drawing too wide to read.

use crate::base::wording::one_line;

/// In characters.
const LONGEST_NAME: usize = 12;

pub(super) struct Legend {
    /// For each atom, its own name or the letter that stands for it.
    pub(super) names: Vec<String>,
    /// What each letter stands for.
    pub(super) lines: Vec<String>,
}

impl Legend {
    pub(super) fn of(atoms: &[String]) -> Legend {
        let letter = |index: usize| {
            let (letter, round) = (char::from(b'A' + (index % 26) as u8), index / 26);
            if round == 0 { letter.to_string() } else { format!("{letter}{round}") }
        };
        let mut letters = (0..).map(letter).filter(|letter| !atoms.contains(letter));
        let mut legend = Legend { names: atoms.to_vec(), lines: Vec::new() };
        for name in legend.names.iter_mut().filter(|name| name.chars().count() > LONGEST_NAME) {
            let letter = letters.next().expect("the letters never end");
            legend.lines.push(format!("{letter}: {}", one_line(name)));
            *name = letter;
        }
        legend
    }
}
