//! Syntax trees to formulas: definitions and bounds are written out, and atoms get their meaning.

mod atoms;
mod bounds;
mod outline;

use std::collections::BTreeMap;
use std::sync::Arc;

use ltl_grammar::host::Domain;
use ltl_grammar::native::Reference;
use ltl_grammar::{BinaryOp, Expr, ExprKind, Span, UnaryOp};
use ltl_logic::{Alphabet, Binary, Budget, Formula, Unary, Undecided};
use rustc_hash::FxHashMap;

use crate::base::code::Code;
use crate::base::finding::Finding;
use crate::document::{Document, Property};
pub(crate) use atoms::Atoms;
use atoms::Sort;
pub(crate) use outline::{Form, Outline};

/// The most symbols that writing out one property may take.
const MAX_SYMBOLS: usize = 2_000_000;
/// The most levels that it may then have.
const MAX_HEIGHT: usize = 10_000;
/// A cycle of an assertion with a reset takes three levels.
const MAX_ASSERTION_HEIGHT: usize = 14_000;
/// Relating the comparisons of a term takes the square of their number.
const MAX_COMPARISONS: usize = 4_000;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Limit {
    Symbols,
    Height(usize),
    Bound,
    Comparisons,
}

impl Limit {
    pub(crate) fn finding(self, span: Span) -> Finding {
        let message = match self {
            Limit::Symbols => format!("written out, this formula has over {MAX_SYMBOLS} symbols"),
            Limit::Height(most) => {
                format!("written out, this formula nests over {most} levels deep")
            }
            Limit::Comparisons => {
                format!("this formula has over {MAX_COMPARISONS} different comparisons")
            }
            Limit::Bound => format!("a bound in this formula is over {}", bounds::MAX_BOUND),
        };
        Finding::new(Code::SyntaxError, span, format!("{message}, which is the limit"))
    }
}

type Result<T> = std::result::Result<T, Limit>;

/// A property as the logic sees it, with the `G` that its section implies.
pub(crate) struct Lowered<'a> {
    pub(crate) formula: Formula,
    pub(crate) atoms: Atoms<'a>,
    pub(crate) alphabet: Alphabet,
}

impl<'a> Lowered<'a> {
    pub(crate) fn of(property: Property<'a>) -> std::result::Result<Lowered<'a>, Finding> {
        if let Some(why) = property.why_unread() {
            return Err(Finding::new(
                Code::NotAnalysed,
                property.expr().span,
                format!("it gets no class: {why}"),
            ));
        }
        let mut lowering = Lowering::new(property, Atoms::default());
        match lowering.whole(property) {
            Ok(formula) => Ok(lowering.finish(formula)),
            Err(limit) => Err(limit.finding(property.expr().span)),
        }
    }
}

/// How much of a host's model a proof may rest on. A condition that names something else becomes an
/// atom of its own, and a type that is not settled is not used.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Trust {
    /// Neither macros nor `DEFINE`s, since those are often set from outside or edited later.
    Declarations,
    /// All that is the same under any `-D`.
    Unconditional,
    Everything,
}

pub(crate) struct Lowering<'a> {
    document: &'a Document,
    pub(crate) atoms: Atoms<'a>,
    /// The parameters of the definition that is being written out, with their values.
    parameters: Vec<(&'a str, Formula)>,
    /// The property's text, where each parametric expansion is to become an atom of its own.
    abstracted: Option<&'a str>,
    trust: Trust,
    /// The declared types in the property's scope.
    domains: Option<&'a BTreeMap<String, Domain>>,
    expansions: FxHashMap<*const Expr, Formula>,
    symbols: usize,
    depth: usize,
}

