//! The tree of a property or a sequence, with named ones written out.

use crate::{Expr, Span};

pub(super) struct Node {
    pub(super) kind: Kind,
    /// What the statement itself has of it, outside macros and named properties.
    pub(super) span: Option<Span>,
    /// That text is all of it, so an edit can be made around it.
    pub(super) is_written: bool,
    /// Its own operator, if the statement has that.
    pub(super) operator: Option<Span>,
}

/// `low` to `high` cycles, or times. `None` is `$`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Range {
    pub(super) low: u64,
    pub(super) high: Option<u64>,
}

pub(super) enum Kind {
    Condition(Expr, String),
    /// With no left side, the delay counts from the first cycle.
    Delay(Option<Box<Node>>, Range, Box<Node>),
    Repeat(Repetition, Box<Node>, Range),
    Throughout(Box<Node>, Box<Node>),
    Intersect(Box<Node>, Box<Node>),
    Within(Box<Node>, Box<Node>),
    FirstMatch(Box<Node>),
    /// Of sequences or of properties.
    And(Box<Node>, Box<Node>),
    Or(Box<Node>, Box<Node>),
    /// `strong(r)` or `weak(r)`.
    Strength(bool, Box<Node>),
    Not(Box<Node>),
    Implies(Box<Node>, Box<Node>),
    Iff(Box<Node>, Box<Node>),
    /// `|->` and `|=>`, or with `is_existential`, `#-#` and `#=#`.
    Trigger {
        sequence: Box<Node>,
        is_next: bool,
        is_existential: bool,
        then: Box<Node>,
    },
    Until {
        is_strong: bool,
        is_inclusive: bool,
        left: Box<Node>,
        right: Box<Node>,
    },
    /// `always`, and with one cycle `nexttime`.
    Always(Range, Box<Node>),
    Eventually(Range, Box<Node>),
    If(Box<Node>, Box<Node>, Option<Box<Node>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Repetition {
    /// `[*n]`
    Consecutive,
    /// `[->n]`
    Goto,
    /// `[=n]`
    Scattered,
}

impl Range {
    pub(super) const EVER: Range = Range { low: 0, high: None };

    pub(super) fn exactly(count: u64) -> Range {
        Range { low: count, high: Some(count) }
    }

    pub(super) fn has(self, count: u64) -> bool {
        self.low <= count && self.high.is_none_or(|high| count <= high)
    }

    /// Each of its counts that is at least `by`, less `by`.
    pub(super) fn lowered(self, by: u64) -> Option<Range> {
        let high = self.high.map(|high| high.checked_sub(by).ok_or(())).transpose().ok()?;
        Some(Range { low: self.low.saturating_sub(by), high })
    }

    pub(super) fn text(self) -> String {
        match self.high {
            Some(high) if high == self.low => high.to_string(),
            high => format!("{}:{}", self.low, high.map_or("$".to_owned(), |it| it.to_string())),
        }
    }
}

impl Node {
    pub(super) fn children(&self) -> Vec<&Node> {
        use Kind::*;
        match &self.kind {
            Condition(..) => Vec::new(),
            Repeat(_, x, _)
            | FirstMatch(x)
            | Strength(_, x)
            | Not(x)
            | Always(_, x)
            | Eventually(_, x) => vec![x],
            Throughout(x, y)
            | Intersect(x, y)
            | Within(x, y)
            | And(x, y)
            | Or(x, y)
            | Implies(x, y)
            | Iff(x, y) => vec![x, y],
            Trigger { sequence: x, then: y, .. } | Until { left: x, right: y, .. } => vec![x, y],
            Delay(x, _, y) => x.iter().chain([y]).map(|it| &**it).collect(),
            If(x, y, z) => [x, y].into_iter().chain(z).map(|it| &**it).collect(),
        }
    }

    pub(super) fn is_condition(&self) -> bool {
        matches!(self.kind, Kind::Condition(..))
    }

    pub(super) fn is_sequence(&self) -> bool {
        use Kind::*;
        match &self.kind {
            Condition(..) | Delay(..) | Repeat(..) | Throughout(..) | Intersect(..)
            | Within(..) | FirstMatch(_) => true,
            And(x, y) | Or(x, y) => x.is_sequence() && y.is_sequence(),
            _ => false,
        }
    }

    /// Whether a sequence can match no cycle at all.
    pub(super) fn can_be_empty(&self) -> bool {
        use Kind::*;
        match &self.kind {
            Delay(Some(x), range, y) => range.has(1) && x.can_be_empty() && y.can_be_empty(),
            Repeat(_, x, range) => range.low == 0 || x.can_be_empty(),
            Throughout(_, x) | FirstMatch(x) => x.can_be_empty(),
            Intersect(x, y) | Within(x, y) | And(x, y) => x.can_be_empty() && y.can_be_empty(),
            Or(x, y) => x.can_be_empty() || y.can_be_empty(),
            _ => false,
        }
    }

    /// Bounds on the cycles that a match of a sequence takes.
    pub(super) fn length(&self) -> Range {
        use Kind::*;
        let both = |x: Range, y: Range, low: fn(u64, u64) -> u64, high: fn(u64, u64) -> u64| {
            Range { low: low(x.low, y.low), high: x.high.zip(y.high).map(|(x, y)| high(x, y)) }
        };
        let sum = |x, y| both(x, y, u64::saturating_add, u64::saturating_add);
        match &self.kind {
            Delay(x, range, y) => {
                let first = x.as_ref().map_or(Range::exactly(1), |it| it.length());
                sum(sum(first, *range), y.length()).lowered(1).unwrap_or(Range::exactly(0))
            }
            Repeat(Repetition::Consecutive, x, range) => {
                both(x.length(), *range, u64::saturating_mul, u64::saturating_mul)
            }
            Repeat(_, _, range) => Range { high: None, ..*range },
            Throughout(_, x) | FirstMatch(x) | Intersect(x, _) | Within(_, x) => x.length(),
            And(x, y) => both(x.length(), y.length(), u64::max, u64::max),
            Or(x, y) => both(x.length(), y.length(), u64::min, u64::max),
            _ => Range::exactly(1),
        }
    }
}
