//! Small random models with processes, instances, inputs, dead ends and termination, and properties
//! of every class, for comparing verdicts.

use fastrand::Rng;

pub(crate) struct Systems(pub(crate) Rng);

const SHAPES: &[&str] = &[
    "G A",
    "G (A -> B)",
    "G (A -> F B)",
    "G (A -> (G B | (B U C)))",
    "G (A -> (C V (B | C)))",
    "F A -> (B U A)",
    "G F A",
    "F G A",
    "G A & F G B",
    "G F A -> G F B",
    "G A | F B",
    "F A",
    "A U B",
    "G (A -> B) & G (B -> F C)",
];

const CTL_SHAPES: &[&str] = &[
    "AG A",
    "AG (A -> AF B)",
    "AG (A -> AX B)",
    "AG (A -> AX AG B)",
    "AG AF A",
    "!EF (A & EX B)",
    "A [ A U B ]",
    "!E [ A U EG B ]",
    "AG (A -> A [ AX B U C ])",
    "AG EF A",
    "AF AG A",
    "AG A | AG B",
    "EF A -> B",
];

impl Systems {
    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.0.usize(..choices.len())]
    }

    fn lines(&mut self, choices: &[&str], count: usize) -> String {
        (0..count).map(|_| format!("{}\n", self.pick(choices))).collect()
    }

    fn shape(&mut self, unary: &[&str], binary: &[&str], depth: usize) -> String {
        match self.0.usize(..3) {
            _ if depth == 0 => self.pick(&["A", "B", "C"]).to_owned(),
            0 => format!("{} ({})", self.pick(unary), self.shape(unary, binary, depth - 1)),
            _ => {
                let left = self.shape(unary, binary, depth - 1);
                let right = self.shape(unary, binary, depth.saturating_sub(2));
                format!("({left}) {} ({right})", self.pick(binary))
            }
        }
    }

    /// `A [` is CTL's own, and any other lone `A`, `B` or `C` becomes a condition.
    fn filled(&mut self, shape: &str, conditions: &[&str]) -> String {
        let chosen = [(); 3].map(|()| self.pick(conditions));
        let letter = |at: usize| shape.as_bytes().get(at).is_some_and(u8::is_ascii_alphabetic);
        let fill = |(at, symbol): (usize, char)| match "ABC".find(symbol) {
            Some(index) if !letter(at + 1) && !shape[at..].starts_with("A [") => {
                format!("({})", chosen[index])
            }
            _ => symbol.to_string(),
        };
        shape.char_indices().map(fill).collect()
    }

    /// A model whose properties are named `p0`, `p1` and so on. The first is in a module.
    pub(crate) fn smv(&mut self, count: usize) -> String {
        let process = self.pick(&["", "process "]);
        let mut text = "MODULE cell(other)\nVAR on : boolean; n : 0..2;\n\
                        ASSIGN init(on) := FALSE; init(n) := 0;\n"
            .to_owned();
        text += &self.lines(&["next(on) := !other;", "next(on) := other ? on : {TRUE, FALSE};"], 1);
        text +=
            &self.lines(&["next(n) := on ? (n + 1) mod 3 : n;", "next(n) := other ? 1 : n;"], 1);
        let running = if process.is_empty() { "" } else { "FAIRNESS running" };
        text += &self.lines(&["", running, running, "FAIRNESS on"], 1);
        let shape = self.pick(SHAPES);
        text += &format!("LTLSPEC NAME p0 := {}\n", self.filled(shape, &["on", "other", "n < 2"]));
        text += &format!(
            "MODULE main\nIVAR go : boolean;\nVAR s : {{idle, busy, done}}; b : boolean;\n\
             x : {process}cell(y.on); y : {process}cell(b);\nDEFINE both := x.on & y.on;\n\
             ASSIGN init(s) := idle;\n"
        );
        let moves = ["next(s) := go ? busy : s;", "next(s) := s = idle ? {idle, busy} : done;", ""];
        text += &self.lines(&moves, 1);
        let limits =
            ["", "", "", "TRANS s != done", "TRANS b -> next(b)", "INVAR !both", "TRANS x.n < 2"];
        text += &self.lines(&limits, 2);
        text += &self
            .lines(&["", "", "", "JUSTICE s = idle", "FAIRNESS !b", "COMPASSION (b, x.on)"], 1);
        let on_states =
            ["x.on", "!both", "b", "s = idle", "s != done", "x.n < 2", "y.n = 1", "s = busy"];
        let on_steps = [&on_states[..], &["go"]].concat();
        for index in 1..count {
            let (keyword, shape, conditions) = match self.0.usize(..10) {
                0 => ("INVARSPEC", self.pick(&["A -> B", "A | B"]).to_owned(), &on_steps[..]),
                1 | 2 => ("CTLSPEC", self.pick(CTL_SHAPES).to_owned(), &on_states[..]),
                3..=5 => {
                    let unary = ["G", "F", "X", "!", "O", "Y", "H"];
                    let body = self.shape(&unary, &["U", "V", "S", "&", "|", "->", "<->"], 2);
                    ("LTLSPEC", format!("{} ({body})", self.pick(&["G", "G", ""])), &on_steps[..])
                }
                _ => ("LTLSPEC", self.pick(SHAPES).to_owned(), &on_steps[..]),
            };
            text += &format!("{keyword} NAME p{index} := {}\n", self.filled(&shape, conditions));
        }
        text
    }

    pub(crate) fn promela(&mut self, count: usize) -> String {
        let mut text = "byte n, v[2];\nbool a, b;\nchan c = [1] of { bit };\n".to_owned();
        let steps = [
            ":: a = !a",
            ":: b = a",
            ":: atomic { n < 2 -> n++; a = true }",
            ":: n > 0 -> n = 0; own = !own",
            ":: c!a",
            ":: c?b",
            ":: n == 2 -> break",
            ":: a && b -> break",
            ":: d_step { n < 2 -> v[n] = 1; n++ }",
            ":: b -> n == 1",
        ];
        for process in 0..self.0.usize(1..=2) {
            let body = self.lines(&steps, 3);
            let end = self.pick(&["skip", "b = true", "false"]);
            text += &format!(
                "active proctype w{process}() {{ bool own;\ndo\n{body}od;\nlast: {end}\n}}\n"
            );
        }
        let conditions =
            ["a", "!b", "n < 2", "n == 0", "len(c) > 0", "w0@last", "n < 2 && v[n] == 0", "a || b"];
        for index in 0..count {
            let shape = match self.0.usize(..4) {
                0 => self.shape(&["G", "F", "!"], &["U", "V", "&", "|", "->"], 2),
                _ => self.pick(SHAPES).to_owned(),
            };
            let spellings = [("G", "[]"), ("F", "<>"), ("&", "&&"), ("|", "||")];
            let shape = spellings.iter().fold(shape, |text, (smv, spin)| text.replace(smv, spin));
            text += &format!("ltl p{index} {{ {} }}\n", self.filled(&shape, &conditions));
        }
        text
    }
}
