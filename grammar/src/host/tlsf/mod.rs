//! The clauses of a TLSF specification, expanded as syfco expands them.

mod bounded;
mod check;
mod description;
mod evaluate;
mod globals;
mod lexer;
mod operations;
mod refusals;
mod sections;
mod specification;
mod surprises;
mod templates;
mod types;
mod value;

pub(crate) use self::description::LANGUAGE;
use lalrpop_util::lalrpop_mod;

use self::evaluate::Evaluator;
use self::globals::Globals;
use self::sections::{Part, Section, Sections};
use super::remarks::{note, odd_spaces};
use super::spelling::explain;
use super::syntax::Tree;
use super::token::{Token, span_of};
use super::{Caveats, HostFile, Property, Role, limits};
use crate::{Dialect, Expr, Name, Remark, RemarkKind, Span};

lalrpop_mod!(
    #[allow(clippy::all, unreachable_pub, unused_imports)]
    formula,
    "/host/tlsf/formula.rs"
);

pub(super) fn read(text: &str) -> HostFile {
    let lexed = lexer::tokenize(text);
    let mut file = lexed.start_file();
    let sections = Sections::scan(&lexed.tokens, &mut file.remarks);
    if let Some(span) = sections.finite {
        let message =
            "this specification is about finite words, which have no safety-progress classes";
        file.remarks = vec![note(span, message)];
        let is_clause = |(section, _): &&(Section, _)| matches!(section, Section::Clauses(_));
        file.facts.skipped = sections.entries.iter().filter(is_clause).count();
        return file;
    }
    file.strict = sections.strict;

    let mut globals = Globals::default();
    let mut trees = Vec::new();
    for &(section, entry) in &sections.entries {
        file.remarks.extend(odd_spaces(&lexed, span_of(entry), "TLSF"));
        match section {
            Section::Clauses(part) => {
                trees.push((part, parse(entry, span_of(entry), &mut file.remarks)))
            }
            _ => globals.add(section, entry),
        }
    }
    file.remarks.append(&mut globals.remarks);
    file.declarations.append(&mut globals.declarations);

    let refused = check::check(&globals, trees.iter().filter_map(|(_, tree)| tree.as_ref()));
    let mut evaluator = Evaluator::new(&globals);
    let (mut clauses, mut parametric) = (Vec::new(), false);
    for (part, tree) in &trees {
        match tree.as_ref().ok_or(None).and_then(|tree| evaluator.clause(tree, &refused)) {
            Ok((formula, depends)) => {
                parametric |= depends;
                let expr = Expr::clone(&formula.expr);
                file.properties.push(Property {
                    span: expr.span,
                    name: None,
                    role: part.role(),
                    scope: String::new(),
                    formula: expr,
                    caveats: Caveats {
                        is_initial: matches!(part, Part::Initially | Part::Preset),
                        ..Caveats::default()
                    },
                });
                clauses.push((*part, formula));
                tree.iter()
                    .for_each(|tree| templates::collect(tree.root(), &mut file.big_operands));
            }
            Err(remark) => file.remarks.extend(remark),
        }
    }
    file.remarks.extend(refused);
    let has_error =
        |remark: &Remark| matches!(remark.kind, RemarkKind::SyntaxError | RemarkKind::UnknownName);
    if clauses.len() < trees.len() && !file.remarks.iter().any(has_error) {
        let message = "the specification as a whole is not analysed, because a clause is not";
        file.remarks.extend(sections.main.map(|span| note(span, message)));
    }

    file.facts.skipped = trees.len() - clauses.len();
    let complete =
        clauses.len() == trees.len() && !sections.incomplete && lexed.unclosed_comment.is_none();
    if let Some(span) = sections.main.filter(|_| complete) {
        let mut size: usize = clauses.iter().map(|(_, formula)| formula.size).sum();
        for clause in specification::implicit_clauses(&globals) {
            size += clause.1.size;
            clauses.push(clause);
            if size > limits::TLSF_STEPS {
                break;
            }
        }
        if size > limits::TLSF_STEPS {
            let message = format!(
                "the specification as a whole expands to more than {} nodes",
                limits::TLSF_STEPS
            );
            file.remarks.push(note(span, message));
        } else {
            let formula = specification::assemble(&clauses, sections.strict)
                .expanded(span, parametric)
                .into_expr();
            let name = Some(Name { span, text: "specification".to_owned() });
            file.properties.push(Property {
                span,
                name,
                role: Role::Specification,
                scope: String::new(),
                formula,
                caveats: Caveats::default(),
            });
        }
    }
    file.properties.sort_by_key(|property| property.span.start);
    file
}

/// Parses an expression and remarks on it. `after` is the place to blame if it is empty.
fn parse<'t>(tokens: &'t [Token<'t>], after: Span, remarks: &mut Vec<Remark>) -> Option<Tree<'t>> {
    let (terminals, _) = lexer::terminals(tokens);
    let tree = Tree::parse(tokens, terminals, |tree, input| {
        formula::FormulaParser::new().parse(tree, input)
    });
    let tree = tree
        .map_err(|failure| remarks.push(explain(Dialect::Tlsf, tokens, &failure, after)))
        .ok()?;
    remarks.extend(surprises::surprises(&tree));
    Some(tree)
}
