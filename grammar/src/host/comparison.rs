//! What ties atoms together: comparisons of one term with constants.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Domain;
use super::layout::normalised;
use super::lower::opaque;
use super::syntax::{Node, Shape};
use crate::{Atom, Comparison, ExprKind, Relation, Value};

/// What the declarations say about one side of a comparison.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Side {
    Integer(i64),
    /// Constants of one family differ from each other. Across families nothing is known.
    Symbol {
        name: String,
        family: String,
    },
    /// One value at each step, and a whole number if it is a number at all.
    Whole,
    /// One value at each step, which may be a fraction.
    Real,
    /// Not known to have a single value: a set, or C code.
    Unknown,
}

/// How the terms of one scope are used. A term's atoms depend on all of its uses, so a scope
/// is read again if [`Terms::needs_second_reading`].
#[derive(Default)]
pub(super) struct Terms {
    uses: FxHashMap<String, Uses>,
    /// The declared values of the terms that have been compared.
    pub(super) domains: BTreeMap<String, Domain>,
}

#[derive(Default)]
struct Uses {
    /// That of the first constant. Numbers have the empty one.
    family: Option<String>,
    several_families: bool,
    alone: bool,
}

impl Terms {
    pub(super) fn needs_second_reading(&self) -> bool {
        self.uses.values().any(|uses| uses.several_families || uses.alone && uses.family.is_some())
    }

    /// A term that stands alone as a condition, where it means `term relation value`.
    pub(super) fn alone(&mut self, term: String, relation: Relation, value: Value) -> ExprKind {
        let uses = self.uses.entry(term.clone()).or_default();
        uses.alone = true;
        let family = if matches!(value, Value::Integer(_)) { "" } else { BOOLEAN };
        let tied = uses.family.as_deref() == Some(family) && !uses.several_families;
        let comparison = tied.then(|| Box::new(Comparison { term: term.clone(), relation, value }));
        ExprKind::Atom(Atom { text: term, comparison })
    }

    /// The atom `node`, which compares its two operands.
    pub(super) fn compare(&mut self, node: Node, relation: Relation, sides: [Side; 2]) -> ExprKind {
        let texts = [node, node.first(), node.last()].map(normalised);
        self.compare_texts(texts, relation, sides)
    }

    /// The same, given the texts of the atom and of its two sides.
    pub(super) fn compare_texts(
        &mut self,
        [text, left_text, right_text]: [String; 3],
        relation: Relation,
        [left, right]: [Side; 2],
    ) -> ExprKind {
        let equality = matches!(relation, Relation::Equal | Relation::NotEqual);
        let settled = match (&left, &right) {
            (Side::Unknown, _) | (_, Side::Unknown) => return opaque(text),
            (Side::Integer(left), Side::Integer(right)) => Some(left.cmp(right)),
            (Side::Symbol { name, family }, Side::Symbol { name: other, family: other_family })
                if equality && family == other_family =>
            {
                Some(name.cmp(other))
            }
            _ => (left_text == right_text).then_some(Ordering::Equal),
        };
        if let Some(ordering) = settled {
            return ExprKind::Constant(holds(relation, ordering));
        }
        let (term, kind, relation, value, value_text) =
            if (left.is_constant(), &left_text) > (right.is_constant(), &right_text) {
                (right_text, right, mirrored(relation), left, left_text)
            } else {
                (left_text, left, relation, right, right_text)
            };
        let value = match value {
            Side::Integer(number) if kind == Side::Whole => {
                self.meet(&term, "");
                Value::Integer(number)
            }
            Side::Symbol { name, family } if equality && self.meet(&term, &family) => {
                Value::Symbol(name)
            }
            _ => Value::Opaque(value_text),
        };
        let comparison = Some(Box::new(Comparison { term, relation, value }));
        ExprKind::Atom(Atom { text, comparison })
    }

    pub(super) fn declare(&mut self, term: Node, domain: Option<Domain>) {
        self.domains.extend(domain.map(|domain| (normalised(term), domain)));
    }

    /// Notes that `term` is compared with a constant, and tells if it has met only that family.
    fn meet(&mut self, term: &str, family: &str) -> bool {
        let uses = self.uses.entry(term.to_owned()).or_default();
        uses.several_families |= uses.family.get_or_insert_with(|| family.to_owned()) != family;
        !uses.several_families
    }
}

/// The family of NuSMV's `TRUE`.
pub(super) const BOOLEAN: &str = "boolean";

impl Side {
    pub(super) fn is_constant(&self) -> bool {
        matches!(self, Side::Integer(_) | Side::Symbol { .. })
    }
}

/// The relation of a comparison, in any host's spelling.
pub(super) fn relation(node: Node) -> Option<Relation> {
    Some(match node.operator() {
        "=" | "==" | "EQ" => Relation::Equal,
        "!=" | "/=" | "NEQ" => Relation::NotEqual,
        "<" | "LE" => Relation::Less,
        "<=" | "LEQ" => Relation::LessOrEqual,
        ">" | "GE" => Relation::Greater,
        ">=" | "GEQ" => Relation::GreaterOrEqual,
        _ => return None,
    })
}

pub(super) fn holds(relation: Relation, ordering: Ordering) -> bool {
    match relation {
        Relation::Equal => ordering.is_eq(),
        Relation::NotEqual => ordering.is_ne(),
        Relation::Less => ordering.is_lt(),
        Relation::LessOrEqual => ordering.is_le(),
        Relation::Greater => ordering.is_gt(),
        Relation::GreaterOrEqual => ordering.is_ge(),
    }
}

/// Swaps `=` and `!=`. `None` for an ordering.
pub(super) fn opposite(relation: Relation) -> Option<Relation> {
    match relation {
        Relation::Equal => Some(Relation::NotEqual),
        Relation::NotEqual => Some(Relation::Equal),
        _ => None,
    }
}

fn mirrored(relation: Relation) -> Relation {
    match relation {
        Relation::Less => Relation::Greater,
        Relation::LessOrEqual => Relation::GreaterOrEqual,
        Relation::Greater => Relation::Less,
        Relation::GreaterOrEqual => Relation::LessOrEqual,
        symmetric => symmetric,
    }
}

/// The value of arithmetic on constants. Both hosts compute in 32 bits, so an overflow gives
/// `None`, as does dividing a negative number, which their versions round differently.
pub(super) fn constant(node: Node, leaf: &mut dyn FnMut(Node) -> Option<i32>) -> Option<i32> {
    let node = node.ungrouped();
    match (node.shape(), node.operator()) {
        (Shape::Prefix, "+") => constant(node.last(), leaf),
        (Shape::Prefix, "-") => constant(node.last(), leaf)?.checked_neg(),
        (Shape::Infix, operator @ ("+" | "-" | "*" | "/" | "%" | "mod")) => {
            let (left, right) = (constant(node.first(), leaf)?, constant(node.last(), leaf)?);
            match operator {
                "+" => left.checked_add(right),
                "-" => left.checked_sub(right),
                "*" => left.checked_mul(right),
                _ if left < 0 || right <= 0 => None,
                "/" => Some(left / right),
                _ => Some(left % right),
            }
        }
        _ => leaf(node),
    }
}
