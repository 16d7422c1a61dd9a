//! A property as LTL, in which a step is one tick of its clock.
//!
//! A sequence becomes "it matches from now, and `then` holds in its last cycle", so no regular
//! expression is left. A reset ends an attempt on the spot: as a success under `disable iff`, and so
//! as a failure under each negation.

use super::syntax::{Kind, Node, Range, Repetition};
use crate::host::build::{at, binary, bounded, chain, constant, not, unary};
use crate::host::limits;
use crate::host::lower::expansion;
use crate::{BinaryOp, Bounds, Expr, ExprKind, Span, UnaryOp};

/// Why a property has no reading in LTL.
type Translated = Result<Expr, String>;

#[derive(Clone, Copy)]
pub(super) struct Mode<'r> {
    pub(super) reset: Option<&'r Expr>,
    /// A reset counts as success.
    pub(super) accepts: bool,
    /// A sequence must come to its end.
    pub(super) is_strong: bool,
}

#[derive(Default)]
pub(super) struct Translator {
    steps: usize,
}

fn is(expr: &Expr, value: bool) -> bool {
    expr.kind == ExprKind::Constant(value)
}

/// The same formula in a form that is cheap to copy.
pub(super) fn shared(expr: Expr) -> Expr {
    if expr.operands().is_empty() { expr } else { expansion(Span::default(), expr, false) }
}

fn and(x: Expr, y: Expr) -> Expr {
    if is(&x, true) {
        y
    } else if is(&y, true) {
        x
    } else {
        binary(BinaryOp::And, x, y)
    }
}

fn or(x: Expr, y: Expr) -> Expr {
    if is(&x, false) {
        y
    } else if is(&y, false) {
        x
    } else {
        binary(BinaryOp::Or, x, y)
    }
}

fn negation(expr: Expr) -> Expr {
    match expr.kind {
        ExprKind::Constant(value) => constant(!value),
        ExprKind::Unary { operator, operand } if operator.op == UnaryOp::Not => *operand,
        _ => not(expr),
    }
}

/// `guard U[low, high] goal`
fn bounded_until(guard: Expr, low: u64, high: u64, goal: Expr) -> Expr {
    let bounds = Some(Bounds { low, high: Some(high) });
    if high == 0 {
        return goal;
    } else if is(&guard, true) {
        return bounded(
            if low == high { UnaryOp::Next } else { UnaryOp::Eventually },
            bounds,
            goal,
        );
    }
    let mut until = binary(BinaryOp::Until, guard, goal);
    if let ExprKind::Binary { operator, .. } = &mut until.kind {
        operator.bounds = bounds;
    }
    until
}

impl Mode<'_> {
    fn negated(self) -> Self {
        Mode { accepts: !self.accepts, ..self }
    }

    fn strength(self, is_strong: bool) -> Self {
        Mode { is_strong, ..self }
    }

    /// A condition on this cycle. Every formula that is built from these is settled by a reset now.
    fn now(self, condition: Expr) -> Expr {
        match (self.reset, self.accepts) {
            (None, _) => condition,
            (Some(_), true) if is(&condition, true) => condition,
            (Some(reset), true) => or(condition, reset.clone()),
            (Some(reset), false) => and(condition, not(reset.clone())),
        }
    }

    /// `goal` holds after a number of cycles in `range`, and the condition `guard` in each before.
    fn wait(self, guard: Expr, range: Range, goal: Expr) -> Expr {
        let guard = shared(if self.accepts { guard } else { self.now(guard) });
        let (goal, high) = match (range.high, self.is_strong) {
            (Some(high), _) => (goal, high),
            (None, true) if is(&guard, true) => (unary(UnaryOp::Eventually, goal), range.low),
            (None, true) => (binary(BinaryOp::Until, guard.clone(), goal), range.low),
            (None, false) => (binary(BinaryOp::WeakUntil, guard.clone(), goal), range.low),
        };
        let early = self.reset.filter(|_| self.accepts && range.low > 0);
        let early = early.map_or(constant(false), |it| {
            bounded_until(guard.clone(), 0, range.low - 1, it.clone())
        });
        or(early, bounded_until(guard, range.low, high, goal))
    }

    fn next(self, goal: Expr) -> Expr {
        self.wait(constant(true), Range::exactly(1), goal)
    }
}

