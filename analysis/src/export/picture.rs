//! What a drawing of an automaton or a system shows.

pub(crate) struct Picture {
    pub(crate) title: String,
    pub(crate) circles: Vec<Circle>,
    pub(crate) arrows: Vec<Arrow>,
}

pub(crate) struct Circle {
    /// One without a name goes by its number.
    pub(crate) name: Option<String>,
    pub(crate) is_initial: bool,
    pub(crate) is_accepting: bool,
}

pub(crate) struct Arrow {
    pub(crate) source: usize,
    pub(crate) target: usize,
    pub(crate) label: String,
    /// It is part of a counterexample.
    pub(crate) is_marked: bool,
}

/// Stands out on light and on dark. Marked arrows are thicker too, for those who cannot tell colours.
pub(super) const MARK_COLOUR: &str = "#e8590c";
