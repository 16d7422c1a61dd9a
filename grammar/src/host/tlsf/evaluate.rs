//! Evaluates a clause to a formula: its names, definitions and limits.

use rustc_hash::FxHashMap;

use super::globals::{Global, Globals};
use super::refusals::undeclared;
use super::value::{Formula, Value};
use crate::host::limits;
use crate::host::remarks::{error, note};
use crate::host::syntax::{Node, Shape, Tree};
use crate::host::token::{span_of, within};
use crate::{Operator, Remark, RemarkKind};

/// What a small clause may spend once the file's steps are used up.
const STEPS_PER_TOKEN: usize = 20;

pub(super) enum Stop {
    Fault(Box<Remark>),
    /// Reported at the clause, since no one part of it is to blame.
    Limit(String),
    /// A broken declaration was used, which has an error of its own.
    Reported,
}

pub(super) type Outcome<T> = Result<T, Stop>;

pub(super) fn fault<T>(node: Node, message: impl Into<String>) -> Outcome<T> {
    Err(Stop::Fault(Box::new(error(node.span(), message))))
}

pub(super) fn mismatch<T>(node: Node, expected: &str, found: &Value) -> Outcome<T> {
    fault(node, format!("expected {expected}, found {}", found.description()))
}

pub(super) struct Evaluator<'t> {
    globals: &'t Globals<'t>,
    /// Globals without arguments, and whether each depends on a parameter. `None` while evaluated.
    known: FxHashMap<&'t str, Option<(Value<'t>, bool)>>,
    pub(super) locals: Vec<(&'t str, Value<'t>)>,
    /// Where the locals of the definition being evaluated begin.
    frame: usize,
    /// Whether a parameter has been read since this was last cleared.
    parametric: bool,
    depth: usize,
    steps_for_clause: usize,
    steps_for_file: usize,
}

