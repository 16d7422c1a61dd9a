//! Parses expressions. Lists are cut by the columns of their bullets, which an LR grammar cannot do.

use super::cursor::{Parsed, Parser};
use super::lexer::{Kind, Token};
use super::symbols::{Precedence, is_postfix};
use super::syntax::{Bound, Node, NodeKind, Operation, Selector};
use crate::Span;
use crate::host::limits;
use crate::host::remarks::error;

fn is_junction(token: &Token) -> bool {
    token.is(r"/\") || token.is(r"\/")
}

impl<'a> Parser<'a> {
    pub(super) fn expression(&mut self) -> Parsed<Node> {
        self.operand_of(None)
    }

    /// Reads on for as long as the operators bind more tightly than `outer`.
    fn operand_of(&mut self, outer: Option<(&Token, Precedence)>) -> Parsed<Node> {
        let depth = self.depth;
        self.descend()?;
        let mut left = self.postfixed()?;
        while let Some(precedence) = self.peek().symbol.infix {
            let token = self.peek();
            if token.column <= self.fence {
                break;
            }
            if let Some((before, range)) = outer.filter(|(_, it)| precedence.low <= it.high) {
                self.check_order(before, range, precedence)?;
                break;
            }
            self.bump();
            let right = self.operand_of(Some((token, precedence)))?;
            left = match left.kind {
                NodeKind::Operator(mut chain)
                    if chain.symbol == token.symbol.text
                        && !chain.is_list
                        && is_junction(token) =>
                {
                    chain.operands.push(right);
                    Node { span: self.since(left.span), kind: NodeKind::Operator(chain) }
                }
                _ => {
                    self.descend()?;
                    self.operation(token.symbol.text, token.span, vec![left, right])
                }
            };
        }
        self.depth = depth;
        Ok(left)
    }

    fn descend(&mut self) -> Parsed<()> {
        self.depth += 1;
        match self.depth > limits::NESTING {
            true => Err(error(
                self.peek().span,
                format!("this nests over {} levels deep, which is the limit", limits::NESTING),
            )),
            false => Ok(()),
        }
    }

    /// SANY refuses two operators of which neither binds more tightly. Only the logical ones are
    /// judged here, since the others lie inside conditions.
    fn check_order(&self, before: &Token, range: Precedence, next: Precedence) -> Parsed<()> {
        let token = self.peek();
        let is_logical = range.high <= 3 || before.is("[]") || before.is("<>");
        let is_chain = is_junction(before) && before.is(token.symbol.text);
        if !is_logical || is_chain || range.low > next.high {
            return Ok(());
        }
        let [first, second] = [before, token].map(|it| &self.text[it.span.range()]);
        let message = format!(
            "TLA+ does not say whether `{first}` or this `{second}` comes first: add brackets"
        );
        Err(error(token.span, message))
    }

    fn operation(&self, symbol: &'static str, at: Span, operands: Vec<Node>) -> Node {
        let span = self.since(operands.first().map_or(at, |first| first.span.cover(at)));
        Node { span, kind: NodeKind::Operator(Operation { symbol, at, operands, is_list: false }) }
    }

    fn postfixed(&mut self) -> Parsed<Node> {
        let mut node = self.primary()?;
        while self.peek().column > self.fence {
            let (token, mut operands) = (self.peek(), Vec::new());
            if is_postfix(token.symbol.text) {
                self.bump();
            } else if !self.index_or_field(&mut operands)? {
                break;
            }
            self.descend()?;
            operands.insert(0, node);
            node = self.operation(token.symbol.text, token.span, operands);
        }
        Ok(node)
    }

    /// Reads `[i, j]` or `.field`, if one comes next.
    fn index_or_field(&mut self, operands: &mut Vec<Node>) -> Parsed<bool> {
        if self.eat("[") {
            operands.extend(self.enclosed(|it| it.separated(Self::expression))?);
            self.expect("]")?;
        } else if self.eat(".") {
            operands.push(self.field()?);
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// A field may be named like a keyword.
    fn field(&mut self) -> Parsed<Node> {
        let text = &self.text[self.peek().span.range()];
        match text.starts_with(|it: char| it.is_ascii_alphanumeric() || it == '_') {
            true => Ok(Node { span: self.bump().span, kind: NodeKind::Literal }),
            false => Err(self.expected("the name of a field")),
        }
    }

    /// Inside brackets, no bullet outside them ends anything.
    fn enclosed<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let fence = std::mem::take(&mut self.fence);
        let result = read(self);
        self.fence = fence;
        result
    }

    fn primary(&mut self) -> Parsed<Node> {
        let token = self.peek();
        let (symbol, start) = (token.symbol.text, token.span);
        if token.kind == Kind::Name && !(token.starts_line && self.is_at_definition()) {
            return self.named();
        }
        if is_junction(token) && token.column > self.fence {
            return self.list();
        }
        let kind = match symbol {
            _ if matches!(token.kind, Kind::Number | Kind::Text) => self.literal(),
            "TRUE" | "FALSE" | "@" => self.literal(),
            "(" => {
                self.bump();
                let inner = self.enclosed(Self::expression)?;
                self.expect(")")?;
                NodeKind::Group(Box::new(inner))
            }
            "{" => return self.enclosed(Self::braces),
            "[" | "<<" => {
                let node =
                    self.enclosed(if symbol == "[" { Self::brackets } else { Self::tuple })?;
                return self.with_subscript(node);
            }
            "IF" | "CASE" | "WF_" | "SF_" => {
                self.bump();
                let operands = match symbol {
                    "IF" => self.choice()?,
                    "CASE" => self.cases()?,
                    _ => self.fairness()?,
                };
                return Ok(self.operation(symbol, start, operands));
            }
            "LET" => {
                self.bump();
                let definitions = self.enclosed(Self::local_definitions)?;
                self.expect("IN")?;
                NodeKind::Let(definitions, Box::new(self.expression()?))
            }
            r"\A" | r"\E" | r"\AA" | r"\EE" | "CHOOSE" | "LAMBDA" => {
                self.bump();
                let bounds = self.bounds()?;
                self.expect(":")?;
                NodeKind::Binder { symbol, bounds, body: Box::new(self.expression()?) }
            }
            _ => {
                let precedence =
                    token.symbol.prefix.ok_or_else(|| self.expected("an expression"))?;
                self.bump();
                let operand = self.operand_of(Some((token, precedence)))?;
                return Ok(self.operation(
                    if symbol == "-" { "-." } else { symbol },
                    start,
                    vec![operand],
                ));
            }
        };
        Ok(Node { span: self.since(start), kind })
    }

    fn literal(&mut self) -> NodeKind {
        self.bump();
        NodeKind::Literal
    }

    fn list(&mut self) -> Parsed<Node> {
        let first = self.peek();
        let (outer, mut operands) = (std::mem::replace(&mut self.fence, first.column), Vec::new());
        while self.peek().column == first.column && self.eat(first.symbol.text) {
            operands.push(self.expression()?);
        }
        self.fence = outer;
        let list = Operation { symbol: first.symbol.text, at: first.span, operands, is_list: true };
        Ok(Node { span: self.since(first.span), kind: NodeKind::Operator(list) })
    }

    fn named(&mut self) -> Parsed<Node> {
        let (start, path) = (self.peek().span, self.path(|it| it.goes_on_with("("))?);
        let kind = match self.eat("::") {
            true => NodeKind::Group(Box::new(self.expression()?)),
            false => NodeKind::Name(path),
        };
        Ok(Node { span: self.since(start), kind })
    }

    fn path(&mut self, has_arguments: impl Fn(&Self) -> bool) -> Parsed<Vec<Selector>> {
        let mut path = Vec::new();
        loop {
            // After a `!` may come a part of a definition, such as `1`, `<<` or `(x)`.
            let name = if self.peek().is("(") { self.peek().span } else { self.bump().span };
            let mut arguments = Vec::new();
            if has_arguments(self) && self.eat("(") {
                arguments = self.enclosed(|it| it.separated(Self::argument))?;
                self.expect(")")?;
            }
            path.push(Selector { name, arguments });
            if !self.eat("!") {
                return Ok(path);
            }
        }
    }

    /// An argument may be a bare operator, as in `Fold(+, s)`.
    pub(super) fn argument(&mut self) -> Parsed<Node> {
        let (symbol, next) = (self.peek().symbol, self.ahead(1));
        let is_operator = symbol.infix.or(symbol.prefix).is_some() || is_postfix(symbol.text);
        let is_alone = next.is(",")
            || next.is(")")
            || (next.starts_line && symbol.prefix.is_none() && !is_junction(self.peek()));
        match is_operator && is_alone {
            true => Ok(Node { span: self.bump().span, kind: NodeKind::Literal }),
            false => self.expression(),
        }
    }

    fn choice(&mut self) -> Parsed<Vec<Node>> {
        let condition = self.expression()?;
        self.expect("THEN")?;
        let then = self.expression()?;
        self.expect("ELSE")?;
        Ok(vec![condition, then, self.expression()?])
    }

    fn cases(&mut self) -> Parsed<Vec<Node>> {
        let mut operands = Vec::new();
        loop {
            operands.push(match self.peek().is("OTHER") {
                true => Node { span: self.bump().span, kind: NodeKind::Literal },
                false => self.expression()?,
            });
            self.expect("->")?;
            operands.push(self.expression()?);
            if !(self.goes_on_with("[]") && self.eat("[]")) {
                return Ok(operands);
            }
        }
    }

    /// The action, then the subscript.
    fn fairness(&mut self) -> Parsed<Vec<Node>> {
        let subscript = self.subscript(|it| it.peek().is("(") && it.has_second_group())?;
        self.expect("(")?;
        let action = self.enclosed(Self::expression)?;
        self.expect(")")?;
        Ok(vec![action, subscript])
    }

    /// In `WF_v(i)(A)`, the first brackets belong to the subscript.
    fn has_second_group(&self) -> bool {
        let mut depth = 0;
        let closes = |token: &Token| {
            depth += i32::from(token.is("(")) - i32::from(token.is(")"));
            depth == 0
        };
        let close = self.tokens[self.at..].iter().take(200).position(closes);
        close.is_some_and(|it| self.ahead(it + 1).is("(") || self.ahead(it + 1).is("!"))
    }

    fn subscript(&mut self, has_arguments: impl Fn(&Self) -> bool) -> Parsed<Node> {
        let (start, depth) = (self.peek().span, self.depth);
        self.descend()?;
        let node = match self.peek().kind {
            Kind::Name => {
                let path = self.path(has_arguments)?;
                Node { span: self.since(start), kind: NodeKind::Name(path) }
            }
            _ => self.primary()?,
        };
        self.depth = depth;
        Ok(node)
    }

    /// Completes `[A]_v` or `<<A>>_v`.
    fn with_subscript(&mut self, mut node: Node) -> Parsed<Node> {
        if let NodeKind::Operator(operation) = &mut node.kind
            && matches!(operation.symbol, "]_" | ">>_")
        {
            operation.operands.push(self.subscript(|it| it.goes_on_with("("))?);
            node.span = self.since(node.span);
        }
        Ok(node)
    }

    fn tuple(&mut self) -> Parsed<Node> {
        let start = self.bump().span;
        let items =
            if self.peek().is(">>") { Vec::new() } else { self.separated(Self::expression)? };
        if items.len() == 1 && self.eat(">>_") {
            return Ok(self.operation(">>_", start, items));
        }
        self.expect(">>")?;
        Ok(self.operation("<<", start, items))
    }

    fn braces(&mut self) -> Parsed<Node> {
        let start = self.bump().span;
        let mut items =
            if self.peek().is("}") { Vec::new() } else { self.separated(Self::expression)? };
        let Some(first) = items.pop_if(|_| self.peek().is(":")) else {
            self.expect("}")?;
            return Ok(self.operation("{", start, items));
        };
        self.bump();
        let kind = match as_bound(first) {
            Ok(bound) => NodeKind::Binder {
                symbol: "{:",
                bounds: vec![bound],
                body: Box::new(self.expression()?),
            },
            Err(item) => {
                NodeKind::Binder { symbol: ":}", bounds: self.bounds()?, body: Box::new(item) }
            }
        };
        self.expect("}")?;
        Ok(Node { span: self.since(start), kind })
    }

    fn brackets(&mut self) -> Parsed<Node> {
        let start = self.bump().span;
        let (symbol, operands) = if self.ahead(1).is("|->") || self.ahead(1).is(":") {
            let link = self.ahead(1).symbol.text;
            let entry =
                |it: &mut Self| Ok([it.field()?, it.expect(link).and_then(|()| it.expression())?]);
            (link, self.separated(entry)?.into_iter().flatten().collect())
        } else if self.is_at_function() {
            let bounds = self.bounds()?;
            self.expect("|->")?;
            let body = Box::new(self.expression()?);
            self.expect("]")?;
            return Ok(Node {
                span: self.since(start),
                kind: NodeKind::Binder { symbol: "|->", bounds, body },
            });
        } else {
            let first = self.expression()?;
            if self.eat("]_") {
                return Ok(self.operation("]_", start, vec![first]));
            } else if self.eat("->") {
                ("->", vec![first, self.expression()?])
            } else if self.eat("EXCEPT") {
                ("EXCEPT", std::iter::once(first).chain(self.separated(Self::update)?).collect())
            } else {
                return Err(self.expected("`]_` and a subscript"));
            }
        };
        self.expect("]")?;
        Ok(self.operation(symbol, start, operands))
    }

    /// Whether the brackets that were just opened have a `|->` of their own.
    fn is_at_function(&self) -> bool {
        let mut depth = 0;
        let starts_as_bound =
            self.peek().is("<<") || self.ahead(1).is(r"\in") || self.ahead(1).is(",");
        let rest = self.tokens[self.at..].iter().take(if starts_as_bound { 2_000 } else { 0 });
        for token in rest {
            match token.symbol.text {
                "[" => depth += 1,
                "]" | "]_" | "|->" if depth == 0 => return token.is("|->"),
                "]" | "]_" => depth -= 1,
                _ => {}
            }
        }
        false
    }

    /// `![i].field = value`
    fn update(&mut self) -> Parsed<Node> {
        let (start, mut steps) = (self.peek(), Vec::new());
        self.expect("!")?;
        loop {
            let (token, mut keys) = (self.peek(), Vec::new());
            if !self.index_or_field(&mut keys)? {
                break;
            }
            steps.push(self.operation(token.symbol.text, token.span, keys));
        }
        self.expect("=")?;
        steps.push(self.expression()?);
        Ok(self.operation("!", start.span, steps))
    }

    pub(super) fn bounds(&mut self) -> Parsed<Vec<Bound>> {
        self.separated(|it| {
            let is_tuple = it.eat("<<");
            let names = it.separated(Self::name)?;
            if is_tuple {
                it.expect(">>")?;
            }
            let set = if it.eat(r"\in") { Some(it.expression()?) } else { None };
            Ok(Bound { names, is_tuple, set })
        })
    }
}

/// `x \in S` before the `:` of a set, or else the node as it was.
fn as_bound(mut node: Node) -> Result<Bound, Node> {
    let NodeKind::Operator(Operation { symbol: r"\in", operands, .. }) = &mut node.kind else {
        return Err(node);
    };
    let tuple = operands[0].operation().filter(|it| it.symbol == "<<");
    let names =
        tuple.map_or(&operands[..1], |it| &it.operands).iter().map(Node::plain_name).collect();
    match (names, tuple.is_some()) {
        (Some(names), is_tuple) => Ok(Bound { names, is_tuple, set: operands.pop() }),
        _ => Err(node),
    }
}
