//! What a Promela expression means as a condition. Every value is a whole number.

use super::model::Model;
use crate::host::comparison::{self, Side, Terms};
use crate::host::layout::normalised;
use crate::host::lower::{expansion, opaque};
use crate::host::syntax::{Node, Shape, Terminal};
use crate::{BinaryOp, Expr, ExprKind, Relation, Value};

pub(super) struct Atoms<'m> {
    pub(super) model: &'m Model<'m>,
    pub(super) terms: Terms,
}

impl Atoms<'_> {
    pub(super) fn read(&mut self, node: Node) -> ExprKind {
        let atom = self.condition(node);
        // An undeclared name may be a macro of a file that was not read, or of the command line.
        let name = if node.shape() == Shape::Call { node.first().name() } else { node.name() };
        let undeclared = name.is_some_and(|name| name != "len" && !self.model.is_declared(name));
        if undeclared {
            return expansion(node.span(), Expr { span: node.span(), kind: atom }, false).kind;
        }
        atom
    }

    fn condition(&mut self, node: Node) -> ExprKind {
        if is_swallowing(node) {
            return opaque(normalised(node));
        }
        let Some(relation) = comparison::relation(node) else {
            return match self.side(node) {
                Side::Integer(number) => ExprKind::Constant(number != 0),
                Side::Unknown => opaque(normalised(node)),
                _ => self.terms.alone(normalised(node), Relation::NotEqual, Value::Integer(0)),
            };
        };
        for term in [node.first(), node.last()] {
            let variable = self.model.variable(term.ungrouped());
            self.terms.declare(term, variable.and_then(|variable| variable.domain.clone()));
        }
        let sides = [self.side(node.first()), self.side(node.last())];
        self.terms.compare(node, relation, sides)
    }

    fn side(&self, node: Node) -> Side {
        let name = node.ungrouped().name().unwrap_or_default();
        if let Some(number) = constant(node) {
            Side::Integer(number.into())
        } else if let Some(&family) = self.model.constants.get(name) {
            Side::Symbol { name: name.to_owned(), family: family.to_owned() }
        } else if node.tokens().iter().any(|token| token.text.starts_with("c_expr")) {
            Side::Unknown
        } else {
            Side::Whole
        }
    }
}

/// Whether an atom has an operator inside that SPIN replaces by its token number.
pub(super) fn is_swallowing(atom: Node) -> bool {
    let is_equivalence = |it: &Terminal| matches!(it, Terminal::Infix(_, Some(BinaryOp::Iff)));
    atom.is_temporal() || atom.terminals().iter().any(is_equivalence)
}

pub(super) fn constant(node: Node) -> Option<i32> {
    comparison::constant(node, &mut |leaf| match leaf.leaf()?.as_bytes() {
        b"true" | b"skip" => Some(1),
        b"false" => Some(0),
        &[b'\'', character, b'\''] => Some(character.into()),
        _ => leaf.leaf()?.parse().ok(),
    })
}