impl<'a> Lowering<'a> {
    /// For the expressions of `property`. Properties that are compared pass their `atoms` on.
    pub(crate) fn new(property: Property<'a>, mut atoms: Atoms<'a>) -> Lowering<'a> {
        let names = property.parameters().iter().map(|name| name.text.as_str());
        let parameters =
            names.map(|name| (name, atoms.get(name, Sort::Placeholder, None))).collect();
        let file = property.document().host();
        let domains = file.and_then(|file| file.facts.domains.get(property.specification()?));
        Lowering { parameters, domains, ..Lowering::in_document(property.document(), atoms) }
    }

    /// For expressions that are part of no property.
    pub(crate) fn in_document(document: &'a Document, atoms: Atoms<'a>) -> Lowering<'a> {
        Lowering {
            document,
            atoms,
            parameters: Vec::new(),
            abstracted: None,
            trust: Trust::Everything,
            domains: None,
            expansions: FxHashMap::default(),
            symbols: 0,
            depth: 0,
        }
    }

    /// What is proved of the result then holds for every value of a TLSF file's parameters.
    pub(crate) fn abstracting(self, text: &'a str) -> Lowering<'a> {
        Lowering { abstracted: Some(text), ..self }
    }

    /// What is proved of the result then rests on no more of the model than `trust` says.
    pub(crate) fn trusting(self, trust: Trust, text: &'a str) -> Lowering<'a> {
        Lowering { trust, ..self.abstracting(text) }
    }

    pub(crate) fn finish(self, formula: Formula) -> Lowered<'a> {
        Lowered { formula, alphabet: self.atoms.alphabet(), atoms: self.atoms }
    }

    pub(crate) fn whole(&mut self, property: Property<'a>) -> Result<Formula> {
        self.lower(property.expr()).map(|body| in_context(property, body))
    }

    pub(crate) fn lower(&mut self, expr: &'a Expr) -> Result<Formula> {
        self.symbols += 1;
        self.depth += 1;
        if self.symbols > MAX_SYMBOLS {
            return Err(Limit::Symbols);
        }
        if self.depth > MAX_HEIGHT {
            return Err(Limit::Height(MAX_HEIGHT));
        }
        let formula = self.node(expr)?;
        self.depth -= 1;
        if self.atoms.comparisons > MAX_COMPARISONS {
            return Err(Limit::Comparisons);
        }
        let highest = if self.document.dialect().language().is_translated {
            MAX_ASSERTION_HEIGHT
        } else {
            MAX_HEIGHT
        };
        if formula.height() > highest { Err(Limit::Height(highest)) } else { Ok(formula) }
    }

    fn node(&mut self, expr: &'a Expr) -> Result<Formula> {
        if self.trust != Trust::Everything
            && expr.operands().is_empty()
            && let Some(text) = self.abstracted.map(|text| &text[expr.span.range()])
            && (self.document.names_conditional(text)
                || self.trust == Trust::Declarations && self.document.names_definition(text))
        {
            return Ok(self.atoms.get(text, Sort::Placeholder, None));
        }
        Ok(match &expr.kind {
            ExprKind::Constant(value) => Formula::constant(*value),
            ExprKind::Group(inner) => self.lower(inner)?,
            ExprKind::Atom(atom) => match self.named(expr, &[])? {
                Some(formula) => formula,
                None => self.atom(atom),
            },
            ExprKind::Call { arguments, .. } if self.document.host().is_some() => {
                self.lower(&arguments[0])?
            }
            ExprKind::Call { name, arguments } => match self.named(expr, arguments)? {
                Some(formula) => formula,
                None => self.atoms.get(&name.text, Sort::Placeholder, None),
            },
            ExprKind::Unary { operator, operand } => {
                let (op, operand) = (unary(operator.op), self.lower(operand)?);
                match operator.bounds {
                    None => Formula::unary(op, operand),
                    Some(range) => bounds::unary(op, range, &operand, &mut self.symbols)?,
                }
            }
            ExprKind::Binary { operator, left, right } => {
                let (op, left, right) =
                    (binary(operator.op), self.lower(left)?, self.lower(right)?);
                match operator.bounds {
                    None => Formula::binary(op, left, right),
                    Some(range) => bounds::binary(op, range, &left, &right, &mut self.symbols)?,
                }
            }
            ExprKind::Expansion(expansion) => {
                if let Some(text) = self.abstracted.filter(|_| expansion.parametric) {
                    return Ok(self.atoms.get(&text[expr.span.range()], Sort::Placeholder, None));
                }
                if let Some(known) = self.expansions.get(&Arc::as_ptr(&expansion.body)) {
                    return Ok(known.clone());
                }
                let abstracted = self.abstracted.take();
                let formula = self.lower(&expansion.body)?;
                self.abstracted = abstracted;
                self.expansions.insert(Arc::as_ptr(&expansion.body), formula.clone());
                formula
            }
        })
    }

    fn atom(&mut self, atom: &'a ltl_grammar::Atom) -> Formula {
        let comparison = atom.comparison.as_deref();
        if let Some((term, domain)) =
            comparison.and_then(|it| self.domains?.get_key_value(&it.term))
            && (domain.is_settled || self.trust == Trust::Everything)
        {
            self.atoms.domains.insert(term, &domain.values);
        }
        self.atoms.get(&atom.text, Sort::Proposition, comparison)
    }

    /// The value of a parameter or of a `let`; `None` for any other name.
    fn named(&mut self, expr: &'a Expr, arguments: &'a [Expr]) -> Result<Option<Formula>> {
        let Some(Reference { name, .. }) = Reference::of(expr) else { return Ok(None) };
        if let Some((_, value)) = self.parameters.iter().find(|(known, _)| *known == name) {
            return Ok(Some(value.clone()));
        }
        let Some(definition) = self.document.definition(name) else { return Ok(None) };
        let Some(body) = &definition.statement.body else { return Ok(None) };
        if let Some(known) = self.expansions.get(&std::ptr::from_ref(body)) {
            return Ok(Some(known.clone()));
        }
        let mut parameters = Vec::new();
        for (parameter, argument) in definition.statement.parameters.iter().zip(arguments) {
            parameters.push((parameter.text.as_str(), self.lower(argument)?));
        }
        let outer = std::mem::replace(&mut self.parameters, parameters);
        let formula = self.lower(body)?;
        self.parameters = outer;
        if arguments.is_empty() {
            self.expansions.insert(body, formula.clone());
        }
        // Its parts are shared, so a formula can be far larger than the work of building it.
        if formula.size() > MAX_SYMBOLS { Err(Limit::Symbols) } else { Ok(Some(formula)) }
    }
}

