//! Short names for long atoms, which would otherwise make a drawing too wide to read.

use crate::base::wording::one_line;

/// In characters.
const LONGEST_NAME: usize = 12;

pub(super) struct Legend {
    /// For each atom, its own name or the number that stands for it.
    pub(super) names: Vec<String>,
    /// What each number stands for.
    pub(super) lines: Vec<String>,
}

impl Legend {
    pub(super) fn of(atoms: &[String]) -> Legend {
        // Letters would look like operators.
        let mut marks = (1..).map(|n| format!("#{n}")).filter(|mark| !atoms.contains(mark));
        let mut legend = Legend { names: atoms.to_vec(), lines: Vec::new() };
        for name in legend.names.iter_mut().filter(|name| name.chars().count() > LONGEST_NAME) {
            let mark = marks.next().expect("the numbers never end");
            legend.lines.push(format!("{mark}: {}", one_line(name)));
            *name = mark;
        }
        legend
    }
}