impl Translator {
    pub(super) fn property(&mut self, node: &Node, mode: Mode) -> Translated {
        use Kind::*;
        let ever = |range, goal, mode: Mode| mode.strength(true).wait(constant(true), range, goal);
        Ok(match &node.kind {
            And(x, y) => and(self.property(x, mode)?, self.property(y, mode)?),
            Or(x, y) => or(self.property(x, mode)?, self.property(y, mode)?),
            Strength(is_strong, x) => self.matches(x, mode.strength(*is_strong))?,
            Not(x) => negation(self.property(x, mode.negated())?),
            Implies(x, y) => self.implies(x, y, mode)?,
            Iff(x, y) => and(self.implies(x, y, mode)?, self.implies(y, x, mode)?),
            If(test, x, y) => {
                let Condition(test, _) = &test.kind else {
                    return Err("`if` needs an expression".to_owned());
                };
                let otherwise =
                    y.as_ref().map_or(Ok(constant(true)), |it| self.property(it, mode))?;
                let choice = and(
                    binary(BinaryOp::Implies, test.clone(), self.property(x, mode)?),
                    or(test.clone(), otherwise),
                );
                mode.now(choice)
            }
            Always(range, x) if range.high == Some(range.low) => {
                ever(*range, self.property(x, mode)?, mode)
            }
            Always(range, x) => {
                negation(ever(*range, negation(self.property(x, mode)?), mode.negated()))
            }
            Eventually(range, x) => ever(*range, self.property(x, mode)?, mode),
            Until { is_strong, is_inclusive, left, right } => {
                let (left, right) =
                    (shared(self.property(left, mode)?), self.property(right, mode)?);
                let goal = if *is_inclusive { and(left.clone(), right) } else { right };
                binary(if *is_strong { BinaryOp::Until } else { BinaryOp::WeakUntil }, left, goal)
            }
            Trigger { sequence, is_next, is_existential, then } => {
                let then = shared(self.property(then, mode)?);
                let later = shared(if *is_next { mode.next(then.clone()) } else { then.clone() });
                // With `|=>`, a match of no cycle starts the rest at once.
                let at_once = (*is_next && sequence.can_be_empty()).then_some(then);
                if *is_existential {
                    return Ok(or(
                        self.sequence(sequence, &constant(true), later, mode.strength(true))?,
                        at_once.unwrap_or(constant(false)),
                    ));
                }
                let inner = mode.negated().strength(true);
                let each = match sequence.length() == Range::exactly(1) {
                    true => later,
                    false => negation(self.sequence(
                        sequence,
                        &constant(true),
                        negation(later),
                        inner,
                    )?),
                };
                // The premise adds nothing to a longer sequence, but shows what puts the property to the test.
                and(
                    binary(BinaryOp::Implies, self.matches(sequence, inner)?, each),
                    at_once.unwrap_or(constant(true)),
                )
            }
            _ => self.matches(node, mode)?,
        })
    }

    fn implies(&mut self, premise: &Node, goal: &Node, mode: Mode) -> Translated {
        Ok(binary(
            BinaryOp::Implies,
            self.property(premise, mode.negated())?,
            self.property(goal, mode)?,
        ))
    }

    pub(super) fn matches(&mut self, node: &Node, mode: Mode) -> Translated {
        self.sequence(node, &constant(true), constant(true), mode)
    }

