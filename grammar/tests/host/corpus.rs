//! Agreement with the tools' own readings of real files, where `../shared` is present.

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use ltl_grammar::host::{HostFile, Includes, Role};
use ltl_grammar::{BinaryOp, Dialect, Expr, ExprKind, RemarkKind, UnaryOp};

use crate::support::{binary_symbol, read, read_with, unary_symbol};

fn shared(path: &str) -> Option<PathBuf> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared").join(path);
    if !path.exists() {
        _ = writeln!(std::io::stderr(), "skipped: ../shared is absent");
    }
    path.exists().then_some(path)
}

fn rows(path: &Path) -> Vec<Vec<String>> {
    let text = fs::read_to_string(path).unwrap();
    text.lines().skip(1).map(|line| line.split('\t').map(str::to_owned).collect()).collect()
}

struct Beside<'a>(&'a Path);

impl Includes for Beside<'_> {
    fn read(&self, from: Option<&Path>, name: &str) -> Result<(PathBuf, String), String> {
        let path = from.unwrap_or(self.0).with_file_name(name);
        fs::read_to_string(&path).map(|text| (path, text)).map_err(|error| error.to_string())
    }
}

fn read_path(path: &Path) -> (HostFile, String) {
    let text = String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned();
    (read_with(Dialect::of_path(path).unwrap(), &text, &Beside(path)), text)
}

/// The formula in Spot's syntax, with the operators unfolded that `dialect`'s tool unfolds before
/// it prints. NuSMV prints a `DEFINE` by its name, and the tools bracket atoms in their own ways.
fn printed(expr: &Expr, dialect: Dialect, text: &str) -> String {
    let atom = |text: &str| format!("\"{}\"", text.replace([' ', '(', ')'], ""));
    match &expr.kind {
        ExprKind::Constant(value) => value.to_string(),
        ExprKind::Atom(it) => atom(&it.text),
        ExprKind::Expansion(_) if dialect == Dialect::Smv => atom(&text[expr.span.range()]),
        ExprKind::Expansion(it) => printed(&it.body, dialect, text),
        ExprKind::Group(inner) => printed(inner, dialect, text),
        ExprKind::Unary { operator, operand } => {
            let (symbol, operand) = (unary_symbol(operator.op), printed(operand, dialect, text));
            let Some(bounds) = operator.bounds else { return format!("{symbol}({operand})") };
            let join = if operator.op == UnaryOp::Always { "&" } else { "|" };
            let window = (bounds.low..bounds.high.unwrap())
                .fold(operand.clone(), |rest, _| format!("({operand} {join} X({rest}))"));
            (0..bounds.low).fold(window, |rest, _| format!("X({rest})"))
        }
        ExprKind::Binary { operator, left, right } => {
            let (left, right) = (printed(left, dialect, text), printed(right, dialect, text));
            match (dialect, operator.op) {
                (Dialect::Promela, BinaryOp::Implies) => format!("(!({left}) | {right})"),
                (Dialect::Promela, BinaryOp::WeakUntil) => {
                    format!("(G({left}) | ({left} U {right}))")
                }
                (Dialect::Smv, BinaryOp::Release) => format!("!((!({left}) U !({right})))"),
                (_, op) => format!("({left} {} {right})", binary_symbol(op)),
            }
        }
        ExprKind::Call { .. } => unreachable!("only the native format has calls"),
    }
}

/// Reads one formula. The tools print every bracket, so reading theirs needs no precedence.
fn read_formula(dialect: Dialect, formula: &str) -> Option<String> {
    let text = match dialect {
        Dialect::Smv => format!("MODULE main LTLSPEC {formula}"),
        Dialect::Promela => format!("bool a, b, c; ltl {{ {formula} }}"),
        _ => format!(
            "MAIN {{ INPUTS {{ a; b; c; d; GFa; v[2]; v_0; v_1 }} GUARANTEE {{ {formula} }} }}"
        ),
    };
    let file = read(dialect, &text);
    let rejected = file.remarks.iter().any(|remark| remark.kind == RemarkKind::SyntaxError);
    (!rejected).then(|| printed(&file.properties.last().unwrap().formula, dialect, &text))
}

