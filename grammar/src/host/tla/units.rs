//! Cuts a module into declarations and definitions. A broken definition costs only itself.

use super::cursor::{Parsed, Parser};
use super::lexer::{Kind, Token};
use super::module::{Entry, Import, Module};
use super::symbols::is_postfix;
use super::syntax::{Body, Definition, Instance, Node, NodeKind};
use crate::Span;
use crate::host::limits;

/// The keywords that begin something at the top of a module.
const STARTERS: [&str; 10] = [
    "EXTENDS",
    "CONSTANT",
    "VARIABLE",
    "RECURSIVE",
    "LOCAL",
    "INSTANCE",
    "ASSUME",
    "THEOREM",
    "USE",
    "HIDE",
];

impl Parser<'_> {
    /// All the modules of a file, each before those inside it.
    pub(super) fn modules(&mut self) -> Vec<Module> {
        let (mut modules, mut open): (Vec<Module>, Vec<usize>) = Default::default();
        // A `LET` with no `IN` reads on to the end, so that is let happen only so often.
        let mut wasted = 0;
        while self.peek().kind != Kind::End {
            if self.eat("----") {
                if self.eat("MODULE") && open.len() < limits::INCLUDE_DEPTH {
                    let name = self.bump().span;
                    modules.push(Module {
                        name,
                        parent: open.last().copied(),
                        ..Module::default()
                    });
                    open.push(modules.len() - 1);
                }
            } else if self.eat("====") {
                open.pop();
            } else if let Some(&index) = open.last() {
                self.unit(&mut modules[index], &mut wasted);
                modules[index].instanced.append(&mut self.instanced);
            } else {
                self.bump();
            }
        }
        modules
    }

    fn unit(&mut self, module: &mut Module, wasted: &mut usize) {
        let (first, start) = (self.peek(), self.at);
        let is_local = self.eat("LOCAL");
        (self.fence, self.depth) = (0, 0);
        let is_read = match self.peek().symbol.text {
            _ if self.is_at_definition() => {
                if let Some(mut definition) = self.top_definition(first, wasted) {
                    definition.is_local = is_local;
                    module.define(definition);
                }
                return;
            }
            "THEOREM" | "USE" | "HIDE" => return self.skip_proof(&mut module.unfolded),
            "EXTENDS" => {
                self.bump();
                let names = self.separated(Self::name);
                names
                    .map(|names| module.imports.extend(names.into_iter().map(Import::Extends)))
                    .is_ok()
            }
            "INSTANCE" => {
                let instance = self.instance();
                instance
                    .map(|instance| module.imports.push(Import::Instance { instance, is_local }))
                    .is_ok()
            }
            keyword @ ("CONSTANT" | "VARIABLE" | "RECURSIVE") => {
                self.bump();
                self.declarations(keyword, module).is_ok()
            }
            "ASSUME" => {
                self.bump();
                if self.is_at_definition() {
                    self.definition().is_ok()
                } else {
                    self.expression().is_ok()
                }
            }
            _ => false,
        };
        if !is_read {
            self.at = start;
            self.skip_to_unit(first);
        }
    }

    fn declarations(&mut self, keyword: &str, module: &mut Module) -> Parsed<()> {
        loop {
            let span = self.declared()?;
            let name = self.spelling(span);
            match keyword {
                "CONSTANT" => module.declare(name, Entry::Constant),
                "VARIABLE" => module.declare(name, Entry::Variable(span)),
                _ => module.recursive.push(name),
            }
            if !self.eat(",") {
                return Ok(());
            }
        }
    }

    /// The name in `x`, `F(_, _)`, `_ + _`, `-. _` or `_ ^+`.
    fn declared(&mut self) -> Parsed<Span> {
        if self.peek().is("_") || self.ahead(1).is("_") && self.peek().kind == Kind::Symbol {
            self.eat("_");
            let symbol = self.bump().span;
            self.eat("_");
            return Ok(symbol);
        }
        let name = self.name()?;
        if self.eat("(") {
            self.separated(|it| it.expect("_"))?;
            self.expect(")")?;
        }
        Ok(name)
    }

    fn spelling(&self, span: Span) -> String {
        let text = &self.text[span.range()];
        super::symbols::symbol(text).map_or(text, |it| it.text).to_owned()
    }

    fn top_definition(&mut self, first: &Token, wasted: &mut usize) -> Option<Definition> {
        let (start, all) = (self.at, self.tokens);
        if *wasted > 8 * all.len() {
            self.skip_to_unit(first);
            (self.tokens, self.at) = (&all[..=self.at], start);
        }
        let parsed = self.definition().and_then(|definition| {
            let next = self.peek();
            let has_ended = self.is_at_unit() || (next.starts_line && next.column <= first.column);
            if has_ended { Ok(definition) } else { Err(self.expected("an operator")) }
        });
        self.tokens = all;
        let error = match parsed {
            Ok(definition) => return Some(definition),
            Err(error) => error,
        };
        *wasted += self.at - start;
        (self.at, self.fence, self.depth) = (start, 0, 0);
        let head = self.head();
        self.at = start;
        self.skip_to_unit(first);
        let is_temporal =
            |it: &Token| matches!(it.symbol.text, "<>" | "~>" | "WF_" | "SF_" | "-+->");
        let own = &all[start..self.at];
        let has_box = own.iter().any(|it| it.is("[]")) && !own.iter().any(|it| it.is("CASE"));
        let body = Body::Broken { error, looks_temporal: has_box || own.iter().any(is_temporal) };
        let (name, parameters) = head.ok()?;
        Some(self.defined(all[start].span, name, parameters, body))
    }

    fn defined(&self, start: Span, name: Span, parameters: Vec<Span>, body: Body) -> Definition {
        Definition {
            name: self.spelling(name),
            name_span: name,
            span: self.since(start),
            parameters,
            is_local: false,
            is_recursive: false,
            body,
        }
    }

    /// The name and the parameters.
    fn head(&mut self) -> Parsed<(Span, Vec<Span>)> {
        let first = self.bump();
        let next = self.peek().symbol;
        Ok(if first.is("-.") {
            (first.span, vec![self.name()?])
        } else if self.eat("(") {
            let parameters = self.separated(Self::declared)?;
            self.expect(")")?;
            (first.span, parameters)
        } else if next.infix.is_some() {
            (self.bump().span, vec![first.span, self.name()?])
        } else if is_postfix(next.text) {
            (self.bump().span, vec![first.span])
        } else {
            (first.span, Vec::new())
        })
    }

    fn definition(&mut self) -> Parsed<Definition> {
        let start = self.peek().span;
        let (name, parameters) = self.head()?;
        let bounds = if self.eat("[") { Some(self.bounds()?) } else { None };
        if bounds.is_some() {
            self.expect("]")?;
        }
        self.expect("==")?;
        let body = match bounds {
            None if self.peek().is("INSTANCE") => Body::Instance(self.instance()?),
            None => Body::Expression(self.expression()?),
            Some(bounds) => {
                let body = Box::new(self.expression()?);
                let kind = NodeKind::Binder { symbol: "|->", bounds, body };
                Body::Expression(Node { span: self.since(name), kind })
            }
        };
        Ok(self.defined(start, name, parameters, body))
    }

    pub(super) fn local_definitions(&mut self) -> Parsed<Vec<Definition>> {
        let (mut definitions, mut recursive) = (Vec::new(), Vec::new());
        loop {
            if self.eat("RECURSIVE") {
                recursive.extend(
                    self.separated(Self::declared)?.into_iter().map(|it| self.spelling(it)),
                );
            } else if self.is_at_definition() {
                let definition = self.definition()?;
                definitions.push(Definition {
                    is_recursive: recursive.contains(&definition.name),
                    ..definition
                });
            } else {
                return Ok(definitions);
            }
        }
    }

    fn instance(&mut self) -> Parsed<Instance> {
        self.bump();
        let module = self.name()?;
        self.instanced.push(module);
        let substitution = |it: &mut Self| {
            let name = it.bump().span;
            it.expect("<-")?;
            Ok((it.spelling(name), it.argument()?))
        };
        let substitutions =
            if self.eat("WITH") { self.separated(substitution)? } else { Vec::new() };
        Ok(Instance { module, substitutions })
    }

    pub(super) fn is_at_rule(&self) -> bool {
        self.peek().kind == Kind::End || self.peek().is("----") || self.peek().is("====")
    }

    pub(super) fn is_at_unit(&self) -> bool {
        self.is_at_rule() || STARTERS.contains(&self.peek().symbol.text) || self.is_at_definition()
    }

    /// Goes on to the next unit that is indented no further than `first`.
    fn skip_to_unit(&mut self, first: &Token) {
        self.bump();
        let is_outer = |token: &Token| token.starts_line && token.column <= first.column;
        while !(self.is_at_rule() || is_outer(self.peek()) && self.is_at_unit()) {
            self.bump();
        }
    }
}
