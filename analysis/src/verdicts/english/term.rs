//! A formula as it is read out: temporal definitions are opened, and all else keeps its name.

use ltl_grammar::native::Reference;
use ltl_grammar::{BinaryOp, Bounds, Expr, ExprKind, UnaryOp};

use crate::base::wording::code;
use crate::document::Property;
use crate::verdicts::lower::{Atoms, Lowering};

/// Definitions are shared, so a small file can hold a formula that is endless when read out.
const MOST_PARTS: usize = 20_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Term {
    /// A condition on one step, in Markdown.
    Name(String),
    Constant(bool),
    Unary(UnaryOp, Option<Bounds>, Box<Term>),
    Binary(BinaryOp, Option<Bounds>, Box<Term>, Box<Term>),
    /// English that the reader has supplied, and the formula whose reading completes it.
    Gloss(String, Option<Box<Term>>),
    /// What is left where the limit was reached.
    Omitted,
}

impl Term {
    /// `expr` is in the property's text.
    pub(super) fn of<'a>(property: Property<'a>, expr: &'a Expr) -> Term {
        let lowering = Lowering::new(property, Atoms::default());
        let parameters = property.parameters().iter();
        let arguments: Vec<_> =
            parameters.map(|it| (it.text.as_str(), Term::Name(code(&it.text)))).collect();
        let has_text = property.role() != ltl_grammar::host::Role::Specification
            && !property.document().is_configuration();
        Reader { property, lowering, parts: 0 }.read(
            expr,
            has_text.then(|| property.text()),
            &arguments,
        )
    }

    /// One of our own patterns, whose names are its variables.
    pub(super) fn of_pattern(expr: &Expr) -> Term {
        let inner = |expr| Box::new(Term::of_pattern(expr));
        match &expr.ungrouped().kind {
            ExprKind::Atom(atom) => Term::Name(atom.text.clone()),
            ExprKind::Unary { operator, operand } => Term::Unary(operator.op, None, inner(operand)),
            ExprKind::Binary { operator, left, right } => {
                Term::Binary(operator.op, None, inner(left), inner(right))
            }
            _ => Term::Omitted,
        }
    }

    /// How many parts it has, if it speaks of one step only and has at most `most`.
    pub(super) fn size_as_condition(&self, most: usize) -> Option<usize> {
        use BinaryOp::*;
        let rest = most.checked_sub(1)?;
        Some(match self {
            Term::Name(_) | Term::Constant(_) => 1,
            Term::Unary(UnaryOp::Not, _, x) => 1 + x.size_as_condition(rest)?,
            Term::Binary(And | Or | Xor | Implies | Iff, _, x, y) => {
                let left = x.size_as_condition(rest)?;
                1 + left + y.size_as_condition(rest - left)?
            }
            _ => return None,
        })
    }

    /// The operands of a chain of `op`, however it is grouped.
    pub(super) fn chain(&self, op: BinaryOp) -> Vec<&Term> {
        let (mut links, mut pending) = (Vec::new(), vec![self]);
        while let Some(term) = pending.pop() {
            match term {
                Term::Binary(inner, _, x, y) if *inner == op => pending.extend([&**y, &**x]),
                _ => links.push(term),
            }
        }
        links
    }

    fn size(&self) -> usize {
        match self {
            Term::Unary(_, _, x) => 1 + x.size(),
            Term::Binary(_, _, x, y) => 1 + x.size() + y.size(),
            _ => 1,
        }
    }
}

struct Reader<'a> {
    property: Property<'a>,
    lowering: Lowering<'a>,
    parts: usize,
}

impl<'a> Reader<'a> {
    /// `text` is what the spans of `expr` are places in, if there is such a text.
    fn read(&mut self, expr: &'a Expr, text: Option<&str>, arguments: &[(&str, Term)]) -> Term {
        self.parts += 1;
        if self.parts > MOST_PARTS {
            return Term::Omitted;
        }
        let written = text.and_then(|text| text.get(expr.span.range()));
        match &expr.kind {
            ExprKind::Constant(value) => Term::Constant(*value),
            ExprKind::Group(inner) => self.read(inner, text, arguments),
            ExprKind::Unary { operator, operand } => {
                let text = text.filter(|_| operand.span != expr.span);
                let operand = self.read(operand, text, arguments);
                Term::Unary(operator.op, operator.bounds, Box::new(operand))
            }
            ExprKind::Binary { operator, left, right } => {
                // Where one piece of text stands for both operands, it names neither.
                let text = text.filter(|_| left.span.end <= right.span.start);
                let [x, y] = [left, right].map(|it| Box::new(self.read(it, text, arguments)));
                Term::Binary(operator.op, operator.bounds, x, y)
            }
            ExprKind::Expansion(expansion) => match written
                .filter(|_| self.property.caveats().assertion.is_none() && self.is_condition(expr))
            {
                Some(name) => Term::Name(code(name)),
                None => self.read(&expansion.body, None, &[]),
            },
            ExprKind::Atom(atom) => {
                let is_native = self.property.document().native().is_some();
                let is_as_written = !is_native && !self.property.language().is_translated;
                let name = written.filter(|_| is_as_written).unwrap_or(&atom.text);
                self.named(expr, text, arguments).unwrap_or_else(|| Term::Name(code(name)))
            }
            ExprKind::Call { name, arguments: formulas }
                if self.property.document().host().is_some() =>
            {
                let rest = formulas.last().filter(|_| name.text.ends_with(' '));
                Term::Gloss(
                    name.text.clone(),
                    rest.map(|it| Box::new(self.read(it, text, arguments))),
                )
            }
            ExprKind::Call { .. } => self.named(expr, text, arguments).unwrap_or(Term::Omitted),
        }
    }

    fn is_condition(&mut self, expr: &'a Expr) -> bool {
        self.lowering.lower(expr).is_ok_and(|formula| formula.is_boolean())
    }

    /// The value of a parameter, or of a `let` that is more than a name for a condition.
    fn named(
        &mut self,
        expr: &'a Expr,
        text: Option<&str>,
        known: &[(&str, Term)],
    ) -> Option<Term> {
        let name = Reference::of(expr)?.name;
        if let Some((_, value)) = known.iter().find(|(parameter, _)| *parameter == name) {
            self.parts += value.size();
            return Some(value.clone());
        }
        let statement = &self.property.document().definition(name)?.statement;
        let names = statement.parameters.iter().map(|parameter| parameter.text.as_str());
        let values = expr.operands().into_iter().map(|it| self.read(it, text, known));
        let arguments: Vec<_> = names.zip(values).collect();
        let value = self.read(statement.body.as_ref()?, Some(&statement.text), &arguments);
        (!arguments.is_empty() || value.size_as_condition(MOST_PARTS).is_none()).then_some(value)
    }
}
