//! Finds the assertions of a design, with the declarations that they may use. All else is passed over.

use rustc_hash::FxHashMap;

use super::design::{Declared, Design, Place, Procedure, Scope, Statement, Tokens};
use super::lexer::{nesting, outermost, split};
use super::preprocessor::sounds_concurrent;
use crate::host::assertion::Directive;
use crate::host::limits;
use crate::host::token::{Lexeme, Token, text_at};

struct Scanner<'t> {
    tokens: Tokens<'t>,
    at: usize,
    depth: usize,
    /// How far each closing keyword is known not to occur.
    searched_in_vain: FxHashMap<String, usize>,
    design: Design<'t>,
}

pub(super) fn scan<'t>(tokens: Tokens<'t>) -> Design<'t> {
    let mut scanner = Scanner {
        tokens,
        at: 0,
        depth: 0,
        searched_in_vain: FxHashMap::default(),
        design: Design { tokens, scopes: vec![Scope::default()], ..Design::default() },
    };
    while scanner.at < tokens.len() {
        scanner.items(Place::default());
        scanner.at += 1;
    }
    scanner.design
}

fn is_end(word: &str) -> bool {
    matches!(word, "end" | "endcase" | "join" | "join_any" | "join_none") || is_end_of_unit(word)
}

fn is_end_of_unit(word: &str) -> bool {
    matches!(word, "endmodule" | "endinterface" | "endprogram" | "endchecker" | "endpackage")
}

