//! Files as people save them, and files past the limits.

use crate::Folder;

/// A text with a comment in each dialect, and its fix.
const SAMPLES: [(&str, &str, &str); 4] = [
    ("a.ltl", "# café\nFORMULA\nG r", "p W q"),
    ("A.SMV", "-- café\nMODULE main VAR p: boolean; q: boolean;\nLTLSPEC FORMULA\n", "q V (p | q)"),
    ("a é.pml", "// café\nbool p, q;\nltl { FORMULA }\n", "q V (p || q)"),
    (
        "a.tlsf",
        "// café\nINFO { TITLE: \"\" DESCRIPTION: \"\" SEMANTICS: Mealy TARGET: Mealy }\n\
         MAIN { INPUTS { q; } OUTPUTS { p; }\nGUARANTEE { FORMULA; } }\n",
        "p W q",
    ),
];

#[test]
fn fixes_keep_the_encoding_and_the_line_ends() {
    type Save = fn(&str) -> Vec<u8>;
    let ways: [Save; 7] = [
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.chars().map(|latin1| latin1 as u8).collect(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
    ];
    let formulas = ["G p | (p U q)", "G p | (p U q)", "[]p || (p U q)", "G p || (p U q)"];
    for (way, save) in ways.into_iter().enumerate() {
        let folder = Folder::with(&[]);
        for ((name, text, _), formula) in SAMPLES.into_iter().zip(formulas) {
            folder.write(name, &save(&text.replace("FORMULA", formula)));
        }
        assert_eq!(folder.run(&["check", "--fix"]).status, 0);
        for (name, text, fixed) in SAMPLES {
            let (saved, expected) =
                (std::fs::read(folder.path(name)).unwrap(), text.replace("FORMULA", fixed));
            assert!(
                saved == save(&expected),
                "{name}, way {way}: {}",
                String::from_utf8_lossy(&saved)
            );
        }
    }
}

#[cfg(unix)]
#[test]
fn fixes_keep_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with(&[("real.ltl", "G p | (p U q)"), ("locked.ltl", "G p | (p U q)")]);
    symlink("real.ltl", folder.path("link.ltl")).unwrap();
    for (name, mode) in [("real.ltl", 0o640), ("locked.ltl", 0o444)] {
        std::fs::set_permissions(folder.path(name), PermissionsExt::from_mode(mode)).unwrap();
    }
    let run = folder.run(&["check", "--fix", "link.ltl", "locked.ltl"]);
    assert_eq!(
        (run.status, &*run.stderr),
        (2, "error: locked.ltl: left unchanged: it is read-only\n")
    );
    assert_eq!([folder.read("real.ltl"), folder.read("locked.ltl")], ["p W q", "G p | (p U q)"]);
    assert!(folder.path("link.ltl").is_symlink());
    assert_eq!(folder.path("real.ltl").metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 3);
}

#[test]
fn a_bad_file_does_not_stop_a_folder() {
    let folder = Folder::with(&[
        (".gitignore", "ignored.ltl"),
        ("ignored.ltl", "G("),
        ("notes.txt", "G("),
        ("a.ltl", "\0\0\0\0binary"),
        ("b.ltl", &" ".repeat((16 << 20) + 1)),
        ("c.ltl", "F G a"),
    ]);
    let run = folder.run(&["check", "--format", "json"]);
    assert_eq!((run.status, run.table(&["file"])), (2, vec!["c.ltl".to_owned()]));
    assert_eq!(
        run.stderr,
        "error: a.ltl: the file is not text: it has NUL bytes\n\
         error: b.ltl: the file is larger than the limit of 16 MiB\n"
    );
}

#[test]
fn an_include_must_be_a_regular_file() {
    let model = "#include \"folder\"\n#include \"folder/p.h\"\nbool a;\nltl { <>[] P }\n";
    let folder = Folder::with(&[("m.pml", model), ("folder/p.h", "#define P a\n")]);
    let run = folder.run(&["check", "--format", "json", "m.pml"]);
    assert_eq!(run.table(&["line", "code"]), ["1 not-analysed", "4 general-emptiness"]);
    assert!(run.stdout.contains("not a regular file"));
}

#[test]
fn past_a_limit_one_property_is_refused() {
    let lets = |count: usize, body: fn(usize) -> String| {
        let lets: String =
            (1..=count).map(|n| format!("let d{n}(x) = {}\n", body(n - 1))).collect();
        format!("d{count}(a)\nlet d0(x) = x & x\n{lets}")
    };
    for (text, refusal) in [
        ("F[0:999999999] a".to_owned(), "a bound in this formula is over 4000"),
        ("X[4000] X[4000] X[4000] a".to_owned(), "nests over 10000 levels"),
        ("(".repeat(50_000) + "a" + &")".repeat(50_000), "nests more than 4000 levels"),
        (lets(40, |n| format!("d{n}(d{n}(x))")), "over 2000000 symbols"),
        ("let a = b\nlet b = !a\nG a".to_owned(), "`a` is defined in terms of itself, through `b`"),
    ] {
        let run = Folder::with(&[("a.ltl", &format!("{text}\nG ok\n"))])
            .run(&["classify", "--format", "json"]);
        assert!(run.stderr.contains(refusal), "{refusal}: {}", run.stderr);
        assert_eq!((run.status, run.table(&["formula"])), (1, vec!["G ok".to_owned()]));
    }
}

#[test]
fn macros_and_include_folders_come_from_flags_and_from_settings() {
    let model = "#include \"names.h\"\nactive proctype p() { skip }\n#if CASE == 2\nltl a { [] (up -> <> up) }\n#endif\n";
    let folder = Folder::with(&[("src/m.pml", model), ("lib/names.h", "bool up;\n")]);
    let codes = |flags: &[&str]| {
        folder.run(&[&["check", "src", "--format", "json"], flags].concat()).table(&["code"])
    };
    assert_eq!(codes(&[]), ["not-analysed", "not-analysed"]);
    assert_eq!(codes(&["-DCASE=2", "-I", "lib"]), ["tautology"]);
    folder.write("ltl-analyzer.toml", b"defines = [\"CASE=2\"]\ninclude_folders = [\"lib\"]\n");
    assert_eq!(codes(&[]), ["tautology"]);
    assert_eq!(codes(&["-D", "CASE=1"]), ["not-analysed"]);
    assert_eq!(folder.run(&["check", "-D", "2=1"]).status, 2);
}

#[test]
fn no_findings_is_said_only_when_everything_was_answered() {
    let settings = "[levels]\nnot-analysed = \"off\"\n";
    let model = "bool a;\nnever { skip }\nltl { [] a }\n";
    let folder =
        Folder::with(&[("m.pml", model), ("a.ltl", "G a\n"), ("ltl-analyzer.toml", settings)]);
    let summary = |paths: &[&str]| folder.run(&[&["check"], paths].concat()).stdout;
    assert_eq!(summary(&["a.ltl"]), "1 property checked: no findings.\n");
    assert_eq!(
        summary(&["m.pml"]),
        "1 property checked, 1 skipped: nothing to report of the rest.\n"
    );
    assert!(summary(&["a.ltl", "gone.ltl"]).starts_with("1 property checked, 1 file failed:"));
}
