//! Small random models with fairness, dead ends, arrays and `#ifdef`, and random properties of them.

use fastrand::Rng;

use crate::tools::Tool;

/// The flags under which a model is checked.
pub(crate) const FLAGS: [&[&str]; 2] = [&[], &["-DWIDE"]];

/// How many properties a test generates for each tool: `JUDGED_PROPERTIES`, or a quick few.
pub(crate) fn wanted_properties() -> usize {
    std::env::var("JUDGED_PROPERTIES").map_or(100, |count| count.parse().unwrap())
}

pub(crate) struct Generator {
    pub(crate) tool: Tool,
    pub(crate) rng: Rng,
}

/// Shapes that are written too high, or that follow from one another. In SPIN's spelling.
const SHAPES: [&str; 18] = [
    "([] A) || (A U B)",
    "([] A) || (B U C)",
    "[] (A -> ((B U C) || ([] B)))",
    "(<> A) -> (B U A)",
    "(<> A) -> (B U C)",
    "[] ((A U B) || B)",
    "[] ((A U B) || C)",
    "<> ([] (<> A))",
    "(<> ([] A)) && ([] B)",
    "(<> A) || (B V A)",
    "((!A) U (A && B)) || ([] (!A))",
    "[] A",
    "[] (A || B)",
    "[] (A && B)",
    "<> A",
    "[] (<> A)",
    "<> ([] A)",
    "[] (A -> (<> B))",
];

impl Generator {
    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.rng.usize(..choices.len())]
    }

    /// A model whose last lines are `count` properties, one a line, named `p0`, `p1` and so on.
    pub(crate) fn file(&mut self, count: usize) -> String {
        let model = if self.tool == Tool::Spin { self.promela() } else { self.smv() };
        (0..count).fold(model, |text, index| text + &self.property(index))
    }

    fn promela(&mut self) -> String {
        let mut text = "#ifdef WIDE\nbyte n;\n#define LIMIT 2\n#define either a || b\n\
                        #else\nbit n;\n#define LIMIT 1\n#define either (a || b)\n#endif\n\
                        mtype = { idle, busy, done };\nmtype s = idle;\nbool a, b;\nbyte i, v[2];\n"
            .to_owned();
        for process in 0..self.rng.usize(1..=2) {
            text += &format!("active proctype worker{process}() {{\n  do\n");
            for _ in 0..self.rng.usize(2..=4) {
                let guard =
                    self.pick(&["true", "a", "!b", "s == idle", "s != done", "i < 2", "n == 0"]);
                let effects = [
                    "a = !a",
                    "b = a",
                    "b = true",
                    "n = 2 - n % 2",
                    "n = 0",
                    "i = (i + 1) % 3",
                    "v[i % 2] = 1 - v[0] % 2",
                    "s = busy",
                    "s = done",
                    "s = idle",
                ];
                text += &format!(
                    "  :: d_step {{ {guard} -> {}; {} }}\n",
                    self.pick(&effects),
                    self.pick(&effects)
                );
            }
            text += self.pick(&["", "", "  :: s == done -> break\n", "  :: a && b -> break\n"]);
            text += "  od\n}\n";
        }
        text
    }

    fn smv(&mut self) -> String {
        let mut text = "MODULE main\n#ifdef WIDE\nVAR n : 0..2;\n#define LIMIT 2\n#define either a | b\n\
                        #else\nVAR n : 0..1;\n#define LIMIT 1\n#define either (a | b)\n#endif\n\
                        VAR s : {idle, busy, done}; a : boolean; b : boolean; i : 0..2; v : array 0..1 of 0..1;\n\
                        IVAR go : boolean;\n"
            .to_owned();
        let mut maybe = |choices: &[&str], times| {
            (0..times).for_each(|_| text += &format!("{}\n", self.pick(choices)));
        };
        maybe(
            &["INIT s = idle", "INIT a & !b", "INIT n = 0", "INIT i = 0 & v[0] = 0", "INIT a"],
            3,
        );
        let steps = [
            "TRANS next(a) = a",
            "TRANS a -> next(a)",
            "TRANS next(b) = go",
            "TRANS next(i) = (i + 1) mod 3",
            "TRANS next(n) >= n",
            "TRANS s = idle -> next(s) != done",
            "TRANS s = busy -> next(s) = done",
            "TRANS next(v[0]) = v[1]",
            "TRANS next(b) = !b",
            "TRANS next(s) = s",
            "TRANS next(n) != 1",
        ];
        maybe(&steps, 5);
        maybe(&["", "", "TRANS s != done", "TRANS a | b", "TRANS n = 0"], 1);
        maybe(
            &["", "", "FAIRNESS a", "JUSTICE s = idle", "FAIRNESS n = 0", "COMPASSION (a, b)"],
            2,
        );
        text
    }

    fn property(&mut self, index: usize) -> String {
        let is_invariant = self.tool == Tool::NuSmv && self.rng.usize(..6) == 0;
        let shape = match self.rng.usize(..8) {
            _ if is_invariant => {
                self.pick(&["A", "A || B", "A && B", "A && go", "A || next(a)"]).to_owned()
            }
            0 => self.random_shape(3),
            _ => self.pick(&SHAPES).to_owned(),
        };
        // Conditions on one subject are the ones that imply each other.
        let subject = (index / 5 + usize::from(self.rng.usize(..5) == 0)) % 6;
        let conditions = [(); 3].map(|()| self.condition(subject));
        let fill = |letter: char| match "ABC".find(letter) {
            Some(index) => conditions[index].to_owned(),
            None => letter.to_string(),
        };
        let formula: String = shape.chars().map(fill).collect();
        if self.tool == Tool::Spin {
            return format!("ltl p{index} {{ {formula} }}\n");
        }
        let spellings = [("[]", "G"), ("<>", "F"), ("&&", "&"), ("||", "|"), ("==", "=")];
        let formula = spellings.iter().fold(formula, |text, (spin, smv)| text.replace(spin, smv));
        format!(
            "{} NAME p{index} := {formula}\n",
            if is_invariant { "INVARSPEC" } else { "LTLSPEC" }
        )
    }

    fn random_shape(&mut self, depth: usize) -> String {
        match self.rng.usize(..3) {
            _ if depth == 0 => self.pick(&["A", "B", "C"]).to_owned(),
            0 => format!("{} ({})", self.pick(&["[]", "<>", "!"]), self.random_shape(depth - 1)),
            _ => {
                let (left, right) =
                    (self.random_shape(depth - 1), self.random_shape(depth.saturating_sub(2)));
                format!("({left}) {} ({right})", self.pick(&["U", "V", "&&", "||", "->"]))
            }
        }
    }

    fn condition(&mut self, subject: usize) -> &'static str {
        let by_subject: [&[&str]; 5] = [
            &["a", "b", "(!a)", "(a && b)", "either"],
            &["(n == 0)", "(n != 1)", "(n == 1)", "(n < LIMIT)", "(n != 0)"],
            &["(s == idle)", "(s != busy)", "(s == done)", "(s != idle)"],
            &["(i < 2)", "(i >= 2)", "(i == 0)", "(v[0] == 0)"],
            &["(i >= 2)", "(i < 2 && v[i] == 0)", "(v[1] == 1)", "a"],
        ];
        let is_free = subject >= by_subject.len() || self.rng.usize(..4) == 0;
        let subject = if is_free { self.rng.usize(..4) } else { subject };
        self.pick(by_subject[subject])
    }
}