impl<'t> Scanner<'t> {
    fn text(&self, ahead: usize) -> &'t str {
        text_at(self.tokens, self.at + ahead)
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_there = self.text(0) == text;
        self.at += usize::from(is_there);
        is_there
    }

    fn directive(&self, at: usize) -> Option<Directive> {
        matches!(text_at(self.tokens, at + 1), "property" | "sequence").then_some(())?;
        let all = [Directive::Assert, Directive::Assume, Directive::Cover, Directive::Restrict];
        all.into_iter().find(|it| it.name() == self.tokens[at].text)
    }

    /// What is in the brackets that open here. They do not reach over an assertion, so one that is left
    /// open costs no other.
    fn bracketed(&mut self) -> Option<Tokens<'t>> {
        (self.text(0) == "(").then_some(())?;
        let (start, mut depth) = (self.at + 1, 0);
        while self.at < self.tokens.len()
            && self.directive(self.at).is_none()
            && !is_end_of_unit(self.text(0))
        {
            depth += nesting(&self.tokens[self.at]);
            self.at += 1;
            if depth == 0 {
                return Some(&self.tokens[start..self.at - 1]);
            }
        }
        None
    }

    /// The tokens up to the next `;`, or up to what must be the start of something else.
    fn rest_of_statement(&mut self) -> Tokens<'t> {
        let (start, mut depth) = (self.at, 0);
        while self.at < self.tokens.len() {
            let is_next = self.directive(self.at).is_some()
                || is_end(self.text(0))
                || self.text(0) == "begin";
            if is_next || self.text(0) == ";" && depth <= 0 {
                break;
            }
            depth += nesting(&self.tokens[self.at]);
            self.at += 1;
        }
        let tokens = &self.tokens[start..self.at];
        self.eat(";");
        tokens
    }

    /// The tokens before `end`, which is then passed. `None` if an assertion or the unit's end comes first.
    fn up_to(&mut self, end: &str) -> Option<Tokens<'t>> {
        let start = self.at;
        let is_stop = |&at: &usize| {
            self.tokens[at].text == end
                || is_end_of_unit(self.tokens[at].text)
                || self.directive(at).is_some()
        };
        let searched = self.searched_in_vain.get(end).map_or(start, |&it| it.max(start));
        let stop = (searched..self.tokens.len()).find(is_stop).unwrap_or(self.tokens.len());
        if text_at(self.tokens, stop) != end {
            self.searched_in_vain.insert(end.to_owned(), stop);
            return None;
        }
        self.at = stop + 1;
        self.block_name();
        Some(&self.tokens[start..stop])
    }

    fn block_name(&mut self) {
        if self.eat(":") {
            self.at = (self.at + 1).min(self.tokens.len());
        }
    }

    fn inside(&mut self, place: Place<'t>) -> Place<'t> {
        self.design.scopes.push(Scope { parent: Some(place.scope), ..Scope::default() });
        Place { scope: self.design.scopes.len() - 1, ..place }
    }

    fn branch(&mut self, place: Place<'t>) {
        let place = Place { is_guarded: place.procedure.is_some(), ..self.inside(place) };
        self.item(place);
    }

    fn items(&mut self, place: Place<'t>) {
        while self.at < self.tokens.len() && !is_end(self.text(0)) {
            self.item(place);
        }
    }

    fn item(&mut self, place: Place<'t>) {
        if self.at >= self.tokens.len() || is_end(self.text(0)) {
            return;
        }
        let start = self.at;
        // Past the limit the scan goes on, but without regard to what encloses what.
        if self.depth < limits::NESTING
            || self.directive(start).is_some() && self.depth == limits::NESTING
        {
            self.depth += 1;
            self.fresh_item(place);
            self.depth -= 1;
        }
        self.at = self.at.max(start + 1);
    }

    fn fresh_item(&mut self, place: Place<'t>) {
        let (start, token) = (self.at, &self.tokens[self.at]);
        let is_label = token.is_word()
            && self.text(1) == ":"
            && !matches!(token.text, "begin" | "fork" | "default");
        self.at += if is_label { 2 } else { 0 };
        if let Some(directive) = self.tokens.get(self.at).and_then(|_| self.directive(self.at)) {
            return self.assertion(start, directive, place);
        } else if is_label {
            return self.item(place);
        }
        self.at += 1;
        match token.text {
            ";" | "generate" | "endgenerate" | "else" => {}
            "unique" | "unique0" | "priority" | "virtual"
                if matches!(self.text(0), "if" | "class") || self.text(0).starts_with("case") =>
            {
                self.item(place)
            }
            "module" | "macromodule" | "interface" | "program" | "checker" | "package"
                if self.text(0) != "class" =>
            {
                self.unit(token.text, place)
            }
            "begin" | "fork" => {
                self.block_name();
                let inner = if place.procedure.is_some() { place } else { self.inside(place) };
                self.items(inner);
                self.end_block();
            }
            "if" => {
                self.bracketed();
                self.branch(place);
                if self.eat("else") {
                    self.branch(place);
                }
            }
            "for" | "foreach" | "while" | "repeat" | "wait" | "forever" | "do" => {
                self.bracketed();
                self.branch(place);
            }
            "case" | "casex" | "casez" | "randcase" => self.cases(place),
            "always" | "always_ff" | "always_comb" | "always_latch" => {
                self.item(Place { procedure: Some(Procedure::Always), ..place })
            }
            "initial" | "final" => {
                self.item(Place { procedure: Some(Procedure::Initial), ..place })
            }
            "@" | "#" | "##" => {
                let event = self.bracketed().or_else(|| self.word());
                let is_clock = token.text == "@" && place.procedure == Some(Procedure::Always);
                self.item(if is_clock {
                    Place { clock: place.clock.or(event), ..place }
                } else {
                    Place { is_guarded: true, ..place }
                });
            }
            "assert" | "assume" | "cover" | "expect" => {
                self.at +=
                    if self.text(0) == "#" { 2 } else { usize::from(self.text(0) == "final") };
                self.bracketed();
                self.action(place);
            }
            "(" if self.text(0) == "*" => {
                self.at = start;
                self.bracketed();
                self.item(place);
            }
            _ if token.lexeme == Lexeme::Refused => {}
            word if word.starts_with('`') => {
                let arguments = self.bracketed();
                let is_alone = arguments.is_some()
                    || self.tokens.get(self.at).is_none_or(|it| it.starts_line || it.text == ";");
                // Testbenches fill their procedures with macros that hold no concurrent assertion.
                let matters =
                    place.procedure.is_none() || !place.is_in_action && sounds_concurrent(word);
                self.design.unknown_macros.extend((is_alone && matters).then_some(token));
            }
            _ => self.declaration(start, place.scope),
        }
    }

    fn word(&mut self) -> Option<Tokens<'t>> {
        let word =
            self.tokens.get(self.at..=self.at).filter(|_| self.directive(self.at).is_none())?;
        self.at += 1;
        Some(word)
    }

    fn end_block(&mut self) {
        if self.at < self.tokens.len() && !is_end_of_unit(self.text(0)) {
            self.at += 1;
            self.block_name();
        }
    }

    fn unit(&mut self, keyword: &str, outer: Place<'t>) {
        let place = self.inside(Place { scope: outer.scope, ..Place::default() });
        _ = self.eat("automatic") || self.eat("static");
        if keyword == "package" {
            self.design.scopes[place.scope].is_package = true;
            self.design.packages.insert(self.text(0), place.scope);
        }
        self.word();
        while self.text(0) == "import" {
            self.declaration(self.at, place.scope);
        }
        if self.eat("#")
            && let Some(ports) = self.bracketed()
        {
            self.parameters(ports, place.scope);
        }
        self.rest_of_statement();
        while self.at < self.tokens.len() && !is_end_of_unit(self.text(0)) {
            self.items(place);
            self.end_block();
        }
        self.word();
        self.block_name();
    }

    fn cases(&mut self, place: Place<'t>) {
        self.bracketed();
        self.eat("inside");
        while self.at < self.tokens.len() && !is_end(self.text(0)) {
            if self.eat("default") {
                self.eat(":");
            } else {
                let rest = &self.tokens[self.at..self.tokens.len().min(self.at + limits::NESTING)];
                let stop = outermost(rest)
                    .find(|&it| matches!(rest[it].text, ":" | ";") || is_end(rest[it].text));
                self.at += stop.filter(|&it| rest[it].text == ":").map_or(0, |it| it + 1);
            }
            self.branch(place);
        }
        self.end_block();
    }

    fn assertion(&mut self, start: usize, directive: Directive, place: Place<'t>) {
        let keyword = self.at;
        self.at += 2;
        let body = self.bracketed();
        if body.is_none() {
            // The label of the next assertion is not part of this one.
            self.at -=
                if self.at >= keyword + 4 && self.tokens[self.at - 1].text == ":" { 2 } else { 0 };
        }
        self.design.statements.push(Statement {
            tokens: &self.tokens[start..if body.is_some() { self.at } else { keyword + 2 }],
            label: (start < keyword).then(|| &self.tokens[start]),
            keyword: &self.tokens[keyword],
            directive,
            body,
            place,
        });
        if body.is_some() {
            self.action(place);
        }
    }

    /// What is done on success and on failure.
    fn action(&mut self, place: Place<'t>) {
        let is_next = |at: usize| at < self.tokens.len() && self.directive(at).is_some();
        let place = Place { is_in_action: true, procedure: Some(Procedure::Always), ..place };
        // With its `;` not yet typed, the next assertion is no action.
        if is_next(self.at) || is_next(self.at + 2) && self.text(1) == ":" || self.eat(";") {
            return;
        }
        if self.text(0) != "else" {
            self.item(place);
        }
        if self.eat("else") {
            self.item(place);
        }
    }

    fn declaration(&mut self, start: usize, scope: usize) {
        self.at = start + 1;
        let keyword = self.tokens[start].text;
        match (keyword, self.text(0)) {
            ("property" | "sequence", name) => {
                self.word();
                let formals = self.bracketed().unwrap_or_default();
                self.eat(";");
                let body = self.up_to(&format!("end{keyword}")).unwrap_or_default();
                self.design.scopes[scope].names.insert(name, Declared::Formula { formals, body });
            }
            ("default", "disable") => {
                let condition = self.rest_of_statement();
                self.design.scopes[scope].reset = condition.get(2..);
            }
            ("default" | "global", "clocking") | ("clocking", _) => {
                self.eat("clocking");
                self.clocking(keyword == "default", scope);
            }
            ("parameter" | "localparam", _) => {
                self.at = start;
                let tokens = self.rest_of_statement();
                self.parameters(tokens, scope);
            }
            ("import", _) if self.text(1) == "::" => {
                let packages =
                    split(self.rest_of_statement(), ",").into_iter().map(|it| text_at(it, 0));
                self.design.scopes[scope].imports.extend(packages);
            }
            ("function" | "let" | "genvar", _) => {
                let head = self.rest_of_statement();
                let name =
                    head.split(|it| matches!(it.text, "(" | "=")).next().and_then(<[Token]>::last);
                self.design.scopes[scope].names.extend(name.map(|it| (it.text, Declared::Other)));
                if keyword == "function" {
                    self.up_to("endfunction");
                }
            }
            ("interface", _) => _ = self.up_to("endclass"),
            ("class" | "task" | "covergroup" | "specify" | "primitive" | "config", _) => {
                self.up_to(&if keyword == "covergroup" {
                    "endgroup".to_owned()
                } else {
                    format!("end{keyword}")
                });
            }
            _ => {
                self.at = start;
                self.rest_of_statement();
            }
        }
    }

    /// `[NAME] @(event); ... endclocking`, or for a default only the name.
    fn clocking(&mut self, is_default: bool, scope: usize) {
        let name = (self.text(0) != "@").then(|| self.word()).flatten();
        let event = self.eat("@").then(|| self.bracketed().or_else(|| self.word())).flatten();
        if let Some(event) = event {
            self.design.scopes[scope]
                .names
                .extend(name.map(|it| (it[0].text, Declared::Clocking(event))));
            self.up_to("endclocking");
        }
        if is_default {
            self.design.scopes[scope].clock = event.or(name);
        }
    }

    fn parameters(&mut self, tokens: Tokens<'t>, scope: usize) {
        let scope = &mut self.design.scopes[scope];
        let mut can_be_overridden = !scope.is_package;
        for entry in split(tokens, ",") {
            match text_at(entry, 0) {
                "localparam" => can_be_overridden = false,
                "parameter" => can_be_overridden = !scope.is_package,
                _ => {}
            }
            let equals = outermost(entry).find(|&it| entry[it].text == "=").unwrap_or(entry.len());
            let value = entry.get(equals + 1..).unwrap_or_default();
            let is_scalar = entry[..equals].last().is_some_and(Token::is_word);
            if is_scalar {
                scope.names.insert(
                    entry[equals - 1].text,
                    Declared::Parameter { value, can_be_overridden },
                );
            }
        }
    }
}
