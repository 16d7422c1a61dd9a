//! The `LTLSPEC`s, `CTLSPEC`s and `INVARSPEC`s of a NuSMV or nuXmv model.

mod atoms;
mod branching;
mod checks;
mod description;
mod lexer;
mod model;
mod passed_over;
mod rejections;
mod surprises;
mod types;

pub(crate) use self::description::LANGUAGE;
use std::ops::Range;

use bumpalo::Bump;
use lalrpop_util::lalrpop_mod;
use rustc_hash::{FxHashMap, FxHashSet};

use self::atoms::Atoms;
use self::model::{Model, Section, statement_length};
use self::passed_over::M4;
use self::types::Types;
use super::caveats::{fallible_atoms, has_bare};
use super::preprocessor::surprises::split_macros;
use super::preprocessor::{Preprocessed, preprocess};
use super::remarks::{error, note, odd_spaces, second_names, withdraw_suggestions};
use super::syntax::{Failure, Terminal, Tree};
use super::token::{Lexed, Origin, Token, span_of, text_at, within};
use super::undeclared::{Extent, Undeclared};
use super::{Caveats, HostFile, Includes, Logic, Property, Role, Statement, lower};
use crate::{Name, Remark, RemarkKind, Span};

lalrpop_mod!(
    #[allow(clippy::all, unreachable_pub, unused_imports)]
    formula,
    "/host/smv/formula.rs"
);

/// `LTLSPEC [NAME n :=] formula [IN instance] [;]`
struct Specification<'a> {
    span: Span,
    name: Option<Name>,
    logic: Logic,
    scope: String,
    /// `None` after `IN`.
    module: Option<&'a str>,
    formula: Range<usize>,
}

struct Reader<'a> {
    text: &'a str,
    lexed: &'a Lexed<'a>,
    source: &'a Preprocessed<'a>,
    model: &'a Model<'a>,
    macros: FxHashSet<&'a str>,
    loose_macros: FxHashSet<&'a str>,
    undeclared: Undeclared<'a>,
    types: Types<'a>,
    m4: Option<M4<'a>>,
}

