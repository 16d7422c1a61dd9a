//! The little that properties need of a NuSMV model: its sections and its names.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::host::caveats::can_fault;
use crate::host::preprocessor::{Preprocessed, Texts};
use crate::host::token::{Lexeme, Token, span_of, text_at};
use crate::host::{Declaration, DeclarationKind, Fairness, limits};

/// A section keyword and what follows it, as token indices.
pub(super) struct Section<'a> {
    pub(super) module: &'a str,
    pub(super) tokens: Range<usize>,
}

/// What a module declares under a plain name.
#[derive(Clone, Copy)]
pub(super) enum Member<'a> {
    /// With the tokens of its type, which may name a module.
    Variable {
        kind: &'a [Token<'a>],
        is_settled: bool,
    },
    Define(&'a [Token<'a>]),
    /// A parameter, a function, or an array that is declared element by element.
    Untyped,
}

#[derive(Default)]
pub(super) struct Model<'a> {
    texts: Texts<'a>,
    /// By module and name.
    pub(super) members: FxHashMap<&'a str, FxHashMap<&'a str, Member<'a>>>,
    /// Each module with one whose declarations it takes over by `ISA`.
    pub(super) inherits: Vec<(&'a str, &'a str)>,
    /// The names in declarations such as `other.ready := TRUE`, which add to some other module.
    pub(super) added_names: FxHashSet<&'a str>,
    /// The specifications in other logics than LTL and CTL.
    pub(super) other_specifications: Vec<Section<'a>>,
    /// The names whose declarations depend on the preprocessor's flags.
    pub(super) conditional: FxHashSet<&'a str>,
    /// The `DEFINE`s whose evaluation can fail.
    pub(super) fallible: FxHashSet<&'a str>,
    /// The inputs, and the names whose value depends on an input or on a next value.
    pub(super) of_transitions: FxHashSet<&'a str>,
    /// The `LTLSPEC`, `CTLSPEC` and `INVARSPEC` sections.
    pub(super) specifications: Vec<Section<'a>>,
    pub(super) fairness: Vec<Fairness>,
    pub(super) declarations: Vec<Declaration>,
    /// The body of each `DEFINE`, by module and name.
    pub(super) defines: FxHashMap<(&'a str, String), &'a [Token<'a>]>,
    pub(super) variables: FxHashSet<&'a str>,
    pub(super) timed: bool,
    /// A `TRANS` or an `INVAR`. Assignments alone give every state a successor.
    pub(super) has_constraint: bool,
    pub(super) may_become_unfair: bool,
    /// Variables, parameters, functions and `DEFINE`s of any module.
    names: FxHashSet<&'a str>,
    pub(super) constants: FxHashSet<&'a str>,
    /// Each name with the tokens that decide what its values are.
    sources: Vec<(&'a str, &'a [Token<'a>])>,
    /// The module, the instance's name and the instance's module.
    instances: Vec<(&'a str, &'a str, &'a str)>,
    reals: FxHashSet<&'a str>,
    sets: FxHashSet<&'a str>,
}

/// Stands for the arguments of all instances, any of which a parameter may be bound to.
const ARGUMENTS: &str = "(arguments)";

/// nuXmv's other keywords, such as `URGENT`, are names to NuSMV. They end a formula as any
/// unknown section does.
pub(super) fn starts_section(token: &Token) -> bool {
    token.text.starts_with(|it: char| it.is_ascii_uppercase())
        && super::LANGUAGE.sections.kind_of(token.text).is_some()
}

/// The number of tokens before the first `;` that is not inside a `case`.
pub(super) fn statement_length(tokens: &[Token]) -> usize {
    let mut cases = 0_usize;
    let ends = |token: &Token| {
        match token.text {
            "case" => cases += 1,
            "esac" => cases = cases.saturating_sub(1),
            _ => {}
        }
        token.text == ";" && cases == 0
    };
    tokens.iter().position(ends).unwrap_or(tokens.len())
}

fn statements<'a>(mut tokens: &'a [Token<'a>]) -> impl Iterator<Item = &'a [Token<'a>]> {
    std::iter::from_fn(move || {
        let (statement, rest) = tokens.split_at(statement_length(tokens));
        let more = !tokens.is_empty();
        tokens = rest.get(1..).unwrap_or_default();
        more.then_some(statement)
    })
}

pub(super) fn is_name(token: &Token) -> bool {
    matches!(token.lexeme, Lexeme::Word | Lexeme::Quoted)
}

impl<'a> Model<'a> {
    pub(super) fn scan(source: &'a Preprocessed<'a>) -> Model<'a> {
        let (tokens, mut model) =
            (&source.tokens, Model { texts: Texts(&source.included), ..Model::default() });
        let has_conditional_macros = !source.alternatives.conditional_names([]).is_empty();
        let (mut conditional, mut inputs) = (FxHashSet::default(), FxHashSet::default());
        let (mut module, mut start) = ("main", 0);
        for section in tokens.chunk_by(|_, next| !starts_section(next)) {
            let (keyword, body) = (&section[0], &section[1..]);
            let whole = Section { module, tokens: start..start + section.len() };
            match keyword.text {
                "MODULE" => {
                    module = text_at(body, 0);
                    model.members.entry(module).or_default();
                    for name in
                        body.iter().skip(1).take_while(|it| it.text != ")").filter(|it| is_name(it))
                    {
                        model.declare(
                            module,
                            std::slice::from_ref(name),
                            DeclarationKind::Parameter,
                            section,
                        );
                        model.sources.push((name.text, &[]));
                        model.add_member(module, std::slice::from_ref(name), Member::Untyped);
                    }
                }
                "VAR" | "IVAR" | "FROZENVAR" | "FUN" => {
                    for statement in statements(body).filter(|it| !it.is_empty()) {
                        let is_conditional = source.is_conditional(statement);
                        model.variable(module, statement, is_conditional);
                        conditional.extend(is_conditional.then_some(statement[0].text));
                        inputs.extend((keyword.text == "IVAR").then_some(statement[0].text));
                    }
                }
                "DEFINE" | "MDEFINE" => {
                    for statement in statements(body).filter(|it| !it.is_empty()) {
                        model.define(module, statement);
                        let uses_macro = || !statement.iter().all(Token::is_written);
                        if source.is_conditional(statement)
                            || has_conditional_macros && uses_macro()
                        {
                            conditional.insert(statement[0].text);
                        }
                    }
                }
                "ISA" => model.inherits.push((module, text_at(body, 0))),
                "CONSTANTS" => model.enumeration(&body[..statement_length(body)], section),
                "FAIRNESS" | "JUSTICE" | "COMPASSION" => {
                    let span = span_of(&section[..1 + statement_length(body)]);
                    let condition = body.iter().filter(|it| !matches!(it.text, "(" | ")" | ";"));
                    model.may_become_unfair |= !condition.map(|it| it.text).eq(["running"]);
                    model.fairness.push(Fairness { span, strong: keyword.text == "COMPASSION" });
                }
                "LTLSPEC" | "INVARSPEC" | "SPEC" | "CTLSPEC" => model.specifications.push(whole),
                "PSLSPEC" | "COMPUTE" => model.other_specifications.push(whole),
                "TRANS" | "INVAR" => model.has_constraint = true,
                "TIME_DOMAIN" => model.timed = text_at(body, 0) != "none",
                _ => {}
            }
            start += section.len();
        }
        model.reals = model.spread(|tokens| tokens.iter().any(|token| model.is_real_word(token)));
        model.sets = model.spread(makes_set);
        model.fallible = model.spread(can_fault);
        let mentions = |tokens: &[Token], names: &FxHashSet<&str>| {
            tokens.iter().any(|token| names.contains(token.text))
        };
        model.conditional = model.spread(|tokens| mentions(tokens, &conditional));
        model.conditional.extend(conditional);
        inputs.extend(["next", "running"]);
        model.of_transitions = model.spread(|tokens| mentions(tokens, &inputs));
        model.of_transitions.extend(inputs);
        model.declare_members();
        model
    }

    pub(super) fn is_declared(&self, name: &str) -> bool {
        self.names.contains(name) || self.constants.contains(name)
    }

    pub(super) fn is_constant(&self, name: &str) -> bool {
        self.constants.contains(name) && !self.names.contains(name)
    }

    pub(super) fn may_be_real(&self, tokens: &[Token]) -> bool {
        let is_time = |token: &Token| self.timed && token.text == "time";
        tokens.iter().any(|it| self.is_real_word(it) || is_time(it) || self.reals.contains(it.text))
    }

    /// A NuSMV model is free to call a variable `clock` or `pi`.
    fn is_real_word(&self, token: &Token) -> bool {
        suggests_real(token) && !self.is_declared(token.text)
    }

    pub(super) fn may_be_set(&self, tokens: &[Token]) -> bool {
        makes_set(tokens) || tokens.iter().any(|token| self.sets.contains(token.text))
    }

    fn variable(&mut self, module: &'a str, statement: &'a [Token<'a>], is_conditional: bool) {
        let Some(colon) = statement.iter().position(|token| token.text == ":") else { return };
        let (name, kind) = (&statement[..colon], &statement[colon + 1..]);
        let Some(last) = name.iter().rfind(|token| is_name(token)) else { return };
        self.declare(module, name, DeclarationKind::Variable, statement);
        let arguments = kind.iter().position(|token| token.text == "(");
        if let Some(open) = arguments {
            self.sources.push((ARGUMENTS, &kind[open..]));
        } else if let Some(open) = kind.iter().position(|token| token.text == "{") {
            self.enumeration(&kind[open..], statement);
        }
        if let Some(real) =
            kind.iter().find(|token| suggests_real(token)).filter(|_| arguments.is_none())
        {
            self.sources.push((last.text, std::slice::from_ref(real)));
        }
        if kind.iter().any(|token| token.text == "->") {
            self.add_member(module, name, Member::Untyped);
        } else {
            self.variables.insert(last.text);
            let is_settled = !is_conditional && statement.iter().all(Token::is_written);
            self.add_member(module, name, Member::Variable { kind, is_settled });
        }
        self.instances.push((
            module,
            last.text,
            text_at(kind, usize::from(text_at(kind, 0) == "process")),
        ));
    }

    fn define(&mut self, module: &'a str, statement: &'a [Token<'a>]) {
        let Some(at) = statement.iter().position(|token| token.text == ":=") else { return };
        let (name, body) = (&statement[..at], &statement[at + 1..]);
        let Some(last) = name.iter().rfind(|token| is_name(token)).filter(|_| !body.is_empty())
        else {
            return;
        };
        self.declare(module, name, DeclarationKind::Definition, statement);
        self.sources.push((last.text, body));
        self.defines.insert((module, name.iter().map(|token| token.text).collect()), body);
        self.add_member(module, name, Member::Define(body));
    }

    fn add_member(&mut self, module: &'a str, name: &[Token<'a>], member: Member<'a>) {
        let later_names = name.iter().skip(1).filter(|token| is_name(token));
        self.added_names.extend(later_names.map(|token| token.text));
        let members = self.members.entry(module).or_default();
        match name {
            [only] => _ = members.insert(only.text, member),
            [first, ..] => _ = members.entry(first.text).or_insert(Member::Untyped),
            [] => {}
        }
    }

    fn enumeration(&mut self, list: &[Token<'a>], whole: &[Token]) {
        for name in
            list.iter().filter(|token| is_name(token) && !matches!(token.text, "TRUE" | "FALSE"))
        {
            if self.constants.insert(name.text) {
                self.declare("", std::slice::from_ref(name), DeclarationKind::Constant, whole);
            }
        }
    }

    fn declare(&mut self, scope: &str, name: &[Token<'a>], kind: DeclarationKind, whole: &[Token]) {
        if kind != DeclarationKind::Constant {
            self.names.extend(name.iter().rfind(|token| is_name(token)).map(|token| token.text));
        }
        let text = name.iter().map(|token| token.text).collect();
        let declaration = self.texts.declaration(text, kind, name, whole);
        self.declarations.push(Declaration { scope: scope.to_owned(), ..declaration });
    }

    /// Declares `instance.member` in each module, for the members of its own instances.
    fn declare_members(&mut self) {
        let mut by_module: FxHashMap<&str, Vec<&Declaration>> = FxHashMap::default();
        for declaration in self.declarations.iter().filter(|it| !it.scope.is_empty()) {
            by_module.entry(&declaration.scope).or_default().push(declaration);
        }
        let members = self.instances.iter().flat_map(|&(scope, instance, module)| {
            by_module.get(module).into_iter().flatten().map(move |&member| Declaration {
                name: format!("{instance}.{}", member.name),
                scope: scope.to_owned(),
                ..member.clone()
            })
        });
        let members: Vec<_> = members.take(limits::INSTANCE_MEMBERS).collect();
        self.declarations.extend(members);
    }

    /// The names whose source has a trait, or mentions such a name. Modules are not told apart,
    /// which errs on the side of knowing less.
    fn spread(&self, has_trait: impl Fn(&[Token]) -> bool) -> FxHashSet<&'a str> {
        let seeds = self.sources.iter().filter(|(_, source)| has_trait(source));
        let mut pending: Vec<&str> = seeds.map(|&(name, _)| name).collect();
        let mut found = FxHashSet::default();
        if pending.is_empty() {
            return found;
        }
        let mut users: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
        for &(name, source) in &self.sources {
            let mentioned = source.iter().filter(|token| is_name(token)).map(|token| token.text);
            for used in mentioned.chain(source.is_empty().then_some(ARGUMENTS)) {
                users.entry(used).or_default().push(name);
            }
        }
        while let Some(name) = pending.pop() {
            if found.insert(name) {
                pending.extend(users.get(name).into_iter().flatten());
            }
        }
        found
    }
}

fn suggests_real(token: &Token) -> bool {
    match token.lexeme {
        Lexeme::Number => {
            !token.text.contains(['_', 'x', 'X']) && token.text.contains(['.', '/', 'e', 'E'])
        }
        _ => matches!(
            token.text,
            "real"
                | "Real"
                | "clock"
                | "continuous"
                | "pi"
                | "sin"
                | "cos"
                | "tan"
                | "asin"
                | "acos"
                | "atan"
                | "exp"
                | "ln"
                | "pow"
                | "sqrt"
        ),
    }
}

/// Whether an expression may have a set as its value. The right side of `in` does not count.
fn makes_set(tokens: &[Token]) -> bool {
    tokens.iter().enumerate().any(|(index, token)| match token.text {
        "union" => true,
        "{" => text_at(tokens, index.wrapping_sub(1)) != "in",
        ".." => text_at(tokens, index.wrapping_sub(2)) != "in",
        _ => false,
    })
}
