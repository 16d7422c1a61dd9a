//! Formulas as their authors write them: shared, immutable trees.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::Class;

/// A proposition. The caller keeps the names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atom(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Not,
    Next,
    Eventually,
    Always,
    Yesterday,
    WeakYesterday,
    Once,
    Historically,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    And,
    Or,
    Xor,
    Implies,
    Iff,
    Until,
    WeakUntil,
    Release,
    StrongRelease,
    Since,
    Trigger,
}

impl Unary {
    pub fn is_past(self) -> bool {
        matches!(self, Self::Yesterday | Self::WeakYesterday | Self::Once | Self::Historically)
    }
}

impl Binary {
    pub fn is_past(self) -> bool {
        matches!(self, Self::Since | Self::Trigger)
    }

    pub fn is_boolean(self) -> bool {
        matches!(self, Self::And | Self::Or | Self::Xor | Self::Implies | Self::Iff)
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Kind {
    Constant(bool),
    Atom(Atom),
    Unary(Unary, Formula),
    Binary(Binary, Formula, Formula),
}

/// A formula of LTL with past. Cloning and hashing take constant time; equality is structural.
///
/// The constructors simplify nothing. Algorithms recurse on [`Formula::height`], so the caller
/// bounds it to suit its stack.
#[derive(Clone)]
pub struct Formula(Arc<Node>);

struct Node {
    kind: Kind,
    hash: u64,
    size: u32,
    height: u32,
    class: Class,
    has_past: bool,
    is_boolean: bool,
}

impl Formula {
    pub fn new(kind: Kind) -> Formula {
        let (class, past, boolean) = match &kind {
            Kind::Constant(_) | Kind::Atom(_) => (Class::Bounded, false, true),
            Kind::Unary(op, x) => {
                (Class::of_unary(*op, x.0.class), op.is_past(), *op == Unary::Not)
            }
            Kind::Binary(op, x, y) => {
                (Class::of_binary(*op, x.0.class, y.0.class), op.is_past(), op.is_boolean())
            }
        };
        let (mut size, mut height, mut has_past, mut is_boolean) = (1u32, 1, past, boolean);
        for operand in kind.operands() {
            size = size.saturating_add(operand.0.size);
            height = height.max(operand.0.height + 1);
            has_past |= operand.0.has_past;
            is_boolean &= operand.0.is_boolean;
        }
        let hash = FxBuildHasher.hash_one(&kind);
        Formula(Arc::new(Node { kind, hash, size, height, class, has_past, is_boolean }))
    }

    /// An atom that stands in for `hidden`, with its class.
    pub(crate) fn placeholder(atom: Atom, hidden: &Formula) -> Formula {
        let kind = Kind::Atom(atom);
        let hash = FxBuildHasher.hash_one(&kind);
        Formula(Arc::new(Node { kind, hash, size: 1, height: 1, ..*hidden.0 }))
    }

    pub fn constant(value: bool) -> Formula {
        Formula::new(Kind::Constant(value))
    }

    pub fn atom(atom: Atom) -> Formula {
        Formula::new(Kind::Atom(atom))
    }

    pub fn unary(op: Unary, operand: Formula) -> Formula {
        Formula::new(Kind::Unary(op, operand))
    }

    pub fn binary(op: Binary, left: Formula, right: Formula) -> Formula {
        Formula::new(Kind::Binary(op, left, right))
    }

    /// The conjunction, grouped to the left; `true` if there is no part.
    pub fn all(parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::chain(Binary::And, parts)
    }

    /// The disjunction, grouped to the left; `false` if there is no part.
    pub fn any(parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::chain(Binary::Or, parts)
    }

    pub(crate) fn chain(op: Binary, parts: impl IntoIterator<Item = Formula>) -> Formula {
        let joined = parts.into_iter().reduce(|left, right| Formula::binary(op, left, right));
        joined.unwrap_or_else(|| Formula::constant(op == Binary::And))
    }

    #[must_use]
    pub fn negated(&self) -> Formula {
        Formula::unary(Unary::Not, self.clone())
    }

    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    pub fn operands(&self) -> impl Iterator<Item = &Formula> {
        self.0.kind.operands()
    }

    /// The class as written.
    pub fn syntactic_class(&self) -> Class {
        self.0.class
    }

    /// The number of symbols when written out, saturating.
    pub fn size(&self) -> usize {
        self.0.size as usize
    }

    pub fn height(&self) -> usize {
        self.0.height as usize
    }

    pub fn has_past(&self) -> bool {
        self.0.has_past
    }

    /// Whether it has no temporal operator.
    pub fn is_boolean(&self) -> bool {
        self.0.is_boolean
    }

    /// The operands of a chain of `op`, however it is grouped, from left to right.
    pub fn chain_operands(&self, op: Binary) -> Vec<&Formula> {
        let (mut parts, mut stack) = (Vec::new(), vec![self]);
        while let Some(formula) = stack.pop() {
            match formula.kind() {
                Kind::Binary(inner, left, right) if *inner == op => stack.extend([right, left]),
                _ => parts.push(formula),
            }
        }
        parts
    }

    /// The distinct operands of a chain of `&`. Shared ones are visited once.
    pub(crate) fn conjuncts(&self) -> Vec<&Formula> {
        let is_and = |formula: &Formula| matches!(formula.kind(), Kind::Binary(Binary::And, ..));
        self.visit(is_and).into_iter().filter(|part| !is_and(part)).collect()
    }

    /// Every distinct subformula, in order of first appearance, this one first.
    pub(crate) fn subformulas(&self) -> Vec<&Formula> {
        self.visit(|_| true)
    }

    fn visit(&self, descend: impl Fn(&Formula) -> bool) -> Vec<&Formula> {
        let (mut found, mut seen, mut stack) = (Vec::new(), FxHashSet::default(), vec![self]);
        while let Some(formula) = stack.pop() {
            if seen.insert(formula) {
                found.push(formula);
                let top = stack.len();
                stack.extend(formula.operands().filter(|_| descend(formula)));
                stack[top..].reverse();
            }
        }
        found
    }

    /// Its atoms, in order of first appearance.
    pub fn atoms(&self) -> Vec<Atom> {
        let atom = |formula: &Formula| match formula.kind() {
            Kind::Atom(atom) => Some(*atom),
            _ => None,
        };
        self.subformulas().into_iter().filter_map(atom).collect()
    }

    /// The same operator on other operands.
    #[must_use]
    pub fn map_operands(&self, mut change: impl FnMut(&Formula) -> Formula) -> Formula {
        let kind = match self.kind() {
            Kind::Constant(_) | Kind::Atom(_) => return self.clone(),
            Kind::Unary(op, x) => Kind::Unary(*op, change(x)),
            Kind::Binary(op, x, y) => Kind::Binary(*op, change(x), change(y)),
        };
        let same = kind.operands().zip(self.operands()).all(|(new, old)| new.is(old));
        if same { self.clone() } else { Formula::new(kind) }
    }

    /// Replaces, from the top down, each subformula for which `replacement` gives one.
    #[must_use]
    pub fn substitute(&self, mut replacement: impl FnMut(&Formula) -> Option<Formula>) -> Formula {
        fn go(
            formula: &Formula,
            replacement: &mut dyn FnMut(&Formula) -> Option<Formula>,
            done: &mut FxHashMap<Formula, Formula>,
        ) -> Formula {
            if let Some(known) = done.get(formula) {
                return known.clone();
            }
            let new = replacement(formula)
                .unwrap_or_else(|| formula.map_operands(|x| go(x, replacement, done)));
            done.insert(formula.clone(), new.clone());
            new
        }
        go(self, &mut replacement, &mut FxHashMap::default())
    }

    /// The subformula reached by taking the operand (0 or 1) that each step of `path` names.
    pub fn at(&self, path: &[u8]) -> Option<&Formula> {
        path.iter().try_fold(self, |formula, &step| formula.operands().nth(step.into()))
    }

    /// This formula with `new` in place of the subformula at `path`.
    #[must_use]
    pub(crate) fn replace_at(&self, path: &[u8], new: &Formula) -> Formula {
        let Some((&step, rest)) = path.split_first() else { return new.clone() };
        let mut index = 0;
        self.map_operands(|operand| {
            index += 1;
            if index == step + 1 { operand.replace_at(rest, new) } else { operand.clone() }
        })
    }

    /// Whether the two are one node in memory.
    fn is(&self, other: &Formula) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// Remembers the large pairs found equal, or shared subformulas would take exponential time.
    fn equals(&self, other: &Formula, equal: &mut FxHashSet<(*const Node, *const Node)>) -> bool {
        if self.is(other) {
            return true;
        }
        if self.0.hash != other.0.hash {
            return false;
        }
        if self.0.size > 256 && !equal.insert((Arc::as_ptr(&self.0), Arc::as_ptr(&other.0))) {
            return true;
        }
        match (self.kind(), other.kind()) {
            (Kind::Constant(a), Kind::Constant(b)) => a == b,
            (Kind::Atom(a), Kind::Atom(b)) => a == b,
            (Kind::Unary(op, a), Kind::Unary(other, b)) => op == other && a.equals(b, equal),
            (Kind::Binary(op, a, b), Kind::Binary(other, c, d)) => {
                op == other && a.equals(c, equal) && b.equals(d, equal)
            }
            _ => false,
        }
    }
}

impl Kind {
    fn operands(&self) -> impl Iterator<Item = &Formula> {
        let operands = match self {
            Kind::Constant(_) | Kind::Atom(_) => [None, None],
            Kind::Unary(_, x) => [Some(x), None],
            Kind::Binary(_, x, y) => [Some(x), Some(y)],
        };
        operands.into_iter().flatten()
    }
}

impl PartialEq for Formula {
    fn eq(&self, other: &Formula) -> bool {
        self.equals(other, &mut FxHashSet::default())
    }
}

impl Eq for Formula {}

impl Hash for Formula {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

/// Fully bracketed native syntax, with atom `n` as `pn`.
impl std::fmt::Debug for Formula {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        const UNARY: [&str; 8] = ["!", "X ", "F ", "G ", "Y ", "Z ", "O ", "H "];
        const BINARY: [&str; 11] = ["&", "|", "xor", "->", "<->", "U", "W", "R", "M", "S", "T"];
        match self.kind() {
            Kind::Constant(value) => write!(f, "{}", u8::from(*value)),
            Kind::Atom(atom) => write!(f, "p{}", atom.0),
            Kind::Unary(op, x) => write!(f, "{}{x:?}", UNARY[*op as usize]),
            Kind::Binary(op, x, y) => write!(f, "({x:?} {} {y:?})", BINARY[*op as usize]),
        }
    }
}
