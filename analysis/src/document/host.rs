//! The properties of a host file, made independent of their places.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash};
use std::sync::Arc;

use ltl_grammar::host::{Domain, HostFile, Property, Role};
use ltl_grammar::{Dialect, Digest, Expansion, Expr, ExprKind, Name, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{HostSource, Source, Unit};
use crate::base::code::Code;
use crate::base::finding::{Finding, Key, Severity};

/// A surprising parse is an error where the tool goes on to refuse what it has read.
pub(super) fn remarks(file: &HostFile) -> Vec<Finding> {
    let refusals: FxHashSet<&Span> = file.facts.refusals.iter().collect();
    let graded = |finding: Finding| match finding.code {
        Code::SurprisingParse if refusals.contains(&finding.span) => {
            Finding { severity: Severity::Error, ..finding }
        }
        _ => finding,
    };
    file.remarks.iter().cloned().map(Finding::from).map(graded).collect()
}

pub(super) fn units(dialect: Dialect, text: &str, file: &HostFile) -> Vec<Unit> {
    let mut bodies = FxHashMap::default();
    let facts = &file.facts;
    let model = Digest::of(|hasher| {
        (file.strict, file.fairness.is_empty(), facts.may_deadlock, &facts.conditional_names)
            .hash(hasher)
    });
    let unit = |property: &Property| {
        let (span, source) = rebased(property);
        let key = Key(Digest::of(|hasher| {
            (dialect, model, source.role, &source.caveats, &text[span.range()]).hash(hasher);
            hash_meaning(&source.formula, facts.domains.get(&source.scope), hasher, &mut bodies);
        }));
        Unit { span, key, source: Source::Host(Box::new(source)) }
    };
    let mut units: Vec<Unit> = file.properties.iter().map(unit).collect();
    units.sort_by_key(|unit| unit.span.start);
    units
}

fn rebased(property: &Property) -> (Span, HostSource) {
    let (mut span, mut formula) = (property.span, property.formula.clone());
    if property.role == Role::Specification {
        let expansion = Expansion { body: Arc::new(formula), parametric: true };
        formula = Expr { span, kind: ExprKind::Expansion(expansion) };
    }
    span = span.cover(formula.span);
    rebase(&mut formula, span.start);
    let name = property.name.as_ref().map(|name| Name {
        span: moved_back(if span.contains(name.span) { name.span } else { span }, span.start),
        text: name.text.clone(),
    });
    let mut caveats = property.caveats.clone();
    caveats.fallible.iter_mut().for_each(|place| *place = moved_back(*place, span.start));
    (
        span,
        HostSource { name, role: property.role, scope: property.scope.clone(), formula, caveats },
    )
}

impl crate::document::Property<'_> {
    /// The operands of its big operators, with spans that are places in its text.
    pub(crate) fn big_operands(&self) -> Vec<Expr> {
        let all = self.document().host().map_or(&[][..], |file| &file.big_operands);
        let first = all.partition_point(|operand| operand.span.start < self.offset());
        let own = all[first..].iter().take_while(|operand| self.span().contains(operand.span));
        let rebased = |operand: &Expr| {
            let mut operand = operand.clone();
            rebase(&mut operand, self.offset());
            operand
        };
        own.map(rebased).collect()
    }
}

fn moved_back(span: Span, offset: usize) -> Span {
    Span::new(span.start.saturating_sub(offset), span.end.saturating_sub(offset))
}

fn rebase(expr: &mut Expr, offset: usize) {
    expr.span = moved_back(expr.span, offset);
    match &mut expr.kind {
        ExprKind::Group(inner) => rebase(inner, offset),
        ExprKind::Unary { operator, operand } => {
            operator.span = moved_back(operator.span, offset);
            rebase(operand, offset);
        }
        ExprKind::Binary { operator, left, right } => {
            operator.span = moved_back(operator.span, offset);
            rebase(left, offset);
            rebase(right, offset);
        }
        ExprKind::Call { name, arguments } => {
            name.span = moved_back(name.span, offset);
            arguments.iter_mut().for_each(|argument| rebase(argument, offset));
        }
        _ => {}
    }
}

/// Hashes all but the spans. Each body is hashed once; it is kept so that its address stays its own.
fn hash_meaning(
    expr: &Expr,
    domains: Option<&BTreeMap<String, Domain>>,
    hasher: &mut DefaultHasher,
    bodies: &mut FxHashMap<*const Expr, (Digest, Arc<Expr>)>,
) {
    for expr in expr.descendants() {
        std::mem::discriminant(&expr.kind).hash(hasher);
        match &expr.kind {
            ExprKind::Constant(value) => value.hash(hasher),
            ExprKind::Atom(atom) => {
                let domain = atom.comparison.as_ref().and_then(|it| domains?.get(&it.term));
                (atom, domain).hash(hasher);
            }
            ExprKind::Unary { operator, .. } => (operator.op, operator.bounds).hash(hasher),
            ExprKind::Binary { operator, .. } => (operator.op, operator.bounds).hash(hasher),
            ExprKind::Expansion(Expansion { body, parametric }) => {
                let known = bodies.get(&Arc::as_ptr(body)).map(|(digest, _)| *digest);
                let digest = known.unwrap_or_else(|| {
                    Digest::of(|hasher| hash_meaning(body, domains, hasher, bodies))
                });
                bodies.insert(Arc::as_ptr(body), (digest, Arc::clone(body)));
                (digest, parametric).hash(hasher);
            }
            ExprKind::Call { name, .. } => name.text.hash(hasher),
            ExprKind::Group(_) => {}
        }
    }
}
