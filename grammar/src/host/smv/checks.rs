//! The names that NuSMV would not find in a specification, and the operands that it would refuse.

use super::model::Model;
use super::types::{Type, Types};
use crate::Remark;
use crate::host::comparison::{opposite, relation};
use crate::host::layout::normalised;
use crate::host::lower::atoms;
use crate::host::remarks::error;
use crate::host::syntax::{Node, Shape, Tree};
use crate::host::undeclared::Undeclared;

/// The functions, constants and type names of NuSMV and nuXmv.
const PREDEFINED: &str = "self running time pi next abs max min count toint bool word1 signed unsigned \
    extend resize sizeof floor swconst uwconst typeof READ WRITE CONSTARRAY word boolean integer real \
    sin cos tan asin acos atan exp ln pow sqrt";

impl<'m> Model<'m> {
    /// The names that `module` declares itself or takes over by `ISA`.
    fn names_in(&self, module: &'m str) -> impl Iterator<Item = &'m str> {
        let mut modules = vec![module];
        let mut next = 0;
        while let Some(&heir) = modules.get(next) {
            for &(_, base) in self.inherits.iter().filter(|(of, _)| *of == heir) {
                if !modules.contains(&base) {
                    modules.push(base);
                }
            }
            next += 1;
        }
        modules
            .into_iter()
            .filter_map(|it| self.members.get(it))
            .flat_map(|all| all.keys().copied())
    }

    fn can_name(&self, module: &'m str, name: &str) -> bool {
        self.members.get(module).is_some_and(|members| members.contains_key(name))
            || self.added_names.contains(name)
            || PREDEFINED.split_whitespace().any(|known| known == name)
            // A module that is taken over by `ISA` sees the names of its heir.
            || self.inherits.iter().any(|&(_, base)| base == module) && self.is_declared(name)
            || self.names_in(module).any(|known| known == name)
    }
}

/// The errors for the names that are not declared. `macros` are offered where one is close.
pub(super) fn misnamed<'m>(
    tree: &Tree,
    module: &'m str,
    types: &mut Types<'m>,
    macros: &[&str],
    undeclared: &Undeclared,
) -> Vec<Remark> {
    let model = types.model;
    let mut check = |node: Node| {
        let token = node.tokens().last()?;
        let name = token.text;
        if node.name().is_some() && !model.constants.contains(name) && !model.can_name(module, name)
        {
            let problem = match model.is_declared(name) {
                true => format!("`{name}` is not declared in the module `{module}`"),
                false => format!("`{name}` is not declared"),
            };
            let others = model.constants.iter().chain(macros).copied();
            return undeclared.remark(token, problem, model.names_in(module).chain(others));
        }
        if node.shape() != Shape::Member || !token.is_word() || model.added_names.contains(name) {
            return None;
        }
        match types.of(module, node.first()) {
            Type::Instance(inner) if !model.can_name(inner, name) => {
                let problem = format!("the module `{inner}` does not declare `{name}`");
                undeclared.remark(token, problem, model.names_in(inner))
            }
            Type::Instance(_) | Type::Unknown => None,
            other => {
                let owner = described(node.first(), &other);
                Some(error(node.span(), format!("{owner}, so it has no member `{name}`")))
            }
        }
    };
    tree.nodes().filter_map(&mut check).collect()
}

/// The first type error of each condition.
pub(super) fn mistyped<'m>(tree: &Tree, module: &'m str, types: &mut Types<'m>) -> Vec<Remark> {
    let check = |atom: Node| {
        first_misfit(atom, module, types).or_else(|| {
            let found = types.of(module, atom);
            let advice = match found {
                Type::Boolean | Type::Unknown => return None,
                _ if matches!(atom.leaf(), Some("0" | "1")) => ": write `TRUE` or `FALSE`",
                Type::Array(..) | Type::Instance(_) => "",
                _ => ": compare it with a value",
            };
            let message =
                format!("{}, where NuSMV needs a Boolean{advice}", described(atom, &found));
            Some(error(atom.span(), message))
        })
    };
    atoms(tree.root()).into_iter().filter_map(check).collect()
}

fn first_misfit<'m>(node: Node, module: &'m str, types: &mut Types<'m>) -> Option<Remark> {
    let inner = node.children().find_map(|child| first_misfit(child, module, types));
    inner.or_else(|| misfit(node, module, types))
}

/// The error for an operator whose own operands have the wrong types.
fn misfit<'m>(node: Node, module: &'m str, types: &mut Types<'m>) -> Option<Remark> {
    use Type::*;
    if !matches!(node.shape(), Shape::Prefix | Shape::Infix | Shape::Index) {
        return None;
    }
    let (operator, operands) = (node.operator(), [node.first(), node.last()]);
    let [left, right] = operands.map(|operand| types.of(module, operand));
    if node.shape() == Shape::Index {
        let (Array(Some((low, high)), _), Some(index)) =
            (&left, types.number(Some(module), node.last()))
        else {
            return None;
        };
        let array = normalised(node.first());
        let message = format!("`{array}` has no element {index}: its indices are {low} to {high}");
        return (!(*low..=*high).contains(&index.into())).then(|| error(node.span(), message));
    }
    let is_equality = operator == "in" || relation(node).and_then(opposite).is_some();
    let is_numeric = matches!(operator, "+" | "-" | "*" | "/" | "mod") || relation(node).is_some();
    let is_logical = node.unary().is_some() || node.binary().is_some();
    let fits = |operand: &Type| match operand {
        _ if is_equality => true,
        Unknown | Word(_) => true,
        Number(_) => !is_logical,
        Boolean => !is_numeric,
        _ => !is_logical && !is_numeric,
    };
    let typed = [(node.first(), &left), (node.last(), &right)];
    if let Some((operand, found)) = typed.into_iter().find(|(_, found)| !fits(found)) {
        let message =
            format!("{}, so NuSMV cannot apply `{operator}` to it", described(operand, found));
        return Some(error(node.span(), message));
    }
    let agree = match (&left, &right) {
        (Unknown, _) | (_, Unknown) => true,
        (Boolean, Mixed) | (Mixed, Boolean) => operator == "in",
        (Mixed, Number(_) | Symbol(_)) | (Number(_) | Symbol(_), Mixed) => true,
        _ => std::mem::discriminant(&left) == std::mem::discriminant(&right),
    };
    ((is_equality || is_numeric || is_logical) && !agree).then(|| {
        let (left, right) = (described(node.first(), &left), described(node.last(), &right));
        error(
            node.span(),
            format!("{left} and {right}, so NuSMV cannot apply `{operator}` to them"),
        )
    })
}

/// `` `x` is a number ``
fn described(node: Node, found: &Type) -> String {
    const LONGEST_TEXT: usize = 40;
    let kind = match found {
        Type::Boolean => "a Boolean",
        Type::Number(_) => "a number",
        Type::Symbol(_) => "a symbolic value",
        Type::Mixed => "a number or a symbolic value",
        Type::Word(_) => "a word",
        Type::Array(..) => "an array",
        Type::Instance(_) => "an instance of a module",
        Type::Unknown => "of an unknown type",
    };
    match normalised(node) {
        _ if node.ungrouped().shape() == Shape::Set => format!("each member of the set is {kind}"),
        text if text.len() <= LONGEST_TEXT => format!("`{text}` is {kind}"),
        _ => format!("an operand is {kind}"),
    }
}
