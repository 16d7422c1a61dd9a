//! The types of NuSMV's expressions, as far as the declarations tell them.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::model::{Member, Model, is_name};
use super::parse;
use crate::host::syntax::{Node, Shape, Tree};
use crate::host::token::{Lexeme, Token, text_at};
use crate::host::{Domain, Values, comparison, limits};

#[derive(Clone)]
pub(super) enum Type<'m> {
    Boolean,
    /// An integer or a real.
    Number(Option<Domain>),
    Symbol(Option<Domain>),
    /// An enumeration of both numbers and symbols.
    Mixed,
    Word(Option<Domain>),
    /// With the range of its indices, where that is known.
    Array(Option<(i64, i64)>, Rc<Type<'m>>),
    /// With the name of its module.
    Instance(&'m str),
    Unknown,
}

impl Type<'_> {
    pub(super) fn domain(&self) -> Option<Domain> {
        match self {
            Type::Number(domain) | Type::Symbol(domain) | Type::Word(domain) => domain.clone(),
            _ => None,
        }
    }

    /// The type of a value that is computed from one of this type.
    fn widened(self) -> Self {
        match self {
            Type::Number(_) => Type::Number(None),
            Type::Symbol(_) => Type::Symbol(None),
            Type::Word(_) => Type::Word(None),
            Type::Array(..) | Type::Instance(_) => Type::Unknown,
            other => other,
        }
    }
}

pub(super) struct Types<'m> {
    pub(super) model: &'m Model<'m>,
    /// By module and name. An entry is made before its `DEFINE` is read, which ends cycles.
    members: FxHashMap<(&'m str, &'m str), Type<'m>>,
    numbers: FxHashMap<(&'m str, String), Option<i32>>,
    depth: usize,
}

