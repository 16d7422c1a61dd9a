//! Bounded operators, written out step by step as Spot and NuSMV do.

use ltl_grammar::Bounds;
use ltl_logic::{Binary, Formula, Unary};

use super::{Limit, Result};

pub(super) const MAX_BOUND: u64 = 4_000;

/// How many steps come before the range, and how many more there are in it.
fn steps(Bounds { low, high }: Bounds, symbols: &mut usize) -> Result<(u64, Option<u64>)> {
    let last = high.unwrap_or(low).max(low);
    if last > MAX_BOUND {
        return Err(Limit::Bound);
    }
    *symbols += 2 * last as usize;
    Ok((low, high.map(|_| last - low)))
}

fn repeat(times: u64, start: Formula, step: impl Fn(Formula) -> Formula) -> Formula {
    (0..times).fold(start, |formula, _| step(formula))
}

/// F[1:2] x = X(x | X x), and F[2:] x = X X F x.
pub(super) fn unary(op: Unary, range: Bounds, x: &Formula, symbols: &mut usize) -> Result<Formula> {
    let (before, more) = steps(range, symbols)?;
    let (step, join) = match op {
        Unary::Eventually => (Unary::Next, Binary::Or),
        Unary::Always => (Unary::Next, Binary::And),
        Unary::Once => (Unary::Yesterday, Binary::Or),
        Unary::Historically => (Unary::WeakYesterday, Binary::And),
        _ => return Ok(repeat(before, x.clone(), |rest| Formula::unary(op, rest))),
    };
    let within = match more {
        None => Formula::unary(op, x.clone()),
        Some(more) => repeat(more, x.clone(), |rest| {
            Formula::binary(join, x.clone(), Formula::unary(step, rest))
        }),
    };
    Ok(repeat(before, within, |rest| Formula::unary(step, rest)))
}

/// x U[1,2] y = x & X(y | x & X y), and likewise `S` with `Y`.
pub(super) fn binary(
    op: Binary,
    range: Bounds,
    x: &Formula,
    y: &Formula,
    symbols: &mut usize,
) -> Result<Formula> {
    let (before, more) = steps(range, symbols)?;
    let step = if op.is_past() { Unary::Yesterday } else { Unary::Next };
    let wait = |rest| Formula::binary(Binary::And, x.clone(), Formula::unary(step, rest));
    let within = match more {
        None => Formula::binary(op, x.clone(), y.clone()),
        Some(more) => {
            repeat(more, y.clone(), |rest| Formula::binary(Binary::Or, y.clone(), wait(rest)))
        }
    };
    Ok(repeat(before, within, wait))
}
