//! The `ltl` blocks of a Promela model, as SPIN reads them.

mod atoms;
mod description;
mod lexer;
mod model;
mod names;
mod rejections;
mod surprises;

pub(crate) use self::description::LANGUAGE;
use bumpalo::Bump;
use lalrpop_util::lalrpop_mod;

use self::atoms::Atoms;
use self::model::{Block, Model};
use super::caveats::{fallible_atoms, has_bare};
use super::comparison::Terms;
use super::preprocessor::{Preprocessed, note_included_properties, preprocess};
use super::remarks::{error, note, odd_spaces, second_names, withdraw_suggestions};
use super::syntax::Tree;
use super::token::{Origin, Token, span_of, within};
use super::undeclared::{Extent, Undeclared};
use super::{Caveats, HostFile, Includes, Logic, Property, Role, Statement, lower};
use crate::{Name, Remark};

lalrpop_mod!(
    #[allow(clippy::all, unreachable_pub, unused_imports)]
    formula,
    "/host/promela/formula.rs"
);

pub(super) fn read(text: &str, includes: &dyn Includes, defines: &[String]) -> HostFile {
    let arena = Bump::new();
    let lexed = lexer::tokenize(text);
    let mut file = lexed.start_file();
    let mut source =
        preprocess(&lexed.tokens, lexer::tokenize, includes, defines, &arena, &mut file);
    model::fold_embedded_c(&mut source.tokens, &arena);
    let (tokens, alternatives) = (&source.tokens[..], &source.alternatives);
    let macros: Vec<String> = file.declarations.iter().map(|it| it.name.clone()).collect();
    let mut model = Model::scan(&source);
    file.declarations.append(&mut model.declarations);
    note_what_is_passed_over(&source, &model, &mut file);
    file.remarks.extend(taken_names(tokens, &model));
    file.facts.statements = statements(tokens, &model);

    let extent = match (model.has_process, model.variables.is_empty()) {
        (true, _) => Extent::Whole,
        (false, false) => Extent::Part,
        (false, true) => Extent::PropertiesOnly,
    };
    let undeclared =
        Undeclared::new(&source, extent, model.blocks.iter().map(|it| it.whole.clone()));
    let conditional = alternatives.conditional_names(model.conditional.iter().copied());
    let loose = alternatives.loose_macros();
    let may_be_macro = |name: &str| match model.is_declared(name) {
        true => alternatives.untaken_include.is_some() && conditional.contains(name),
        false => !names::is_predefined(name),
    };

    let mut parsed = Vec::new();
    for block in
        model.blocks.iter().filter(|block| tokens[block.whole.start].origin != Origin::Included)
    {
        let span = span_of(&tokens[block.whole.clone()]);
        let editable = lower::is_editable(tokens, block.formula.clone(), &source.directives);
        let mut remarks = Vec::new();
        if let Some(tree) = parse(tokens, block, &model, text, &mut remarks) {
            remarks.extend(names::misnamed(&tree, &model, &macros, &undeclared));
            let written = within(&lexed.tokens, span, |token| token.span.start);
            let caveats = Caveats {
                branch: tokens[block.whole.start].branch,
                fallible: fallible_atoms(&tree, |_| false),
                is_fragile: has_bare(&tree, may_be_macro)
                    || written.iter().any(|token| loose.contains(token.text)),
                ..Caveats::default()
            };
            parsed.push((block, span, editable, caveats, tree));
        } else {
            file.facts.skipped += 1;
        }
        if !editable {
            withdraw_suggestions(&mut remarks);
        }
        file.remarks.extend(remarks.into_iter().chain(odd_spaces(&lexed, span, "SPIN")));
    }

    let mut atoms = Atoms { model: &model, terms: Terms::default() };
    let properties = |atoms: &mut Atoms| {
        let property =
            |(block, span, editable, caveats, tree): &(&Block, _, _, Caveats, Tree)| Property {
                span: *span,
                name: block.name.map(|at| name(&tokens[at])),
                role: Role::Property,
                scope: String::new(),
                formula: lower::whole(tree.root(), *editable, &mut |node| atoms.read(node)),
                caveats: caveats.clone(),
            };
        parsed.iter().map(property).collect()
    };
    file.properties = properties(&mut atoms);
    if atoms.terms.needs_second_reading() {
        file.properties = properties(&mut atoms);
    }
    file.facts.domains.insert(String::new(), atoms.terms.domains);
    file.facts.conditional_names = conditional.into_iter().map(str::to_owned).collect();
    file
}

/// Whether a line starts an `ltl` block, which no statement of our own format does.
fn has_block(text: &str) -> bool {
    let starts_block = |it: &[Token]| {
        it[0].starts_line && it[0].text == "ltl" && (it[1].text == "{" || it[2].text == "{")
    };
    text.contains('{') && lexer::tokenize(text).tokens.windows(3).any(starts_block)
}

