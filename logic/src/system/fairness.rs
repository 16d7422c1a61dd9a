//! Fairness as Streett pairs on edges, which costs no states, where its automaton would be
//! exponential in the number of conditions.
//!
//! Pair `k` has two bits in the high half of an edge's marks: the even one says that the edge
//! triggers it, and the odd one that the edge does not respond.

use crate::Binary::*;
use crate::Unary::*;
use crate::automata::graph::{Components, Edge, FIRST, Graph, Pending, SECOND};
use crate::budget::{Fuel, Result};
use crate::syntax::build::{self, Side, not};
use crate::{Formula, Kind};

const TRIGGERS: Pending = (Pending::MAX / 3) & SECOND;

pub(super) fn trigger_bit(pair: usize) -> Pending {
    1 << (64 + 2 * pair)
}

pub(super) fn no_response_bit(pair: usize) -> Pending {
    trigger_bit(pair) << 1
}

/// `G F trigger -> G F response`, for Boolean conditions.
pub(super) struct Condition {
    pub(super) trigger: Formula,
    pub(super) response: Formula,
}

/// Takes up to `most` fairness conditions out of a conjunction, and gives what is left.
pub(super) fn separate(formula: &Formula, most: usize) -> (Vec<Condition>, Formula) {
    let (mut conditions, mut rest) = (Vec::new(), Vec::new());
    for conjunct in formula.conjuncts() {
        match condition(conjunct, true).filter(|_| conditions.len() < most) {
            Some(condition) => conditions.push(condition),
            None => rest.push(conjunct.clone()),
        }
    }
    (conditions, Formula::all(rest))
}

/// Reads the formula, or its negation, as a disjunction of `G F` parts and at most one `F G` part.
fn condition(formula: &Formula, positive: bool) -> Option<Condition> {
    let never = Formula::constant(false);
    let side = Side { dual: !positive };
    let limit = |outer, inner| {
        let operand = side.operand(outer, formula).and_then(|x| side.operand(inner, x));
        operand.filter(|x| x.is_boolean()).map(|x| build::signed(x, positive))
    };
    if let Some(response) = limit(Always, Eventually) {
        return Some(Condition { trigger: Formula::constant(true), response });
    }
    if let Some(stable) = limit(Eventually, Always) {
        return Some(Condition { trigger: not(&stable), response: never });
    }
    let (left, right) = match formula.kind() {
        Kind::Unary(Not, x) => return condition(x, !positive),
        Kind::Binary(Implies, x, y) if positive => (condition(x, false)?, condition(y, true)?),
        _ => side
            .operands(Or, formula)
            .and_then(|(x, y)| Some((condition(x, positive)?, condition(y, positive)?)))?,
    };
    let unconditional =
        |condition: &Condition| build::constant_value(&condition.trigger) == Some(true);
    (unconditional(&left) || unconditional(&right)).then(|| Condition {
        trigger: build::binary(And, &left.trigger, &right.trigger),
        response: build::binary(Or, &left.response, &right.response),
    })
}

/// The edges that lie on a cycle which is fair and fulfils the eventualities, with their components.
pub(super) fn fair_cycles(graph: &Graph, fuel: &Fuel) -> Result<(Graph, Components)> {
    let mut cycles = graph.clone();
    loop {
        fuel.burn(cycles.states())?;
        let (components, mut changed) = (cycles.components(), false);
        cycles = cycles.filter_map(|state, edge| {
            let component = components.of[state];
            if component != components.of[edge.target] || !components.accepts(component, FIRST) {
                return None;
            }
            // Where nothing responds, a fair cycle must keep away from the triggers.
            let unanswered = components.always_pending(component) >> 1 & TRIGGERS;
            changed |= edge.pending & unanswered != 0;
            (edge.pending & unanswered == 0).then_some(*edge)
        });
        if !changed {
            let components = cycles.components();
            return Ok((cycles, components));
        }
    }
}

/// A shortest path from `start` to such a cycle, and a short one of those cycles from there.
pub(super) fn fair_lasso(
    graph: &Graph,
    start: usize,
    fuel: &Fuel,
) -> Result<Option<[Vec<Edge>; 2]>> {
    let (cycles, components) = fair_cycles(graph, fuel)?;
    let is_knot = |state: usize| !cycles.edges(state).is_empty();
    let path = if is_knot(start) {
        Some(Vec::new())
    } else {
        graph.path([start], |_| true, |edge| is_knot(edge.target)).map(|(_, path)| path)
    };
    Ok(path.map(|path| {
        let knot = path.last().map_or(start, |edge| edge.target);
        let duties = FIRST | (components.ever_pending[components.of[knot]] & TRIGGERS) << 1;
        [path, cycles.tour(&components, knot, knot, duties)]
    }))
}

/// Without the edges into states that have no fair run.
pub(super) fn trimmed(graph: &Graph, fuel: &Fuel) -> Result<Graph> {
    let ((cycles, _), components) = (fair_cycles(graph, fuel)?, graph.components());
    let mut fair = vec![false; components.count()];
    cycles.all_edges().for_each(|(state, _)| fair[components.of[state]] = true);
    let useful = graph.reaches(&components, |component| fair[component]);
    Ok(graph.filter_map(|_, edge| useful[edge.target].then_some(*edge)))
}
