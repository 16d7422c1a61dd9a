//! What a NuSMV expression means as a condition, in one module.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::model::Model;
use super::parse;
use super::types::Types;
use crate::host::comparison::{self, BOOLEAN, Side, Terms, opposite};
use crate::host::layout::normalised;
use crate::host::limits;
use crate::host::lower::{self, opaque};
use crate::host::syntax::{Node, Shape, Tree};
use crate::{BinaryOp, Expansion, Expr, ExprKind, Operator, Relation, Value};

/// A `DEFINE` that is one atom longer than this reads better under its own name.
const LONGEST_INLINED_ATOM: usize = 60;
/// With more members than this, `x in {...}` stays one atom.
const MOST_MEMBERS: usize = 32;

pub(super) struct Atoms<'m> {
    model: &'m Model<'m>,
    /// `None` where the names are those of a module that is not known.
    module: Option<&'m str>,
    pub(super) terms: Terms,
    pub(super) types: Types<'m>,
    /// `DEFINE`s as formulas, with their sizes. `None` while one is being read, which ends cycles.
    formulas: FxHashMap<String, Option<(Arc<Expr>, usize)>>,
    depth: usize,
    /// Nodes that expansions have added so far.
    expanded: usize,
}

impl<'m> Atoms<'m> {
    pub(super) fn new(model: &'m Model<'m>, module: Option<&'m str>) -> Atoms<'m> {
        let (terms, formulas) = Default::default();
        Atoms { model, module, terms, types: Types::new(model), formulas, depth: 0, expanded: 0 }
    }

    /// Whether the scope must be read again, now that every use of its terms is known.
    pub(super) fn start_second_reading(&mut self) -> bool {
        self.formulas.clear();
        self.terms.needs_second_reading()
    }

    pub(super) fn read(&mut self, node: Node) -> ExprKind {
        if let Some(mut relation) = comparison::relation(node) {
            let mut sides = [self.side(node.first()), self.side(node.last())];
            // `b = FALSE` is `b != TRUE`.
            for side in &mut sides {
                if let Some(opposite) = opposite(relation).filter(|_| *side == truth("FALSE")) {
                    (relation, *side) = (opposite, truth("TRUE"));
                }
            }
            self.declare(node.first());
            self.declare(node.last());
            return self.terms.compare(node, relation, sides);
        }
        if let Some(alternatives) = self.membership(node) {
            return lower::expansion(node.span(), alternatives, false).kind;
        }
        if let Some(value @ ("TRUE" | "FALSE")) = node.leaf() {
            return ExprKind::Constant(value == "TRUE");
        }
        let text = normalised(node);
        if self.model.may_be_set(node.tokens()) {
            return opaque(text);
        }
        match self.formula(&text) {
            Some((body, size)) => {
                self.expanded += size;
                ExprKind::Expansion(Expansion { body, parametric: false })
            }
            None => self.terms.alone(text, Relation::Equal, Value::Symbol("TRUE".to_owned())),
        }
    }

    fn declare(&mut self, term: Node) {
        let domain = self.module.and_then(|module| self.types.of(module, term).domain());
        self.terms.declare(term, domain);
    }

    /// `x in {a, b}` as `x = a | x = b`, where the members are a few constants.
    fn membership(&mut self, node: Node) -> Option<Expr> {
        let (term, set) = (node.first(), node.last().ungrouped());
        if node.operator() != "in"
            || set.shape() != Shape::Set
            || set.children().len() > MOST_MEMBERS
        {
            return None;
        }
        let (side, members): (Side, Vec<Side>) =
            (self.side(term), set.children().map(|it| self.side(it)).collect());
        let is_plain = |member: &Side| member.is_constant() && *member != truth("FALSE");
        if side != Side::Whole || !members.iter().all(is_plain) {
            return None;
        }
        self.declare(term);
        let (span, term) = (node.span(), normalised(term));
        let equality = |(member, value): (Node, Side)| {
            let member = normalised(member);
            let texts = [format!("{term} = {member}"), term.clone(), member];
            Expr {
                span,
                kind: self.terms.compare_texts(texts, Relation::Equal, [Side::Whole, value]),
            }
        };
        let either = |left, right| {
            let operator = Operator { span, op: BinaryOp::Or, bounds: None };
            Expr {
                span,
                kind: ExprKind::Binary { operator, left: Box::new(left), right: Box::new(right) },
            }
        };
        set.children().zip(members).map(equality).reduce(either)
    }

    fn side(&mut self, node: Node) -> Side {
        let leaf = node.ungrouped().leaf().unwrap_or_default();
        if let Some(number) =
            self.types.number(self.module, node).map(i64::from).or_else(|| unsigned_word(leaf))
        {
            Side::Integer(number)
        } else if matches!(leaf, "TRUE" | "FALSE") {
            truth(leaf)
        } else if self.model.is_constant(leaf) {
            Side::Symbol { name: leaf.to_owned(), family: "enumeration".to_owned() }
        } else if self.model.may_be_set(node.tokens()) {
            Side::Unknown
        } else if self.model.may_be_real(node.tokens()) {
            Side::Real
        } else {
            Side::Whole
        }
    }

    fn definition(&self, name: &str) -> Option<Tree<'m>> {
        let body = self.model.defines.get(&(self.module?, name.to_owned()))?;
        let within_limits = body.len() <= limits::DEFINE_SIZE && self.depth < limits::DEFINE_DEPTH;
        within_limits.then(|| parse(body).ok())?
    }

    fn formula(&mut self, name: &str) -> Option<(Arc<Expr>, usize)> {
        if let Some(known) = self.formulas.get(name) {
            return known.clone();
        }
        self.formulas.insert(name.to_owned(), None);
        let tree = self.definition(name).filter(|tree| !tree.root().is_temporal())?;
        let outside = std::mem::take(&mut self.expanded);
        self.depth += 1;
        let body = lower::body(tree.root().ungrouped(), &mut |node| self.read(node));
        self.depth -= 1;
        let size = std::mem::replace(&mut self.expanded, outside) + tree.nodes().count();
        let is_long_atom =
            matches!(&body.kind, ExprKind::Atom(atom) if atom.text.len() > LONGEST_INLINED_ATOM);
        let formula =
            (size <= limits::DEFINE_SIZE && !is_long_atom).then(|| (Arc::new(body), size));
        self.formulas.insert(name.to_owned(), formula.clone());
        formula
    }
}

fn truth(name: &str) -> Side {
    Side::Symbol { name: name.to_owned(), family: BOOLEAN.to_owned() }
}

/// The value of a constant such as `0ub4_0101`. Signed ones depend on their width.
fn unsigned_word(text: &str) -> Option<i64> {
    let (format, digits) = text.strip_prefix('0')?.split_once('_')?;
    let radix = match format.trim_start_matches('u').chars().next()?.to_ascii_lowercase() {
        'b' => 2,
        'o' => 8,
        'd' => 10,
        'h' => 16,
        _ => return None,
    };
    i64::from_str_radix(&digits.replace('_', ""), radix).ok()
}