/// The file's own `ltl` blocks and `never` claims.
fn statements(tokens: &[Token], model: &Model) -> Vec<Statement> {
    let statement = |whole: &[Token], formula: &[Token], name: Option<&Token>, logic| {
        (whole[0].origin != Origin::Included).then(|| Statement {
            span: span_of(whole),
            formula: span_of(if formula.is_empty() { whole } else { formula }),
            name: name.map(|name| name.text.to_owned()),
            logic,
            is_in_module: false,
            has_context: false,
            why_unread: None,
        })
    };
    let blocks = model.blocks.iter().filter_map(|block| {
        let (whole, formula) = (&tokens[block.whole.clone()], &tokens[block.formula.clone()]);
        statement(whole, formula, block.name.map(|at| &tokens[at]), Logic::Ltl)
    });
    let claims = model.claims.iter().filter(|&&at| tokens[at].text == "never").filter_map(|&at| {
        let mut depth = 0;
        let length = tokens[at..].iter().position(|token| {
            depth += i32::from(token.text == "{") - i32::from(token.text == "}");
            depth == 0 && token.text == "}"
        })?;
        let name = tokens.get(at + 1).filter(|it| it.is_word());
        statement(&tokens[at..=at + length], &tokens[at..=at], name, Logic::Claim)
    });
    let mut all: Vec<Statement> = blocks.chain(claims).collect();
    all.sort_by_key(|statement| statement.span);
    all
}

fn name(token: &Token) -> Name {
    Name { span: token.span, text: token.text.to_owned() }
}

fn note_what_is_passed_over(source: &Preprocessed, model: &Model, file: &mut HostFile) {
    let tokens = &source.tokens;
    let keywords = model.blocks.iter().map(|block| &tokens[block.whole.start]);
    note_included_properties(keywords, file);
    for keyword in model.claims.iter().map(|&at| &tokens[at]) {
        let message =
            format!("this `{}` claim is passed over: only `ltl` blocks are analysed", keyword.text);
        file.facts.skipped += 1;
        file.remarks.push(note(keyword.span, message));
    }
    let header = |tokens: &[Token]| {
        let block = (tokens[0].text == "ltl").then(|| model::block(tokens, 0))??;
        Some(span_of(&tokens[..block.formula.start - 1]))
    };
    source.alternatives.note_unread_properties(header, file);
}

/// Claims share one set of names, in which SPIN numbers the blocks that have none. It cannot read
/// the name of a process, a type or a constant there at all.
fn taken_names(tokens: &[Token], model: &Model) -> Vec<Remark> {
    let claims = model.claims.iter().filter_map(|&at| tokens.get(at + 1)).filter(|it| it.is_word());
    let unnamed = model.blocks.iter().filter(|block| block.name.is_none()).enumerate();
    let numbered = unnamed.map(|(number, block)| Name {
        span: tokens[block.whole.start].span,
        text: format!("ltl_{number}"),
    });
    let named = || model.blocks.iter().filter_map(|block| Some(&tokens[block.name?]));
    let all = claims.map(name).chain(numbered).chain(named().map(name));
    let mut errors = second_names(all.map(|name| ((), name)), "SPIN");
    let kinds = [
        (&model.processes, "a process"),
        (&model.structures, "a type"),
        (&model.inlines, "an `inline`"),
    ];
    for token in named() {
        let kind = kinds.iter().find(|(names, _)| names.contains(token.text)).map(|it| it.1);
        let kind = kind.or(model.constants.contains_key(token.text).then_some("a constant"));
        errors.extend(kind.map(|kind| {
            error(token.span, format!("`{}` already names {kind}, which SPIN refuses", token.text))
        }));
    }
    errors
}

fn parse<'t>(
    tokens: &'t [Token<'t>],
    block: &Block,
    model: &Model,
    source: &str,
    remarks: &mut Vec<Remark>,
) -> Option<Tree<'t>> {
    let brace = tokens[block.formula.start - 1].span;
    let tokens = &tokens[block.formula.clone()];
    if !block.closed {
        remarks.push(error(brace, "this `{` is never closed"));
        return None;
    }
    let tree = Tree::parse(tokens, lexer::terminals(tokens), |tree, input| {
        formula::FormulaParser::new().parse(tree, input)
    });
    let tree = tree
        .map_err(|failure| remarks.push(rejections::syntax_error(tokens, &failure, brace)))
        .ok()?;
    remarks.extend(tree.nodes().filter_map(|node| rejections::misread(node, model)));
    if !remarks.is_empty() {
        return None;
    }
    remarks.extend(tree.nodes().filter_map(rejections::refused));
    remarks.extend(surprises::surprises(&tree, model, source));
    Some(tree)
}
