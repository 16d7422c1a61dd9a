//! Text in, text out: findings, fixes, refactorings and explanations.

mod explanations;
mod findings;
mod fixes;
mod meaning;
mod relations;
mod systems;
mod trust;

use ltl_analysis::{Budget, Cache, Context, Dialect, Document, Finding, Inline, Report, Settings};

fn with_context<R>(work: impl FnOnce(&Context) -> R) -> R {
    work(&Context { budget: &Budget::default(), cache: &Cache::default() })
}

/// The dialect is told by how the text starts.
fn document(text: &str) -> Document {
    let dialect = match text.split(' ').next() {
        Some("MODULE") => Dialect::Smv,
        Some("bool" | "#define") => Dialect::Promela,
        Some("INFO") => Dialect::Tlsf,
        _ => Dialect::Ltl,
    };
    Document::new(dialect, text.to_owned(), None)
}

fn smv(specifications: &str) -> String {
    format!(
        "MODULE main VAR p: boolean; q: boolean; r: boolean; x: 0..9; s: {{idle, busy}};\n{specifications}"
    )
}

fn promela(blocks: &str) -> String {
    format!("bool p, q, r; int x;\n{blocks}")
}

fn tlsf(semantics: &str, sections: &str) -> String {
    format!(
        "INFO {{ TITLE: \"\" DESCRIPTION: \"\" SEMANTICS: {semantics} TARGET: Mealy }}\n\
         GLOBAL {{ PARAMETERS {{ n = 1; }} }}\nMAIN {{ INPUTS {{ q; r; v[n]; }} OUTPUTS {{ p; }}\n{sections} }}"
    )
}

fn report(text: &str) -> Report {
    with_context(|context| Report::of(&document(text), &Settings::default(), &mut Inline(context)))
}

fn findings(text: &str) -> Vec<Finding> {
    report(text).findings
}