/// The formulas of several properties over one set of atoms.
pub(crate) fn lower_together<'a>(
    properties: &[Property<'a>],
    trust: Trust,
    budget: &Budget,
) -> std::result::Result<(Vec<Formula>, Atoms<'a>), Undecided> {
    let (mut formulas, mut atoms) = (Vec::new(), Atoms::default());
    for &property in properties {
        if budget.check() == Err(Undecided::Cancelled) {
            return Err(Undecided::Cancelled);
        }
        let mut lowering = Lowering::new(property, atoms);
        if trust != Trust::Everything {
            lowering = lowering.trusting(trust, property.text());
        }
        formulas.push(lowering.whole(property).map_err(|_| Undecided::TooLarge)?);
        atoms = lowering.atoms;
    }
    Ok((formulas, atoms))
}

/// The formulas of expressions that use no `let`, and the names of their atoms. `None` past a limit.
pub fn lower_all(document: &Document, parts: &[Expr]) -> Option<(Vec<Formula>, Vec<String>)> {
    let mut lowering = Lowering::in_document(document, Atoms::default());
    let formulas: Option<_> = parts.iter().map(|part| lowering.lower(part).ok()).collect();
    Some((formulas?, lowering.atoms.names()))
}

/// Its height stays within the limit however many parts there are.
pub(crate) fn balanced_conjunction(parts: &[Formula]) -> Formula {
    if parts.len() <= 16 {
        return Formula::all(parts.iter().cloned());
    }
    let (left, right) = parts.split_at(parts.len() / 2);
    Formula::binary(Binary::And, balanced_conjunction(left), balanced_conjunction(right))
}

/// `body` under the `G` that the property's section implies, if it implies one.
pub(crate) fn in_context(property: Property, body: Formula) -> Formula {
    if property.is_under_always() { Formula::unary(Unary::Always, body) } else { body }
}

macro_rules! same_operators {
    ($lower:ident, $raise:ident, $syntax:ident, $logic:ident: $($op:ident)*) => {
        pub(crate) fn $lower(op: $syntax) -> $logic {
            match op {
                $($syntax::$op => $logic::$op,)*
            }
        }

        pub(crate) fn $raise(op: $logic) -> $syntax {
            match op {
                $($logic::$op => $syntax::$op,)*
            }
        }
    };
}

same_operators!(unary, unary_syntax, UnaryOp, Unary:
    Not Next Eventually Always Yesterday WeakYesterday Once Historically);
same_operators!(binary, binary_syntax, BinaryOp, Binary:
    And Or Xor Implies Iff Until WeakUntil Release StrongRelease Since Trigger);
