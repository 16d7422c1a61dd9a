//! The tree of a module. Names are places in its text.

use crate::{Remark, Span};

pub(super) struct Node {
    pub(super) span: Span,
    pub(super) kind: NodeKind,
}

pub(super) enum NodeKind {
    /// A number, a string, a truth value, a field's name, `@`, or an operator given as an argument.
    Literal,
    /// `x`, `F(a)` or `I(a)!G(b)`.
    Name(Vec<Selector>),
    /// Brackets, a label, or a list of one item.
    Group(Box<Node>),
    Operator(Operation),
    /// A quantifier, `CHOOSE`, `LAMBDA`, or a set or function that is built from bound names.
    Binder {
        symbol: &'static str,
        bounds: Vec<Bound>,
        body: Box<Node>,
    },
    Let(Vec<Definition>, Box<Node>),
}

/// Any form with operands. A chain of `/\` or `\/` is one operation.
pub(super) struct Operation {
    pub(super) symbol: &'static str,
    /// Its first symbol.
    pub(super) at: Span,
    pub(super) operands: Vec<Node>,
    /// It is written with aligned bullets.
    pub(super) is_list: bool,
}

pub(super) struct Selector {
    pub(super) name: Span,
    pub(super) arguments: Vec<Node>,
}

/// `x, y \in S`, or `<<x, y>> \in S`.
pub(super) struct Bound {
    pub(super) names: Vec<Span>,
    pub(super) is_tuple: bool,
    pub(super) set: Option<Node>,
}

pub(super) struct Definition {
    /// For an operator such as `\oplus`, its usual spelling.
    pub(super) name: String,
    pub(super) name_span: Span,
    pub(super) span: Span,
    pub(super) parameters: Vec<Span>,
    pub(super) is_local: bool,
    pub(super) is_recursive: bool,
    pub(super) body: Body,
}

pub(super) enum Body {
    Expression(Node),
    Instance(Instance),
    Broken { error: Remark, looks_temporal: bool },
}

pub(super) struct Instance {
    pub(super) module: Span,
    pub(super) substitutions: Vec<(String, Node)>,
}

impl Node {
    pub(super) fn children(&self) -> Vec<&Node> {
        match &self.kind {
            NodeKind::Literal => Vec::new(),
            NodeKind::Name(path) => path.iter().flat_map(|it| &it.arguments).collect(),
            NodeKind::Group(inner) => vec![inner],
            NodeKind::Operator(operation) => operation.operands.iter().collect(),
            NodeKind::Binder { bounds, body, .. } => {
                bounds.iter().filter_map(|it| it.set.as_ref()).chain([&**body]).collect()
            }
            NodeKind::Let(definitions, body) => {
                definitions.iter().filter_map(Definition::expression).chain([&**body]).collect()
            }
        }
    }

    /// This node and all that are written inside it.
    pub(super) fn descendants(&self) -> impl Iterator<Item = &Node> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.children().into_iter().rev());
            Some(node)
        })
    }

    pub(super) fn operation(&self) -> Option<&Operation> {
        if let NodeKind::Operator(operation) = &self.kind { Some(operation) } else { None }
    }

    pub(super) fn is_list(&self) -> bool {
        self.operation().is_some_and(|it| it.is_list)
    }

    /// The place of a name that has no arguments.
    pub(super) fn plain_name(&self) -> Option<Span> {
        match &self.kind {
            NodeKind::Name(path) if path.len() == 1 && path[0].arguments.is_empty() => {
                Some(path[0].name)
            }
            _ => None,
        }
    }
}

impl Definition {
    pub(super) fn expression(&self) -> Option<&Node> {
        if let Body::Expression(node) = &self.body { Some(node) } else { None }
    }
}