    /// `node` matches one cycle or more with `guard` in each, and `then` holds in the last.
    fn sequence(&mut self, node: &Node, guard: &Expr, then: Expr, mode: Mode) -> Translated {
        use Kind::*;
        self.steps += 1;
        if self.steps > limits::SVA_STEPS {
            return Err(format!(
                "written out, it has over {} parts, which is the limit",
                limits::SVA_STEPS
            ));
        }
        let then = shared(then);
        let cycle =
            |condition: Expr, then: Expr| and(mode.now(and(guard.clone(), condition)), then);
        Ok(match &node.kind {
            Condition(condition, _) => cycle(condition.clone(), then),
            Or(x, y) => or(
                self.sequence(x, guard, then.clone(), mode)?,
                self.sequence(y, guard, then, mode)?,
            ),
            Throughout(condition, x) => {
                self.sequence(x, &shared(and(guard.clone(), test(condition))), then, mode)?
            }
            Delay(first, range, second) => {
                let (rest, end) = (
                    shared(self.sequence(second, guard, then.clone(), mode)?),
                    shared(cycle(constant(true), then)),
                );
                // A side that matches no cycle takes one cycle of the delay with it.
                let after = |lost: u64, goal: &Expr| {
                    range.lowered(lost).map(|it| mode.wait(guard.clone(), it, goal.clone()))
                };
                let tail = |lost| {
                    let ways = [
                        after(lost, &rest),
                        after(lost + 1, &end).filter(|_| second.can_be_empty()),
                    ];
                    ways.into_iter().flatten().fold(constant(false), or)
                };
                match first {
                    None => tail(0),
                    Some(first) => or(
                        self.sequence(first, guard, tail(0), mode)?,
                        if first.can_be_empty() { tail(1) } else { constant(false) },
                    ),
                }
            }
            Repeat(Repetition::Consecutive, x, range) if x.is_condition() => {
                let longer = range
                    .lowered(1)
                    .map(|it| mode.wait(and(guard.clone(), test(x)), it, cycle(test(x), then)));
                longer.unwrap_or(constant(false))
            }
            Repeat(Repetition::Consecutive, x, range) => {
                let high = range.high.or(is(&then, true).then_some(range.low.max(1)));
                let high = high.ok_or(
                    "a sequence of several cycles that repeats without bound does not fit LTL",
                )?;
                let low = if x.can_be_empty() { 0 } else { range.low };
                repeated(low, high, then, mode, |rest| self.sequence(x, guard, rest, mode))?
            }
            Repeat(repetition, x, range) => {
                let (hit, miss) =
                    (|then| cycle(test(x), then), shared(and(guard.clone(), not(test(x)))));
                let quiet =
                    shared(mode.wait(miss.clone(), Range::EVER, cycle(not(test(x)), then.clone())));
                let is_scattered = *repetition == Repetition::Scattered;
                let mut last =
                    shared(if is_scattered { or(then, mode.next(quiet.clone())) } else { then });
                if range.high.is_none() {
                    last = mode.wait(guard.clone(), Range::EVER, hit(last));
                }
                let high = range.high.unwrap_or(range.low.max(1));
                let counted = repeated(range.low, high, last, mode, |rest| {
                    Ok(mode.wait(miss.clone(), Range::EVER, hit(rest)))
                })?;
                or(counted, if is_scattered && range.low == 0 { quiet } else { constant(false) })
            }
            And(x, y) | Intersect(x, y) => {
                let (short, long) = if x.length().high.is_some_and(|it| it <= y.length().low) {
                    (x, y)
                } else {
                    (y, x)
                };
                let is_ordered = short.length().high.is_some_and(|it| it <= long.length().low);
                let fits = match node.kind {
                    And(..) => is_ordered || is(&then, true),
                    _ => is_ordered && short.length() == long.length(),
                };
                if !fits || x.can_be_empty() || y.can_be_empty() {
                    return Err("it joins sequences whose lengths vary with `and` or `intersect`, which is not read".to_owned());
                }
                and(
                    self.sequence(short, guard, constant(true), mode)?,
                    self.sequence(long, guard, then, mode)?,
                )
            }
            Within(x, y) => self.within(x, y, guard, then, mode)?,
            FirstMatch(x) if is(&then, true) || x.length().high == Some(x.length().low) => {
                self.sequence(x, guard, then, mode)?
            }
            FirstMatch(x) => match &x.kind {
                Delay(first, range, last)
                    if last.is_condition()
                        && first.as_ref().is_none_or(|it| {
                            it.length() == Range::exactly(it.length().low.max(1))
                        }) =>
                {
                    let rest = range.lowered(range.low).unwrap_or(Range::EVER);
                    let found = mode.wait(
                        and(guard.clone(), not(test(last))),
                        rest,
                        cycle(test(last), then),
                    );
                    let found = mode.wait(guard.clone(), Range::exactly(range.low), found);
                    first
                        .as_ref()
                        .map_or(Ok(found.clone()), |it| self.sequence(it, guard, found, mode))?
                }
                _ => return Err("this `first_match` is not read".to_owned()),
            },
            _ => return Err("a property stands where a sequence must".to_owned()),
        })
    }