pub(super) fn read(text: &str, includes: &dyn Includes, defines: &[String]) -> HostFile {
    let arena = Bump::new();
    let lexed = lexer::tokenize(text);
    let mut file = lexed.start_file();
    let source = preprocess(&lexed.tokens, lexer::tokenize, includes, defines, &arena, &mut file);
    let macros = file.declarations.iter().map(|it| &*arena.alloc_str(&it.name)).collect();
    let mut model = Model::scan(&source);
    file.declarations.append(&mut model.declarations);
    file.fairness.append(&mut model.fairness);
    passed_over::note_unread(&source, &model, &mut file);
    let mut reader = Reader::new(text, &lexed, &source, &model, macros);
    file.remarks.extend(reader.taken_names());
    file.remarks.extend(reader.m4.as_ref().map(|m4| m4.note.clone()));

    let mut parsed = Vec::new();
    let is_here = |it: &&Section| source.tokens[it.tokens.start].origin != Origin::Included;
    for section in model.specifications.iter().filter(is_here) {
        let specification = reader.specification(section);
        let tokens = &source.tokens[specification.formula.clone()];
        let editable =
            lower::is_editable(&source.tokens, specification.formula.clone(), &source.directives);
        let mut remarks = Vec::new();
        let why_unread = reader.why_unread(&specification);
        file.facts.statements.push(reader.statement(&specification, why_unread));
        if why_unread.is_some() {
            continue;
        }
        let tree = reader.parse(&specification, &mut remarks);
        if reader.m4.as_ref().is_some_and(|m4| tree.is_none() || m4.is_used_in(tokens)) {
            file.facts.skipped += 1;
            continue;
        }
        file.facts.skipped += usize::from(tree.is_none());
        if let Some(tree) = &tree {
            reader.check(tree, &specification, &mut remarks, &mut file.facts.refusals);
        }
        if !editable {
            withdraw_suggestions(&mut remarks);
        }
        file.remarks.extend(remarks.into_iter().chain(reader.wrong_layout(specification.span)));
        parsed.extend(
            tree.map(|tree| (reader.caveats(&tree, &specification), specification, editable, tree)),
        );
    }

    let others = model.other_specifications.iter().filter(is_here);
    file.facts
        .statements
        .extend(others.map(|it| reader.statement(&reader.specification(it), None)));
    file.facts.statements.sort_by_key(|statement| statement.span);
    passed_over::note_branching(&mut file);
    file.facts.may_deadlock = model.has_constraint || model.timed;
    file.facts.may_become_unfair = model.may_become_unfair;

    let mut scopes = FxHashMap::default();
    for _reading in 0..2 {
        file.properties.clear();
        for (caveats, Specification { span, name, logic, scope, module, .. }, editable, tree) in
            &parsed
        {
            let atoms = scopes.entry(scope).or_insert_with(|| Atoms::new(&model, *module));
            let formula = lower::whole(tree.root(), *editable, &mut |node| atoms.read(node));
            file.properties.push(Property {
                span: *span,
                name: name.clone(),
                role: if *logic == Logic::Invariant {
                    Role::StateInvariant
                } else {
                    Role::Property
                },
                scope: scope.clone(),
                formula,
                caveats: caveats.clone(),
            });
        }
        if scopes.values_mut().map(Atoms::start_second_reading).filter(|&needed| needed).count()
            == 0
        {
            break;
        }
    }
    if reader.m4.is_none() {
        let domains = scopes.into_iter().map(|(scope, atoms)| (scope.clone(), atoms.terms.domains));
        file.facts.domains = domains.collect();
    }
    let conditional = source.alternatives.conditional_names(model.conditional.iter().copied());
    file.facts.conditional_names = conditional.into_iter().map(str::to_owned).collect();
    file
}

