//! Works out the small constant sets that quantifiers range over, where the text settles them.

use std::collections::BTreeSet;

use super::form::Form;
use super::scope::{Binding, Evaluator, Term};
use super::syntax::{Bound, NodeKind};

const LARGEST_SET: usize = 10_000;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Value {
    Number(i64),
    /// A string with its quotes, a truth value or a model value.
    Word(String),
    Tuple(Vec<Value>),
    Set(BTreeSet<Value>),
}

impl Value {
    pub(super) fn of_literal(text: &str) -> Value {
        text.parse().map_or_else(|_| Value::Word(text.to_owned()), Value::Number)
    }
}

/// The values that a configuration gives to constants.
pub(super) type Values<'a> = &'a [(String, Value)];

impl<'a> Evaluator<'a> {
    /// How many choices a quantifier makes.
    pub(super) fn choices(
        &mut self,
        term: Term<'a>,
        bounds: &'a [Bound],
        values: Values,
    ) -> Option<u64> {
        bounds.iter().try_fold(1u64, |count, bound| {
            let Value::Set(set) = self.value(term.at(bound.set.as_ref()?), values)? else {
                return None;
            };
            let power = if bound.is_tuple { 1 } else { bound.names.len() as u32 };
            Some(count.saturating_mul((set.len() as u64).saturating_pow(power)))
        })
    }

    pub(super) fn is_infinite(&mut self, set: Term<'a>) -> bool {
        let (Term { node, scope }, _) = self.peeled(set);
        let NodeKind::Name(path) = &node.kind else { return false };
        let names = ["Nat", "Int", "Real", "STRING", "Seq", "ℕ", "ℤ", "ℝ"];
        matches!(self.resolve(scope, path), Binding::Builtin(name, _) if names.contains(&name))
    }

    fn value(&mut self, term: Term<'a>, values: Values) -> Option<Value> {
        self.guarded(term, |it| it.fresh_value(term, values)).ok()?
    }

    fn fresh_value(&mut self, term: Term<'a>, values: Values) -> Option<Value> {
        use Value::*;
        let (term, Form::Closed) = self.peeled(term) else { return None };
        let (symbol, operands) = match &term.node.kind {
            NodeKind::Literal => {
                let text = self.source(term.scope, term.node.span);
                // A number in another base must not pass for a word.
                return Some(Value::of_literal(text)).filter(|_| !text.starts_with('\\'));
            }
            NodeKind::Name(path) => match self.resolve(term.scope, path) {
                Binding::Constant(name) => {
                    return Some(values.iter().find(|it| it.0 == name)?.1.clone());
                }
                Binding::Builtin(name, _) => (name, &path[path.len() - 1].arguments),
                _ => return None,
            },
            NodeKind::Operator(operation) => (operation.symbol, &operation.operands),
            _ => return None,
        };
        let operands: Vec<Value> =
            operands.iter().map(|it| self.value(term.at(it), values)).collect::<Option<_>>()?;
        Some(match (symbol, &operands[..]) {
            ("{", _) => Set(operands.into_iter().collect()),
            ("<<", _) => Tuple(operands),
            ("BOOLEAN", []) => Set(["TRUE", "FALSE"].map(Value::of_literal).into()),
            ("Cardinality", [Set(set)]) => Number(set.len() as i64),
            ("+", [Number(a), Number(b)]) => Number(a.checked_add(*b)?),
            ("-", [Number(a), Number(b)]) => Number(a.checked_sub(*b)?),
            ("*", [Number(a), Number(b)]) => Number(a.checked_mul(*b)?),
            ("..", [Number(a), Number(b)]) if b.checked_sub(*a)? < LARGEST_SET as i64 => {
                Set((*a..=*b).map(Number).collect())
            }
            (r"\cup", [Set(a), Set(b)]) if a.len() + b.len() < LARGEST_SET => Set(a | b),
            (r"\cap", [Set(a), Set(b)]) => Set(a & b),
            (r"\", [Set(a), Set(b)]) => Set(a - b),
            (r"\X", [Set(a), Set(b)]) if a.len() * b.len() < LARGEST_SET => Set(a
                .iter()
                .flat_map(|x| b.iter().map(|y| Tuple(vec![x.clone(), y.clone()])))
                .collect()),
            _ => return None,
        })
    }
}
