use expect_test::{Expect, expect};

use crate::{document, smv, with_context};

/// `$` marks the cursor.
fn hover(marked: &str, expected: Expect) {
    let (at, document) = (marked.find('$').unwrap(), document(&marked.replace('$', "")));
    let hover = with_context(|context| document.property_at(at)?.hover(at, context)).unwrap();
    expected.assert_eq(&hover.markdown.replace("  \n", "\n"));
}

#[test]
fn the_hover_puts_the_answer_first() {
    hover(
        "G $p | (p U q)",
        expect![[r#"
            **Safety**, written as obligation
            Every violation shows up after finitely many steps, so a reachability check is enough. As written, a checker may search for cycles.
            Same meaning, cheaper: `p W q`
            Holds on: `¬p ∧ q, …` Fails on: `¬p ∧ ¬q, …`

            *not liveness · stutter-invariant · Until-Release Π1*"#]],
    );
}

#[test]
fn an_operator_or_a_definition_gives_its_own_class() {
    hover(
        "G(a -> $F b)",
        expect![[r#"
        `F b`: **Guarantee**
        By itself: every success shows up after finitely many steps, but a violation may take for ever, so a checker needs a simple search for cycles.

        The whole property is **recurrence** and needs a simple search for cycles."#]],
    );
    hover(
        "let soon(x) = F x\nG(a -> $soon(\"`b`\"))",
        expect![[r#"
        `` soon("`b`") ``: **Guarantee**
        `let soon(x) = F x`
        By itself: every success shows up after finitely many steps, but a violation may take for ever, so a checker needs a simple search for cycles.

        The whole property is **recurrence** and needs a simple search for cycles."#]],
    );
}

#[test]
fn the_hover_tells_what_assumptions_and_fairness_add() {
    hover(
        "assume fair: G F tick\n$property p: G(a -> F b)",
        expect![[r#"
            **Recurrence**
            Something must happen again and again.
            Holds on: `¬a ∧ ¬b for ever` Fails on: `a ∧ ¬b for ever`

            “Assumptions imply property”, which a checker runs, is **reactivity** and needs the general search for cycles; relative to them it is liveness.

            *liveness · stutter-invariant · Until-Release Π2*"#]],
    );
    hover(
        &smv("FAIRNESS p COMPASSION (p, q)\n$LTLSPEC G x < 3"),
        expect![[r#"
            **Safety**
            Every violation shows up after finitely many steps.
            Holds on: `x < 3 for ever` Fails on: `¬(x < 3), …`

            The model declares 2 fairness constraints (1 of them `COMPASSION`), so only fair runs count. Finding one takes the general search for cycles, whatever the class.

            *not liveness · stutter-invariant · Until-Release Π1*"#]],
    );
}

#[test]
fn total_correctness_is_partial_correctness_and_termination() {
    let document = document("pre -> F(done & post) & G(done -> post)");
    let text = with_context(|context| document.property(0).explain(context)).unwrap();
    expect![[r#"
        **Obligation**
        It combines things that must never happen with things that must happen once, so a checker needs a simple search for cycles.

        ## Shortest examples
        - Holds on: `¬pre ∧ ¬done ∧ ¬post, …`
        - Fails on: `pre ∧ ¬done ∧ ¬post for ever`

        ## Why it is in no lower class
        - Not safety: `pre ∧ ¬done ∧ ¬post for ever` fails, but is never past saving: however late, it could go on with `¬pre ∧ done ∧ post, then ¬pre ∧ ¬done ∧ ¬post for ever` and hold.
        - Not guarantee: `pre ∧ done ∧ post for ever` holds, but is never past spoiling: however late, it could go on with `¬pre ∧ done ∧ ¬post, then ¬pre ∧ ¬done ∧ ¬post for ever` and fail.

        ## Facts
        - Satisfiable: yes, some run satisfies it.
        - Valid: no, some run violates it.
        - Liveness: no, after some finite runs it can no longer hold.
        - Stutter-invariant: yes, repeating a step never changes the verdict, so partial-order reduction is sound.
        - Streett pairs: 1. A deterministic automaton for it needs 1 condition of the form “if this keeps happening, so does that”.
        - Until-Release level: Σ2∩Π2. The index counts the alternating layers of `U` and `R` that it takes.

        ## Safety part and liveness part
        It holds exactly when both of these do.
        - Safety, what must never go wrong: `pre -> G(done -> post)`
        - Liveness, what must happen in the end: `pre -> F done`

        ## How to prove it
        By invariance and a well-founded ranking. Prove each part that must never happen with an invariant; for each that must happen once, find a rank that falls until it does. (Manna and Pnueli)

        In detail (Alpern and Schneider), follow this deterministic automaton from q0:
        - q0: to q1 on `!pre`; to q2 on `pre & done & post`; to q3 on `pre & !done`
        - q1 (accepting): to q1 on `true`
        - q2 (accepting): to q2 on `!done | post`
        - q3: to q2 on `done & post`; to q3 on `!done`

        Find an assertion Ci about the program for each state qi, and prove these obligations:
        1. Correspondence: the program's first state satisfies Cj if it takes the automaton from q0 to qj, and so does each next state that takes it from qi to qj when Ci held before.
        2. Transition: in q0, q2 and q3, the program's next state always allows one of the moves.
        3. Reject knot {q3}, where the run must not stay: find a variant function that every step within the knot lowers (knot variance) and that is never 0 there (knot exit).
    "#]].assert_eq(&text);
}