fn parse<'t>(tokens: &'t [Token<'t>]) -> Result<Tree<'t>, Failure> {
    parse_as(tokens, lexer::terminals(tokens))
}

fn parse_as<'t>(tokens: &'t [Token<'t>], terminals: Vec<Terminal>) -> Result<Tree<'t>, Failure> {
    Tree::parse(tokens, terminals, |tree, input| formula::FormulaParser::new().parse(tree, input))
}

impl<'a> Reader<'a> {
    fn new(
        text: &'a str,
        lexed: &'a Lexed<'a>,
        source: &'a Preprocessed<'a>,
        model: &'a Model<'a>,
        macros: FxHashSet<&'a str>,
    ) -> Reader<'a> {
        let has_main =
            source.tokens.windows(2).any(|it| (it[0].text, it[1].text) == ("MODULE", "main"));
        let extent = match (model.variables.is_empty(), has_main) {
            (true, _) => Extent::PropertiesOnly,
            (false, false) => Extent::Part,
            (false, true) => Extent::Whole,
        };
        let sections = model.specifications.iter().map(|section| section.tokens.clone());
        Reader {
            text,
            lexed,
            source,
            model,
            macros,
            loose_macros: source.alternatives.loose_macros(),
            undeclared: Undeclared::new(source, extent, sections),
            types: Types::new(model),
            m4: M4::detect(&source.tokens),
        }
    }

    /// The specifications of a module share one set of names, whatever their logic.
    fn taken_names(&self) -> Vec<Remark> {
        let mut all: Vec<&Section> =
            self.model.specifications.iter().chain(&self.model.other_specifications).collect();
        all.sort_by_key(|section| section.tokens.start);
        let all = all.into_iter().map(|section| self.specification(section));
        second_names(all.filter_map(|it| Some((it.scope, it.name?))), "NuSMV")
    }

    /// Adds the errors of names and types. Where a surprising parse is the cause of one, it has the
    /// better message, so its place is added to `refusals` instead.
    fn check(
        &mut self,
        tree: &Tree,
        specification: &Specification<'a>,
        remarks: &mut Vec<Remark>,
        refusals: &mut Vec<Span>,
    ) {
        let Some(module) = specification.module.filter(|_| self.m4.is_none()) else { return };
        let macros: Vec<&str> = self.macros.iter().copied().collect();
        let mut errors = checks::misnamed(tree, module, &mut self.types, &macros, &self.undeclared);
        errors.extend(checks::mistyped(tree, module, &mut self.types));
        errors.retain(|error| {
            let cause = remarks.iter().find(|remark| {
                remark.kind == RemarkKind::SurprisingParse
                    && remark.span.start == error.span.start
                    && (error.kind == RemarkKind::SyntaxError
                        && self.text[error.span.start..].starts_with('!')
                        || remark.span.range().len() <= error.span.range().len() + 1)
            });
            let is_error = error.kind != RemarkKind::NotAnalysed;
            refusals.extend(cause.filter(|_| is_error).map(|cause| cause.span));
            cause.is_none()
        });
        remarks.extend(errors);
    }

    fn caveats(&self, tree: &Tree, specification: &Specification) -> Caveats {
        let (model, alternatives) = (self.model, &self.source.alternatives);
        let may_be_macro = |name: &str| match model.is_declared(name) {
            true => alternatives.untaken_include.is_some() && model.conditional.contains(name),
            false => alternatives.has_missing_include,
        };
        let written = within(&self.lexed.tokens, specification.span, |token| token.span.start);
        Caveats {
            needs_successor: tree.tokens.iter().any(|it| model.of_transitions.contains(it.text)),
            is_branching: specification.logic == Logic::Ctl,
            branch: self.source.tokens[specification.formula.start - 1].branch,
            fallible: fallible_atoms(tree, |name| model.fallible.contains(name)),
            is_fragile: self.m4.is_some()
                || has_bare(tree, may_be_macro)
                || written.iter().any(|token| self.loose_macros.contains(token.text)),
            ..Caveats::default()
        }
    }

    fn specification(&self, section: &Section<'a>) -> Specification<'a> {
        let tokens = &self.source.tokens[section.tokens.clone()];
        let tokens = &tokens[..(1..tokens.len())
            .find(|&at| self.starts_unknown_section(tokens, at))
            .unwrap_or(tokens.len())];
        // In PSL, a `;` also joins the steps of a sequence.
        let is_psl = tokens[0].text == "PSLSPEC";
        let last = tokens.len() - usize::from(text_at(tokens, tokens.len() - 1) == ";");
        let end = if is_psl { last } else { statement_length(tokens) };
        let assignment = tokens[..end].iter().position(|token| token.text == ":=");
        let name = assignment
            .filter(|&at| at > 2 && text_at(tokens, 1) == "NAME")
            .map(|at| &tokens[2..at]);
        let start = name.map_or(1, |name| name.len() + 3);
        let context = (start..end.saturating_sub(1)).find(|&at| tokens[at].text == "IN");
        let joined = |tokens: &[Token]| tokens.iter().map(|token| token.text).collect::<String>();
        Specification {
            span: span_of(&tokens[..tokens.len().min(end + 1)]),
            name: name.map(|name| Name { span: span_of(name), text: joined(name) }),
            logic: match tokens[0].text {
                "LTLSPEC" => Logic::Ltl,
                "INVARSPEC" => Logic::Invariant,
                "PSLSPEC" => Logic::Psl,
                "COMPUTE" => Logic::Quantity,
                _ => Logic::Ctl,
            },
            scope: match context {
                Some(at) => format!("{}.{}", section.module, joined(&tokens[at + 1..end])),
                None => section.module.to_owned(),
            },
            module: context.is_none().then_some(section.module),
            formula: section.tokens.start + start..section.tokens.start + context.unwrap_or(end),
        }
    }

    fn statement(&self, specification: &Specification, why_unread: Option<&str>) -> Statement {
        let formula = &self.source.tokens[specification.formula.clone()];
        Statement {
            span: specification.span,
            formula: if formula.is_empty() { specification.span } else { span_of(formula) },
            name: specification.name.as_ref().map(|name| name.text.clone()),
            logic: specification.logic,
            is_in_module: specification.scope != "main",
            has_context: specification.module.is_none(),
            why_unread: why_unread.map(str::to_owned),
        }
    }

    fn why_unread(&self, specification: &Specification) -> Option<&'static str> {
        let tokens = &self.source.tokens[specification.formula.clone()];
        if specification.logic != Logic::Ctl {
            return None;
        }
        if tokens.iter().any(branching::is_bounded) {
            return Some(branching::BOUNDED);
        }
        branching::obstacle(parse_as(tokens, branching::terminals(tokens)).ok()?.root())
    }

    /// Other tools add sections of their own: a word in capitals that starts a line, where the
    /// formula before it could only go on with an operator.
    fn starts_unknown_section(&self, tokens: &[Token], at: usize) -> bool {
        let (token, previous) = (&tokens[at], &tokens[at - 1]);
        let is_operand =
            |token: &Token| lexer::terminals(std::slice::from_ref(token))[0].ends_operand();
        token.starts_line
            && token.text.len() >= 4
            && token.text.bytes().all(|it| it.is_ascii_uppercase() || it == b'_')
            && !matches!(token.text, "TRUE" | "FALSE" | "NAME" | "UNTIL" | "IMPLIES")
            && !self.model.is_declared(token.text)
            && at > 1
            && is_operand(previous)
            && !matches!(previous.text, "]" | "NAME")
    }

    fn parse(&self, specification: &Specification, remarks: &mut Vec<Remark>) -> Option<Tree<'a>> {
        let tokens = &self.source.tokens[specification.formula.clone()];
        if let Some(note) = passed_over::timed(tokens, self.model) {
            remarks.push(note);
            return None;
        }
        // The C preprocessor ends a name at a `-`, so it would replace a macro there.
        let hides_macro = |token: &&Token| {
            token.is_word()
                && token.text.contains('-')
                && token.text.split('-').any(|part| self.macros.contains(part))
        };
        if let Some(token) = tokens.iter().find(hides_macro) {
            remarks.push(note(
                token.span,
                "a macro that touches a `-` is not analysed: put a space between them",
            ));
            return None;
        }
        remarks.extend(surprises::fused_names(tokens, self.model));
        let is_branching = specification.logic == Logic::Ctl;
        let terminals = if is_branching { branching::terminals } else { lexer::terminals };
        let tree = match parse_as(tokens, terminals(tokens)) {
            Ok(tree) => tree,
            Err(failure) if is_branching => {
                remarks.push(rejections::branching_error(tokens, &failure, specification.span));
                return None;
            }
            Err(failure) => {
                remarks.push(rejections::syntax_error(
                    tokens,
                    &failure,
                    specification.span,
                    self.text,
                ));
                return None;
            }
        };
        let errors =
            rejections::rejections(&tree, self.model, specification.logic == Logic::Invariant);
        if !errors.is_empty() {
            remarks.extend(errors);
            return None;
        }
        let split = split_macros(&tree, self.text);
        remarks.extend(if split.is_empty() {
            surprises::surprises(&tree, self.model)
        } else {
            split
        });
        Some(tree)
    }

    /// What NuSMV refuses between the tokens of a specification.
    fn wrong_layout(&self, span: Span) -> Option<Remark> {
        let comments = within(&self.lexed.comments, span, |comment| comment.start);
        let is_c = |comment: &&Span| {
            matches!(self.text.get(comment.start..comment.start + 2), Some("/*" | "//"))
        };
        let comment = comments.iter().find(is_c).filter(|_| self.source.directives.is_empty());
        let message = "NuSMV's comments are `-- ...` and `/-- ... --/`";
        comment
            .map(|&comment| error(comment, message))
            .or_else(|| odd_spaces(self.lexed, span, "NuSMV"))
    }
}