#[test]
fn precedence_is_that_of_the_tools() {
    let Some(table) = shared("reference/precedence.tsv") else { return };
    let mut checked = 0;
    for row in rows(&table) {
        let dialect = match row[0].as_str() {
            "spin" => Dialect::Promela,
            "smv" => Dialect::Smv,
            "tlsf" => Dialect::Tlsf,
            _ => continue,
        };
        let (source, reading) = (&row[1], &row[2]);
        if ["330", "333", "334"].iter().any(|number| reading.contains(number)) {
            let file = read(dialect, &format!("ltl {{ {source} }}"));
            assert!(
                matches!(&file.remarks[..], [only] if only.message.contains("a number in place")),
                "{source}"
            );
        } else if reading == "REJECTED" {
            assert_eq!(read_formula(dialect, source), None, "{source}");
        } else {
            assert_eq!(
                read_formula(dialect, source),
                Some(read_formula(dialect, reading).unwrap()),
                "{source}"
            );
        }
        checked += 1;
    }
    assert!(checked > 100);
}

#[test]
fn accepted_models_have_no_error() {
    let Some(corpus) = shared("corpus") else { return };
    for row in rows(&corpus.join("models.tsv")) {
        let (file, _) = read_path(&corpus.join(&row[0]));
        let is_error = |kind| matches!(kind, RemarkKind::SyntaxError | RemarkKind::UnknownName);
        let errors: Vec<_> = file.remarks.iter().filter(|remark| is_error(remark.kind)).collect();
        assert!(row[1] != "yes" || errors.is_empty(), "{}: {errors:?}", row[0]);
    }
}

#[test]
fn models_are_read_as_their_tools_read_them() {
    let Some(corpus) = shared("corpus") else { return };
    let mut readings: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for row in rows(&corpus.join("readings.tsv")) {
        let dialect = Dialect::of_path(Path::new(&row[0])).unwrap();
        readings.entry(row[0].clone()).or_default().push(read_formula(dialect, &row[1]).unwrap());
    }
    let models = rows(&corpus.join("models.tsv"));
    for (name, mut theirs) in readings {
        let path = corpus.join(&name);
        let ((file, text), dialect) = (read_path(&path), Dialect::of_path(&path).unwrap());
        let temporal = file
            .properties
            .iter()
            .filter(|it| it.role == Role::Property && !it.caveats.is_branching);
        let mut ours: Vec<_> =
            temporal.map(|property| printed(&property.formula, dialect, &text)).collect();
        // A tool that refuses a file has read only the formulas before its error.
        if models.iter().any(|row| row[0] == name && row[1] == "no") {
            ours.truncate(theirs.len());
        }
        ours.sort();
        theirs.sort();
        assert_eq!(ours, theirs, "{name}");
    }
}

#[test]
fn tlsf_files_expand_as_in_syfco() {
    let Some(corpus) = shared("corpus") else { return };
    let mut pairs = String::new();
    for row in rows(&corpus.join("formulas/synthesis.tsv")) {
        let (file, text) = read_path(&corpus.join("tlsf").join(&row[0]));
        assert!(
            file.remarks.iter().all(|it| it.kind == RemarkKind::SurprisingParse),
            "{}: {:?}",
            row[0],
            file.remarks
        );
        let whole =
            file.properties.iter().find(|property| property.role == Role::Specification).unwrap();
        pairs += &format!(
            "{}\t{}\t{}\n",
            row[0],
            printed(&whole.formula, Dialect::Tlsf, &text),
            row[10]
        );
    }
    if !crate::presence::is_there("python3", &["-c", "import spot"]) {
        return;
    }
    let judge = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/host/equivalent.py");
    let mut judge = Command::new("python3").arg(judge).stdin(Stdio::piped()).spawn().unwrap();
    judge.stdin.take().unwrap().write_all(pairs.as_bytes()).unwrap();
    assert!(judge.wait().unwrap().success());
}