impl<'t> Evaluator<'t> {
    pub(super) fn new(globals: &'t Globals<'t>) -> Evaluator<'t> {
        let (known, locals) = Default::default();
        let steps_for_file = limits::TLSF_STEPS_IN_FILE;
        Evaluator {
            globals,
            known,
            locals,
            frame: 0,
            parametric: false,
            depth: 0,
            steps_for_clause: 0,
            steps_for_file,
        }
    }

    /// The clause's formula, and whether it depends on a parameter. `Err(None)` is a fault that one
    /// of the sorted errors in `refused` has reported already.
    pub(super) fn clause(
        &mut self,
        tree: &'t Tree<'t>,
        refused: &[Remark],
    ) -> Result<(Formula, bool), Option<Remark>> {
        let steps =
            self.steps_for_file.min(limits::TLSF_STEPS).max(tree.tokens.len() * STEPS_PER_TOKEN);
        (self.steps_for_clause, self.frame, self.depth, self.parametric) = (steps, 0, 0, false);
        self.locals.clear();
        let result = self.written(tree.root());
        self.steps_for_file = self.steps_for_file.saturating_sub(steps - self.steps_for_clause);
        match result {
            Ok(formula) => Ok((formula, self.parametric)),
            Err(Stop::Fault(remark)) => {
                let is_new = remark.kind == RemarkKind::NotAnalysed
                    || within(refused, remark.span, |it| it.span.start).is_empty();
                Err(is_new.then_some(*remark))
            }
            Err(Stop::Limit(message)) => Err(Some(error(tree.root().span(), message))),
            Err(Stop::Reported) => {
                let message =
                    "this clause is not analysed: it uses a name whose declaration has an error";
                Err(Some(note(tree.root().span(), message)))
            }
        }
    }

    /// A part of a clause's own text, which keeps its place and shape.
    fn written(&mut self, node: Node<'t>) -> Outcome<Formula> {
        let span = node.span();
        let operator = span_of(node.operator_tokens());
        let is_signal = |name| matches!(self.globals.names.get(name), Some(Global::Signal));
        let formula = if node.shape() == Shape::Group {
            self.written(node.first())?.grouped(span)
        } else if let Some(op) = node.binary() {
            let left = self.written(node.first())?;
            left.joined(
                Operator { span: operator, op, bounds: None },
                self.written(node.last())?,
                span,
            )
        } else if let Some((op, bounds)) = node.unary().zip(self.plain_bounds(node)?) {
            self.written(node.last())?.under(Operator { span: operator, op, bounds }, span)
        } else if node
            .leaf()
            .is_some_and(|text| matches!(text, "true" | "false") || is_signal(text))
        {
            self.formula(node)?.at(span)
        } else {
            let (formula, parametric) = self.tracking(|this| this.formula(node))?;
            // Shared parts cost nothing to build, but whoever reads the formula pays for them.
            self.spend(formula.size)?;
            formula.expanded(span, parametric)
        };
        self.checked(formula)
    }

    fn tracking<T>(
        &mut self,
        evaluate: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<(T, bool)> {
        let before = std::mem::take(&mut self.parametric);
        let value = evaluate(self)?;
        let parametric = self.parametric;
        self.parametric |= before;
        Ok((value, parametric))
    }

    pub(super) fn spend(&mut self, steps: usize) -> Outcome<()> {
        self.steps_for_clause = self.steps_for_clause.checked_sub(steps).ok_or_else(too_large)?;
        Ok(())
    }

    pub(super) fn checked(&self, formula: Formula) -> Outcome<Formula> {
        if formula.height > limits::NESTING {
            return Err(too_deep());
        }
        if formula.size > limits::TLSF_STEPS { Err(too_large()) } else { Ok(formula) }
    }

    pub(super) fn formula(&mut self, node: Node<'t>) -> Outcome<Formula> {
        match self.value(node)? {
            Value::Formula(formula) => Ok(formula),
            other => mismatch(node, "a formula", &other),
        }
    }

    pub(super) fn number(&mut self, node: Node<'t>) -> Outcome<i64> {
        match self.value(node)? {
            Value::Number(number) => Ok(number),
            other => mismatch(node, "a number", &other),
        }
    }

    pub(super) fn value(&mut self, node: Node<'t>) -> Outcome<Value<'t>> {
        self.nested(|this| this.value_of_shape(node.ungrouped()))
    }

    pub(super) fn nested<T>(
        &mut self,
        evaluate: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        self.spend(1)?;
        if self.depth >= limits::TLSF_DEPTH {
            return Err(Stop::Limit(format!(
                "definitions recurse more than {} levels deep here",
                limits::TLSF_DEPTH
            )));
        }
        self.depth += 1;
        let result = evaluate(self);
        self.depth -= 1;
        result
    }

    fn value_of_shape(&mut self, node: Node<'t>) -> Outcome<Value<'t>> {
        let formula = match (node.shape(), node.unary(), node.binary()) {
            (Shape::Leaf, ..) => return self.leaf(node),
            (Shape::Call, ..) => return self.call(node),
            (Shape::Index, ..) => self.bit(node)?,
            (_, Some(op), _) => self.unary(node, op)?,
            (_, _, Some(op)) => self.formula(node.first())?.binary(op, self.formula(node.last())?),
            _ => return self.operation(node),
        };
        self.checked(formula).map(Value::Formula)
    }

    fn leaf(&mut self, node: Node<'t>) -> Outcome<Value<'t>> {
        let text = node.tokens()[0].text;
        match text {
            "true" | "false" => return Ok(Value::Formula(Formula::constant(text == "true"))),
            "otherwise" | "_" => {
                return fault(node, format!("`{text}` belongs in the guard of a definition"));
            }
            _ if node.name().is_none() => {
                return text
                    .parse()
                    .map(Value::Number)
                    .or_else(|_| fault(node, "this number is too large"));
            }
            _ => {}
        }
        // A long list of locals is searched at a price.
        self.spend((self.locals.len() - self.frame) / 16)?;
        match self.locals[self.frame..].iter().rfind(|(name, _)| *name == text) {
            Some((_, value)) => Ok(value.clone()),
            None => self.global(node, text),
        }
    }

    fn lookup(&self, node: Node, name: &str) -> Outcome<&'t Global<'t>> {
        match self.globals.names.get(name) {
            Some(Global::Broken) => Err(Stop::Reported),
            Some(global) => Ok(global),
            None => Err(Stop::Fault(Box::new(undeclared(node, name)))),
        }
    }

    fn global(&mut self, node: Node<'t>, name: &'t str) -> Outcome<Value<'t>> {
        match self.known.get(name) {
            Some(Some((value, parametric))) => {
                self.parametric |= parametric;
                return Ok(value.clone());
            }
            Some(None) => return fault(node, format!("`{name}` is defined in terms of itself")),
            None => {}
        }
        let global = self.lookup(node, name)?;
        self.known.insert(name, None);
        let result = self.tracking(|this| {
            this.in_frame(Vec::new(), |this| this.global_value(node, name, global))
        });
        match &result {
            Ok(known) => self.known.insert(name, Some(known.clone())),
            Err(_) => self.known.remove(name),
        };
        result.map(|(value, _)| value)
    }

    fn global_value(
        &mut self,
        node: Node<'t>,
        name: &'t str,
        global: &'t Global<'t>,
    ) -> Outcome<Value<'t>> {
        match global {
            Global::Signal => Ok(Value::Formula(Formula::signal(name))),
            Global::Parameter(tree) => {
                self.parametric = true;
                self.value(tree.root())
            }
            Global::Definition { parameters, cases } if parameters.is_empty() => {
                self.cases(node, cases)
            }
            Global::Definition { parameters, .. } => {
                fault(node, format!("`{name}` takes {} argument(s)", parameters.len()))
            }
            Global::Bus(width) => Ok(Value::Bus { name, width: self.number(width.root())? }),
            Global::TypedBus(kind) => match self.lookup(node, kind.text)? {
                Global::Enumeration(patterns) => {
                    Ok(Value::Bus { name, width: patterns[0].len() as i64 })
                }
                _ => fault(node, format!("`{}` is not an enumeration", kind.text)),
            },
            Global::EnumerationValue(_, patterns) => Ok(Value::Enumerated(patterns.clone())),
            Global::Enumeration(_) | Global::Broken => {
                fault(node, format!("`{name}` is a type, not a value"))
            }
        }
    }

    fn in_frame<T>(
        &mut self,
        locals: Vec<(&'t str, Value<'t>)>,
        evaluate: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = std::mem::replace(&mut self.frame, self.locals.len());
        self.locals.extend(locals);
        let result = evaluate(self);
        self.locals.truncate(self.frame);
        self.frame = outer;
        result
    }

    fn call(&mut self, node: Node<'t>) -> Outcome<Value<'t>> {
        let name = node.tokens()[0].text;
        let Global::Definition { parameters, cases } = self.lookup(node.first(), name)? else {
            return fault(node.first(), format!("`{name}` takes no arguments"));
        };
        let given = node.children().len() - 1;
        if given != parameters.len() {
            return fault(
                node,
                format!("`{name}` takes {} argument(s), not {given}", parameters.len()),
            );
        }
        let mut locals = Vec::with_capacity(given);
        for (&parameter, argument) in parameters.iter().zip(node.children().skip(1)) {
            locals.push((parameter, self.value(argument)?));
        }
        self.in_frame(locals, |this| this.cases(node, cases))
    }

    /// The case whose guard holds, and `otherwise` if none does, wherever it is written.
    fn cases(&mut self, user: Node<'t>, cases: &'t [Tree<'t>]) -> Outcome<Value<'t>> {
        let name = user.tokens()[0].text;
        let (mut chosen, mut otherwise) = (None, None);
        for case in cases.iter().map(Tree::root) {
            self.spend(1)?;
            let bound = self.locals.len();
            let guard = (case.operator() == ":").then(|| case.first());
            if guard.is_some_and(|guard| guard.leaf() == Some("otherwise")) {
                otherwise = Some(case.last());
            } else if guard.map_or(Ok(true), |guard| self.guard(guard))? {
                let value = self.value(if guard.is_some() { case.last() } else { case })?;
                match &chosen {
                    None if value.is_true() => return Ok(value),
                    None => chosen = Some(value),
                    Some(first) if self.agree(first, &value)? => {}
                    Some(_) => {
                        let message = format!(
                            "several cases of `{name}` apply here, and syfco does not always take the first"
                        );
                        return Err(Stop::Fault(Box::new(note(user.span(), message))));
                    }
                }
            }
            self.locals.truncate(bound);
        }
        match (chosen, otherwise) {
            (Some(value), _) => Ok(value),
            (None, Some(case)) => self.value(case),
            (None, None) => fault(user, format!("no case of `{name}` applies to these arguments")),
        }
    }

    /// Of two cases that apply, syfco takes the one with the least value; `true` is the least
    /// formula. Tells whether that is known to be the first, which a reader expects.
    fn agree(&mut self, first: &Value<'t>, later: &Value<'t>) -> Outcome<bool> {
        if let (Value::Number(first), Value::Number(later)) = (first, later) {
            return Ok(first <= later);
        }
        self.weigh(first)?;
        self.weigh(later)?;
        Ok(first.key() == later.key())
    }

    /// A bit does not depend on the width of its bus, so a parametric width is not noted.
    fn bit(&mut self, node: Node<'t>) -> Outcome<Formula> {
        let before = self.parametric;
        let bus = self.value(node.first())?;
        let is_declared = |name| matches!(self.globals.names.get(name), Some(Global::Bus(_)));
        if node.first().name().is_some_and(is_declared) {
            self.parametric = before;
        }
        let Value::Bus { name, width } = bus else { return mismatch(node.first(), "a bus", &bus) };
        let index = self.number(node.last())?;
        if !(0..width).contains(&index) {
            return fault(node, format!("`{name}` has {width} bit(s), so it has no bit {index}"));
        }
        self.spend(name.len() / limits::BYTES_PER_STEP)?;
        Ok(Formula::bit(name, index))
    }
}

fn too_large() -> Stop {
    let (one, all) = (limits::TLSF_STEPS, limits::TLSF_STEPS_IN_FILE);
    Stop::Limit(format!(
        "this clause expands too far: the limit is {one} steps for a clause, and {all} for a file"
    ))
}

fn too_deep() -> Stop {
    Stop::Limit(format!("this clause expands to more than {} levels of nesting", limits::NESTING))
}