impl<'m> Types<'m> {
    pub(super) fn new(model: &'m Model<'m>) -> Types<'m> {
        Types { model, members: FxHashMap::default(), numbers: FxHashMap::default(), depth: 0 }
    }

    /// The type of an expression in `module`. A set has the type of its members.
    pub(super) fn of(&mut self, module: &'m str, node: Node) -> Type<'m> {
        let (first, last) = (node.first(), node.last());
        match (node.shape(), node.operator()) {
            (Shape::Group, _) => self.of(module, first),
            (Shape::Leaf, _) => self.of_leaf(module, &node.tokens()[0]),
            (Shape::Member, _) => match self.of(module, first) {
                Type::Instance(inner) => {
                    self.of_member(inner, node.tokens()[node.tokens().len() - 1].text)
                }
                _ => Type::Unknown,
            },
            (Shape::Index, _) => match self.of(module, first) {
                Type::Array(_, element) if node.children().len() == 2 => Type::clone(&element),
                _ => Type::Unknown,
            },
            (Shape::Call, _) => match first.name() {
                Some("next") => self.of(module, last),
                Some("toint" | "count" | "sizeof" | "floor") => Type::Number(None),
                Some("bool") => Type::Boolean,
                _ => Type::Unknown,
            },
            (Shape::Set, _) => self.of_any(module, node.children().collect()),
            (Shape::Choice, _)
                if node.tokens()[0].text == "case" && node.start() < first.start() =>
            {
                self.of_any(module, node.children().skip(1).step_by(2).collect())
            }
            (Shape::Choice, _) => self.of_any(module, node.children().skip(1).collect()),
            (_, "in") => Type::Boolean,
            _ if node.is_temporal() || comparison::relation(node).is_some() => Type::Boolean,
            // Where the operand does not fit, the error is reported there and nowhere further out.
            _ if node.unary().is_some() || node.binary().is_some() => match self.of(module, last) {
                operand @ (Type::Boolean | Type::Word(_)) => operand.widened(),
                _ => Type::Unknown,
            },
            (_, "+" | "-" | "*" | "/" | "mod" | "..") => match self.of(module, last) {
                operand @ (Type::Number(_) | Type::Word(_)) => operand.widened(),
                _ => Type::Unknown,
            },
            _ => Type::Unknown,
        }
    }

    /// The type of a value that is one of several.
    fn of_any(&mut self, module: &'m str, choices: Vec<Node>) -> Type<'m> {
        let types = choices.into_iter().map(|choice| self.of(module, choice).widened());
        let join = |left: Type<'m>, right: Type<'m>| match (&left, &right) {
            _ if std::mem::discriminant(&left) == std::mem::discriminant(&right) => left,
            (
                Type::Number(_) | Type::Symbol(_) | Type::Mixed,
                Type::Number(_) | Type::Symbol(_) | Type::Mixed,
            ) => Type::Mixed,
            _ => Type::Unknown,
        };
        types.reduce(join).unwrap_or(Type::Unknown)
    }

    fn of_leaf(&mut self, module: &'m str, token: &Token) -> Type<'m> {
        match token.text {
            "TRUE" | "FALSE" => Type::Boolean,
            "self" => Type::Instance(module),
            text if token.lexeme == Lexeme::Number && text.contains('_') => Type::Word(None),
            _ if token.lexeme == Lexeme::Number => Type::Number(None),
            name if self.model.is_constant(name) => Type::Symbol(None),
            name => self.of_member(module, name),
        }
    }

    fn of_member(&mut self, module: &'m str, name: &str) -> Type<'m> {
        let declared = self.model.members.get(module).and_then(|all| all.get_key_value(name));
        let Some((&name, &member)) = declared else { return Type::Unknown };
        if let Some(known) = self.members.get(&(module, name)) {
            return known.clone();
        }
        self.members.insert((module, name), Type::Unknown);
        let found = match member {
            Member::Variable { kind, is_settled } => self.declared(module, kind, is_settled),
            Member::Define(body) => self
                .inside(body, |types, tree| Some(types.of(module, tree.root()).widened()))
                .unwrap_or(Type::Unknown),
            Member::Untyped => Type::Unknown,
        };
        self.members.insert((module, name), found.clone());
        found
    }

    /// Reads an expression of the model, unless it is too large or too many are being read.
    fn inside<T>(
        &mut self,
        tokens: &'m [Token<'m>],
        read: impl FnOnce(&mut Self, &Tree) -> Option<T>,
    ) -> Option<T> {
        let is_within_limits =
            tokens.len() <= limits::DEFINE_SIZE && self.depth < limits::DEFINE_DEPTH;
        let tree = is_within_limits.then(|| parse(tokens).ok())??;
        self.depth += 1;
        let result = read(self, &tree);
        self.depth -= 1;
        result
    }

    /// The type that the tokens after a variable's `:` spell.
    fn declared(&mut self, module: &'m str, kind: &'m [Token<'m>], is_settled: bool) -> Type<'m> {
        let domain = |values, written: &[Token]| {
            Some(Domain { values, is_settled: is_settled && !written.iter().any(is_name) })
        };
        let position = |text: &str| kind.iter().position(|token| token.text == text);
        match (text_at(kind, 0), text_at(kind, 1)) {
            ("boolean", _) => Type::Boolean,
            ("integer" | "real" | "clock", _) => Type::Number(None),
            ("signed", "word") => Type::Word(None),
            ("unsigned", "word") | ("word", "[") => {
                let width = kind
                    .get(position("[").map_or(0, |at| at + 1)..kind.len() - 1)
                    .unwrap_or_default();
                let bits = self.value(module, width).filter(|bits| (1..63).contains(bits));
                Type::Word(bits.and_then(|bits| domain(Values::Range(0, (1 << bits) - 1), width)))
            }
            ("array", _) if kind.len() <= limits::DEFINE_SIZE => {
                let Some(of) = position("of") else { return Type::Unknown };
                let element = self.declared(module, &kind[of + 1..], is_settled);
                Type::Array(self.range(module, &kind[1..of]), Rc::new(element))
            }
            ("{", _) if kind[kind.len() - 1].text == "}" => {
                let members = || kind[1..kind.len() - 1].split(|token| token.text == ",");
                let symbol = |member: &[Token]| match member {
                    [only] if self.model.is_constant(only.text) => Some(only.text.to_owned()),
                    _ => None,
                };
                let number = |member: &[Token]| {
                    member.iter().map(|token| token.text).collect::<String>().parse().ok()
                };
                if let Some(symbols) = members().map(symbol).collect() {
                    Type::Symbol(domain(Values::Symbols(symbols), &[]))
                } else if let Some(numbers) = members().map(number).collect() {
                    Type::Number(domain(Values::Numbers(numbers), &[]))
                } else if members().all(|it| symbol(it).is_some() || number(it).is_some()) {
                    Type::Mixed
                } else {
                    Type::Unknown
                }
            }
            ("process", name) | (name, _) if self.model.members.contains_key(name) => {
                Type::Instance(name)
            }
            _ if position("..").is_some()
                && !kind.get(1).is_some_and(|it| it.text == "(" && is_name(&kind[0])) =>
            {
                let range = self.range(module, kind);
                Type::Number(range.and_then(|(low, high)| domain(Values::Range(low, high), kind)))
            }
            _ => Type::Unknown,
        }
    }

    fn range(&mut self, module: &'m str, tokens: &'m [Token<'m>]) -> Option<(i64, i64)> {
        let dots = tokens.iter().position(|token| token.text == "..")?;
        let (low, high) =
            (self.value(module, &tokens[..dots])?, self.value(module, &tokens[dots + 1..])?);
        (low <= high).then_some((low, high))
    }

    fn value(&mut self, module: &'m str, tokens: &'m [Token<'m>]) -> Option<i64> {
        self.inside(tokens, |types, tree| types.number(Some(module), tree.root())).map(i64::from)
    }

    /// The value of arithmetic on numbers and on the `DEFINE`s of `module`.
    pub(super) fn number(&mut self, module: Option<&'m str>, node: Node) -> Option<i32> {
        comparison::constant(node, &mut |leaf| match leaf.name() {
            Some(name) => self.defined_number(module?, name),
            None => leaf.leaf()?.parse().ok(),
        })
    }

    fn defined_number(&mut self, module: &'m str, name: &str) -> Option<i32> {
        let key = (module, name.to_owned());
        if let Some(&known) = self.numbers.get(&key) {
            return known;
        }
        let body = *self.model.defines.get(&key)?;
        self.numbers.insert(key.clone(), None);
        let number = self.inside(body, |types, tree| types.number(Some(module), tree.root()));
        self.numbers.insert(key, number);
        number
    }
}
