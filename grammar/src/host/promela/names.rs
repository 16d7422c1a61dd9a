//! What each name in an `ltl` block refers to, and the errors for those that SPIN would not find.

use super::model::{GLOBAL, INLINE, Model, Variable};
use crate::Remark;
use crate::RemarkKind;
use crate::host::remarks::{error, remark};
use crate::host::syntax::{Node, Shape, Tree};
use crate::host::undeclared::Undeclared;

const PREDEFINED: [&str; 17] = [
    "_",
    "_last",
    "_nr_pr",
    "_pid",
    "_priority",
    "np_",
    "timeout",
    "STDIN",
    "len",
    "enabled",
    "pc_value",
    "get_priority",
    "empty",
    "nempty",
    "full",
    "nfull",
    "eval",
];

pub(super) fn is_predefined(name: &str) -> bool {
    PREDEFINED.contains(&name)
}

impl<'a> Model<'a> {
    /// The variable that a name, an element, a field or a remote reference is of.
    pub(super) fn variable(&self, node: Node) -> Option<&Variable<'a>> {
        let find = |owner: &'a str, name: &str| {
            let (&name, _) = self.variables.get_key_value(name)?;
            self.owned.get(&(owner, name))
        };
        let name = node.tokens().last()?.text;
        match (node.shape(), node.operator()) {
            (Shape::Leaf, _) => find(GLOBAL, name),
            (Shape::Index, _) => self.variable(node.first()),
            (Shape::Member, ".") => find(self.variable(node.first())?.kind, name),
            (Shape::Member, ":") => find(self.process(node.first())?, name).or(find(INLINE, name)),
            _ => None,
        }
    }

    /// The process of `P` or `P[0]`.
    fn process(&self, node: Node) -> Option<&'a str> {
        let name = if node.shape() == Shape::Index { node.first() } else { node };
        self.processes.get(name.name()?).copied()
    }

    fn variables_of(&self, owner: &'a str) -> impl Iterator<Item = &'a str> {
        self.owned.keys().filter(move |(of, _)| *of == owner).map(|(_, name)| *name)
    }
}

/// `macros` are offered where a name is close to one of them.
pub(super) fn misnamed(
    tree: &Tree,
    model: &Model,
    macros: &[String],
    undeclared: &Undeclared,
) -> Vec<Remark> {
    let check = |node: Node| match (node.shape(), model.variable(node)) {
        (Shape::Leaf | Shape::Member, Some(variable)) => missing_index(node, variable),
        (Shape::Leaf, None) => global(node, model, macros, undeclared),
        (Shape::Member, None) => member(node, model, undeclared),
        _ => None,
    };
    tree.nodes().filter_map(check).collect()
}

fn missing_index(node: Node, variable: &Variable) -> Option<Remark> {
    let is_indexed = |up: Node| up.shape() == Shape::Index && up.start() == node.start();
    let name = node.tokens().last()?;
    (variable.is_array && !node.parent().is_some_and(is_indexed)).then(|| {
        let name_text = name.text;
        error(
            name.span,
            format!("`{name_text}` is an array: give an index, as in `{name_text}[0]`"),
        )
    })
}

fn global(node: Node, model: &Model, macros: &[String], undeclared: &Undeclared) -> Option<Remark> {
    let (name, token) = (node.name()?, &node.tokens()[0]);
    if is_predefined(name) || model.constants.contains_key(name) {
        return None;
    }
    if model.processes.contains(name) {
        let is_remote = std::iter::successors(node.parent(), |up| up.parent())
            .take(2)
            .any(|up| up.shape() == Shape::Member && up.start() == node.start());
        let message = format!("`{name}` is a process: write `{name}@label` or `{name}:variable`");
        return (!is_remote).then(|| error(token.span, message));
    }
    let owners =
        model.processes.iter().filter(|&&process| model.owned.contains_key(&(process, name)));
    if let Some(process) = owners.min() {
        let message = format!(
            "`{name}` is local to the process `{process}`: write `{process}:{name}`, or make it global"
        );
        return Some(remark(RemarkKind::UnknownName, token.span, message));
    }
    let others = model.constants.keys().chain(&model.processes).copied();
    let known = model.variables_of(GLOBAL).chain(others).chain(macros.iter().map(String::as_str));
    undeclared.remark(token, format!("`{name}` is not declared"), known)
}

fn member(node: Node, model: &Model, undeclared: &Undeclared) -> Option<Remark> {
    let (token, name) = node.tokens().last().map(|token| (token, token.text))?;
    if node.operator() == "." {
        let kind = model.variable(node.first())?.kind;
        let problem = format!("the type `{kind}` has no field `{name}`");
        return undeclared.remark(token, problem, model.variables_of(kind));
    }
    let process = model.process(node.first())?;
    if node.operator() == ":" {
        let problem = format!("the process `{process}` has no variable `{name}`");
        return undeclared.remark(token, problem, model.variables_of(process));
    }
    if [process, INLINE].iter().any(|&owner| model.labels.contains(&(owner, name))) {
        return None;
    }
    let labels = model.labels.iter().filter(|(owner, _)| *owner == process);
    let problem = format!("the process `{process}` has no label `{name}`");
    undeclared.remark(token, problem, labels.map(|(_, label)| *label))
}