    /// The forms of `inner within outer` in which the end of `outer` can be told without counting.
    fn within(
        &mut self,
        inner: &Node,
        outer: &Node,
        guard: &Expr,
        then: Expr,
        mode: Mode,
    ) -> Translated {
        let (short, long) = (inner.length(), outer.length());
        let is_fixed = |length: Range| length.low > 0 && length.high == Some(length.low);
        let up_to = |meanwhile: Expr, last: &Node, then| {
            mode.wait(meanwhile, Range::EVER, and(mode.now(and(guard.clone(), test(last))), then))
        };
        Ok(match &outer.kind {
            _ if is_fixed(short) && is_fixed(long) && short.low <= long.low => {
                let starts = Range { low: 0, high: Some(long.low - short.low) };
                let somewhere = mode.wait(constant(true), starts, self.matches(inner, mode)?);
                and(somewhere, self.sequence(outer, guard, then, mode)?)
            }
            Kind::Delay(first, Range { low, high: None }, last)
                if *low < short.low
                    && last.is_condition()
                    && first.as_ref().is_none_or(|it| it.is_condition()) =>
            {
                let rest = self.sequence(inner, guard, up_to(guard.clone(), last, then), mode)?;
                let start = first.as_ref().map_or(constant(true), |it| mode.now(test(it)));
                and(start, mode.wait(guard.clone(), Range::EVER, rest))
            }
            Kind::Repeat(Repetition::Goto, last, range)
                if *range == Range::exactly(1) && inner.is_condition() =>
            {
                let miss = shared(and(guard.clone(), not(test(last))));
                let rest = and(mode.now(test(inner)), up_to(miss.clone(), last, then));
                mode.wait(miss, Range::EVER, rest)
            }
            _ => return Err("this `within` is not read".to_owned()),
        })
    }
}

fn test(node: &Node) -> Expr {
    if let Kind::Condition(condition, _) = &node.kind { condition.clone() } else { constant(true) }
}

/// `once` one time or more, from `low` to `high` times in all, each in the cycle after the last.
fn repeated(
    low: u64,
    high: u64,
    then: Expr,
    mode: Mode,
    mut once: impl FnMut(Expr) -> Translated,
) -> Translated {
    if high > limits::SVA_UNROLLED {
        return Err(format!(
            "it repeats a sequence over {} times, which is the limit",
            limits::SVA_UNROLLED
        ));
    }
    let (then, mut rest) = (shared(then), None);
    for count in (1..=high).rev() {
        let ways = [(count >= low).then(|| then.clone()), rest.map(|it| mode.next(it))];
        let ways: Vec<Expr> = ways.into_iter().flatten().collect();
        rest = Some(shared(once(if ways.iter().any(|it| is(it, true)) {
            constant(true)
        } else {
            chain(BinaryOp::Or, ways)
        })?));
    }
    Ok(rest.unwrap_or_else(|| at(Span::default(), ExprKind::Constant(false))))
}
