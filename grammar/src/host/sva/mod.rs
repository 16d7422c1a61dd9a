//! The concurrent assertions of SystemVerilog.

mod conditions;
mod constants;
mod description;
mod design;
mod english;
mod items;
mod lexer;
mod macros;
mod named;
mod parser;
mod preprocessor;
mod statement;
mod syntax;
mod translate;
mod traps;

use bumpalo::Bump;
use rustc_hash::FxHashSet;

pub(crate) use self::description::LANGUAGE;
use self::parser::Failure;
use super::remarks::{error, note};
use super::token::Origin;
use super::{HostFile, Includes};
use crate::code;

fn read(text: &str, includes: &dyn Includes, defines: &[String]) -> HostFile {
    let (lexed, arena) = (lexer::tokenize(text), Bump::new());
    let mut file = lexed.start_file();
    let output = preprocessor::run(&lexed.tokens, includes, defines, &arena, &mut file);
    let design = items::scan(&output.tokens);
    let advice = match &output.missing {
        Some((name, why)) => format!(
            "{} was not read ({why}), so give its folder with `-I`, or set `include_folders`",
            code(name)
        ),
        None => "give the file that defines it with `--include`, or set `include_files`".to_owned(),
    };
    let mut noted = FxHashSet::default();
    // UVM's macros are many, and hold no concurrent assertion.
    for token in design
        .unknown_macros
        .iter()
        .filter(|it| it.origin != Origin::Included && !it.text.starts_with("`uvm_"))
    {
        file.facts.skipped += usize::from(preprocessor::sounds_concurrent(token.text));
        let message = format!("the macro {} is not defined", code(&token.text[1..]));
        let remark = note(
            token.span,
            format!("{message}, so any assertion in it is not analysed: {advice}"),
        );
        file.remarks.extend(noted.insert(message).then_some(remark));
    }
    for (number, own) in
        design.statements.iter().filter(|it| it.keyword.origin != Origin::Included).enumerate()
    {
        let (property, failure) = statement::read(&design, own, number);
        file.remarks.extend(match failure {
            Some(Failure::Error(span, message)) => {
                Some(error(span.unwrap_or(property.span), message))
            }
            Some(Failure::Beyond(why)) if why.ends_with("is not defined") => {
                noted.insert(why.clone()).then(|| {
                    note(
                        property.span,
                        format!("{why}, so the assertions that use it get no class: {advice}"),
                    )
                })
            }
            Some(Failure::Beyond(why)) => {
                Some(note(property.span, format!("this gets no class: {why}")))
            }
            None => None,
        });
        file.properties.push(property);
    }
    file.properties.sort_by_key(|property| property.span.start);
    file
}
