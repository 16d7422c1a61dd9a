//! The parts of a property that check less than they seem to, and the edits that would mend them.

use super::syntax::{Kind, Node, Range, Repetition};
use crate::host::assertion::{self, Wait};
use crate::host::remarks::insert;
use crate::{Edit, Span, Suggestion};

#[derive(Default)]
pub(super) struct Traps<'n> {
    pub(super) triggers: Vec<&'n Node>,
    pub(super) repetitions: Vec<assertion::Repetition>,
    pub(super) waits: Vec<Wait>,
    /// The edits that make the sequences with those waits strong. `None` for one that is not written here.
    strengthening: Vec<Option<Vec<Edit>>>,
    /// Where findings go whose own part is not written here.
    whole: Span,
}

fn replacing(span: Span, text: impl Into<String>) -> Edit {
    Edit { span, text: text.into() }
}

impl<'n> Traps<'n> {
    /// A sequence that `is_strong` by default, as in a `cover`, has no such traps.
    pub(super) fn of(node: &'n Node, whole: Span, is_strong: bool) -> Traps<'n> {
        let mut traps = Traps { whole, ..Traps::default() };
        let mut rest = node;
        while let Kind::Trigger { sequence, then, .. } = &rest.kind {
            traps.triggers.push(sequence);
            rest = then;
        }
        if !is_strong {
            traps.property(node, true);
        }
        traps
    }

    pub(super) fn strengthening(&self) -> Option<Suggestion> {
        let edits = self.strengthening.iter().cloned().collect::<Option<Vec<_>>>()?.concat();
        let word = if edits.first()?.text.starts_with("s_") { "s_eventually" } else { "strong" };
        Some(Suggestion {
            title: format!("Demand it with `{word}` (stronger: it becomes liveness)"),
            edits,
        })
    }

    /// Looks at the parts that are demanded. `is_last` tells that no operator stands to its right.
    fn property(&mut self, node: &Node, is_last: bool) {
        use Kind::*;
        match &node.kind {
            And(x, y) | Or(x, y) | Until { left: x, right: y, .. } => {
                [x, y].into_iter().for_each(|it| self.property(it, false))
            }
            Trigger { then: x, .. } | Implies(_, x) | Always(_, x) | Eventually(_, x) => {
                self.property(x, is_last)
            }
            If(_, x, y) => [x].into_iter().chain(y).for_each(|it| self.property(it, false)),
            Strength(true, x) => self.tail(x, false),
            Strength(false, x) => {
                self.tail(x, false);
                self.weak(x, node.operator.map(|it| vec![replacing(it, "strong")]));
            }
            Not(_) | Iff(..) => {}
            _ => {
                self.tail(node, is_last);
                self.weak(node, made_strong(node, is_last));
            }
        }
    }

    fn weak(&mut self, sequence: &Node, edits: Option<Vec<Edit>>) {
        let known = self.waits.len();
        self.find_waits(sequence, true, true);
        self.strengthening.extend((self.waits.len() > known).then_some(edits));
    }

    fn find_waits(&mut self, node: &Node, is_idle: bool, is_end: bool) {
        let operator = match &node.kind {
            Kind::Delay(_, range, _) if range.high.is_none() => {
                Some((format!("##[{}]", range.text()), is_idle))
            }
            Kind::Repeat(Repetition::Consecutive, _, range) if range.high.is_none() && !is_end => {
                Some((format!("[*{}]", range.text()), false))
            }
            Kind::Repeat(Repetition::Goto, _, range) => {
                Some((format!("[->{}]", range.text()), false))
            }
            _ => None,
        };
        let span = node.operator.or(node.span).unwrap_or(self.whole);
        self.waits.extend(operator.map(|(operator, is_idle)| Wait { span, operator, is_idle }));
        let is_idle = is_idle
            && !matches!(node.kind, Kind::Throughout(..) | Kind::Intersect(..) | Kind::Within(..));
        let children = node.children();
        for (index, child) in children.iter().enumerate() {
            self.find_waits(
                child,
                is_idle,
                is_end && (index + 1 == children.len() || !matches!(node.kind, Kind::Delay(..))),
            );
        }
    }

    /// A sequence holds as soon as it has matched, so a repetition at its end stops at its least count.
    fn tail(&mut self, node: &Node, is_whole: bool) {
        match &node.kind {
            Kind::Delay(_, _, x) | Kind::Throughout(_, x) | Kind::FirstMatch(x) => {
                self.tail(x, false)
            }
            Kind::And(x, y) | Kind::Or(x, y) => {
                [x, y].into_iter().for_each(|it| self.tail(it, false))
            }
            Kind::Repeat(Repetition::Consecutive, x, range)
                if x.is_condition() && range.high != Some(range.low) =>
            {
                let suggestion =
                    node.operator.zip(node.span).and_then(|(operator, span)| match range.high {
                        Some(high) => Some((
                            format!("Write `[*{high}]`"),
                            vec![replacing(operator, format!("[*{high}]"))],
                        )),
                        None if is_whole && node.is_written => {
                            let end = x.span.filter(|it| it.end <= operator.start)?.end;
                            Some((
                                "Write `always`".to_owned(),
                                vec![
                                    insert(span.start, "always "),
                                    replacing(Span::new(end, operator.end), ""),
                                ],
                            ))
                        }
                        None => None,
                    });
                self.repetitions.push(assertion::Repetition {
                    span: node.span.unwrap_or(self.whole),
                    operator: format!("[*{}]", range.text()),
                    least: range.low,
                    suggestion: suggestion
                        .map(|(title, edits)| Suggestion { title: title + " (stronger)", edits }),
                });
            }
            _ => {}
        }
    }
}

fn made_strong(node: &Node, is_last: bool) -> Option<Vec<Edit>> {
    let span = node.span.filter(|_| node.is_written)?;
    Some(match (&node.kind, node.operator) {
        (Kind::Delay(None, range @ Range { high: None, .. }, goal), Some(operator))
            if is_last && goal.is_condition() =>
        {
            let window =
                if range.low == 0 { String::new() } else { format!(" [{}]", range.text()) };
            vec![replacing(operator, format!("s_eventually{window}"))]
        }
        _ => vec![insert(span.start, "strong("), insert(span.end, ")")],
    })
}

/// The edits that give each strong operator its weak form, if all have one and are written here.
pub(super) fn weakening(node: &Node) -> Option<Suggestion> {
    let (mut edits, mut pending) = (Vec::new(), vec![node]);
    while let Some(node) = pending.pop() {
        let weak = match node.kind {
            Kind::Strength(true, _) => Some("weak"),
            Kind::Until { is_strong: true, is_inclusive, .. } => {
                Some(if is_inclusive { "until_with" } else { "until" })
            }
            _ => None,
        };
        if let Some(weak) = weak {
            edits.push(replacing(node.operator?, weak));
        }
        pending.extend(node.children());
    }
    edits.sort_by_key(|edit| edit.span);
    Some(Suggestion { title: format!("Write `{}`", edits.first()?.text), edits })
}
