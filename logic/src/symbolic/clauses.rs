//! The Boolean structure at the top of a formula, in the form that needs the fewest variables.

use rustc_hash::FxHashSet;

use crate::encoding::arena::{Arena, Id, View};
use crate::{Class, Unary};

/// The distinct operands of nested conjunctions, from left to right.
pub(crate) fn operands(arena: &Arena, id: Id) -> Vec<Id> {
    operands_where(arena, id, |_| true)
}

fn operands_where(arena: &Arena, id: Id, opens: impl Fn(Id) -> bool) -> Vec<Id> {
    let (mut found, mut seen, mut stack) = (Vec::new(), FxHashSet::default(), vec![id]);
    while let Some(part) = stack.pop() {
        match arena.view(part) {
            _ if part == Id::TRUE || !seen.insert(part) => {}
            View::And(a, b) if opens(part) => stack.extend([b, a]),
            _ => found.push(part),
        }
    }
    found
}

fn under_always(arena: &Arena, id: Id) -> Option<Id> {
    match arena.view(id) {
        View::Release { goal: Id::FALSE, hold, .. } => Some(hold),
        _ => None,
    }
}

fn under_eventually(arena: &Arena, id: Id) -> Option<Id> {
    under_always(arena, !id).map(|body| !body)
}

/// The conjuncts, with `G a & G b` as `G(a & b)` and `F G a & F G b` as `F G(a & b)`.
/// Disjunctions get the dual treatment, so many `levels` down.
fn merged(arena: &mut Arena, id: Id, levels: usize) -> Vec<Id> {
    let [mut parts, mut now, mut always, mut finally] = [const { Vec::new() }; 4];
    for part in operands_where(arena, id, |part| arena.class(part) != Class::Bounded) {
        let is_exact = |body: &Id| arena.class(*body) == Class::Bounded;
        let lasting = under_eventually(arena, part).and_then(|body| under_always(arena, body));
        if is_exact(&part) {
            now.push(part);
        } else if let Some(body) = under_always(arena, part).filter(is_exact) {
            always.push(body);
        } else if let Some(body) = lasting.filter(is_exact) {
            finally.push(body);
        } else if levels > 0 && matches!(arena.view(part), View::Or(..)) {
            let dual = merged(arena, !part, levels - 1);
            parts.push(!arena.all(&dual));
        } else {
            parts.push(part);
        }
    }
    let [now, always, finally] = [now, always, finally].map(|bodies| arena.all(&bodies));
    let [always, finally] = [always, finally].map(|body| arena.unary(Unary::Always, body));
    parts.extend([now, always, arena.unary(Unary::Eventually, finally)]);
    parts.retain(|&part| part != Id::TRUE);
    parts
}

/// The conjuncts of a formula, with each `G F` that stands under a `G` as one of its own.
pub(super) fn conjuncts(arena: &mut Arena, root: Id) -> Vec<Id> {
    let mut parts = Vec::new();
    for part in operands(arena, root) {
        match under_always(arena, part).filter(|&body| arena.class(body) != Class::Bounded) {
            Some(body) => {
                let bodies = operands_where(arena, body, |it| arena.class(it) != Class::Bounded);
                parts.extend(bodies.into_iter().map(|body| arena.unary(Unary::Always, body)));
            }
            None => parts.push(part),
        }
    }
    // A disjunct that another conjunct denies can go, as most do in `(a & b & c) & !(a & b & d)`.
    let known: FxHashSet<Id> = operands(arena, root).into_iter().chain(parts.clone()).collect();
    for part in &mut parts {
        if matches!(arena.view(*part), View::Or(..)) && arena.class(*part) != Class::Bounded {
            let mut denied = operands(arena, !*part);
            denied.retain(|it| !known.contains(it));
            *part = !arena.all(&denied);
        }
    }
    let whole = arena.all(&parts);
    merged(arena, whole, 2)
}

/// The disjuncts of a formula, of which each gets an automaton of its own.
pub(super) fn cases(arena: &mut Arena, root: Id) -> Vec<Id> {
    merged(arena, !root, 0).into_iter().map(|part| !part).collect()
}

/// `G F a | G F b | F G c | F G d`, where those four are exact.
pub(super) struct Recurring {
    pub(super) again_and_again: Vec<Id>,
    pub(super) from_some_step_on: Vec<Id>,
}

pub(super) fn recurring(arena: &Arena, id: Id) -> Option<Recurring> {
    let mut clause = Recurring { again_and_again: Vec::new(), from_some_step_on: Vec::new() };
    let recurs = |id: Id| {
        let body = under_eventually(arena, under_always(arena, id)?)?;
        (arena.class(body) == Class::Bounded).then_some(body)
    };
    for denied in operands(arena, !id) {
        match recurs(!denied) {
            Some(body) => clause.again_and_again.push(body),
            None => clause.from_some_step_on.push(!recurs(denied)?),
        }
    }
    Some(clause)
}
