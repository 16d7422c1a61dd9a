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
            At least one of these holds:
            - `p` holds at every step
            - `q` holds at the first step or later, and until just before then `p` holds at every step

            **Safety**, written as obligation: a violation shows after finitely many steps, so a search of the reachable states is enough. As written, a checker may search for cycles.
            Same meaning, cheaper: `p W q`

            |       | 0 | 1       | then for ever |
            |-------|---|---------|---------------|
            | Holds | p | q       | nothing       |
            | Fails | p | nothing | nothing       |"#]],
    );
}

#[test]
fn an_operator_or_a_definition_gives_its_own_class() {
    hover(
        "G(a -> $F b)",
        expect![[r#"
            `F b` says: `b` at this step or later.

            By itself it is **guarantee**. The whole property is **recurrence**."#]],
    );
    hover(
        "let soon(x) = F x\nG(a -> $soon(\"`b`\"))",
        expect![[r#"
            `` soon("`b`") `` says: `` `b` `` at this step or later.

            `let soon(x) = F x`

            By itself it is **guarantee**. The whole property is **recurrence**."#]],
    );
}

#[test]
fn the_hover_tells_what_assumptions_and_fairness_add() {
    hover(
        "assume fair: G F tick\n$property p: G(a -> F b)",
        expect![[r#"
            Whenever `a`, then `b` at that step or later.

            **Recurrence**: something must happen again and again.
            “Assumptions imply property”, which a checker runs, is **reactivity** and needs the general search for cycles; relative to them it is liveness.

            |       | 0 | 1       | then for ever |
            |-------|---|---------|---------------|
            | Holds | a | b       | nothing       |
            | Fails | a | nothing | nothing       |"#]],
    );
    hover(
        &smv("FAIRNESS p COMPASSION (p, q)\n$LTLSPEC G x < 3"),
        expect![[r#"
            `x < 3` holds at every step.

            **Safety**: every violation shows up after finitely many steps.
            The model declares 2 fairness constraints (1 of them `COMPASSION`), so only fair runs count. Finding one takes the general search for cycles, whatever the class.

            |       | every step  |
            |-------|-------------|
            | Holds | `x < 3`     |
            | Fails | not `x < 3` |"#]],
    );
}

#[test]
fn total_correctness_is_partial_correctness_and_termination() {
    let document = document("pre -> F(done & post) & G(done -> post)");
    let text = with_context(|context| document.property(0).explain(context)).unwrap();
    expect![[r#"
        If `pre` holds at the first step, then both of these hold:
        - (`done` and `post`) holds at some step, the first or a later one
        - whenever `done`, then `post` at that same step

        **Obligation**: a checker must search for cycles.

        ## Example runs
        |       | 0               | then for ever |
        |-------|-----------------|---------------|
        | Holds | pre, done, post | nothing       |
        | Fails | pre, done       | nothing       |

        ## Facts
        - Satisfiable: yes, some run satisfies it.
        - Valid: no, some run violates it.
        - Liveness: no, after some finite runs it can no longer hold.
        - Stutter-invariant: yes, repeating a step never changes the verdict, so partial-order reduction is sound.

        ## Safety part and liveness part
        It holds exactly when both of these do.
        - Safety, what must never go wrong: `pre -> G(done -> post)`
        - Liveness, what must happen in the end: `pre -> F done`
    "#]].assert_eq(&text);
}

#[test]
fn the_theory_comes_on_request() {
    let document = document("G(p -> F q)");
    let text = with_context(|context| document.property(0).explain_in_full(context)).unwrap();
    expect![[r#"
        ## Why it is in no lower class
        - Not persistence: let long stretches of `p ∧ ¬q` be interrupted by `¬p ∧ q`. It fails if the interruptions stop, however late, and holds if they never do.

        ## Levels
        - Streett pairs: 1. A deterministic automaton for it needs 1 condition of the form “if this keeps happening, so does that”.
        - Until-Release level: Π2. The index counts the alternating layers of `U` and `R` that it takes.

        ## How to prove it
        By an invariant and a well-founded ranking. Show that from every state that satisfies the invariant, a rank falls until the goal is reached once more. It may rise again then. (Manna and Pnueli)

        In detail (Alpern and Schneider), follow this deterministic automaton from q0:
        - q0 (accepting): to q0 on `!p | q`; to q1 on `p & !q`
        - q1: to q0 on `q`; to q1 on `!q`

        For each state qi, find an assertion Ci that is true of the program whenever the automaton is in qi. Then prove:
        1. Correspondence: the program's first state satisfies Cj if it takes the automaton from q0 to qj, and so does each next state that takes it from qi to qj when Ci held before.
        2. Transition: nothing to prove, since every state has a move for every step.
        3. Reject knot {q1}, where the run must not stay: find a variant function that every step within the knot lowers (knot variance) and that is never 0 there (knot exit).
    "#]].assert_eq(&text[text.find("## Why").unwrap()..]);
}

#[test]
fn the_hover_promises_nothing_of_a_hosts_own_tool() {
    hover(
        &smv("$LTLSPEC G (s = busy -> X x = 1)"),
        expect![[r#"
        Whenever `s = busy`, then `x = 1` at the next step.

        **Safety**: a violation shows after finitely many steps, so a search of the reachable states is enough. `ltl-analyzer model-check` makes use of the class on NuSMV.

        |       | 0          | 1       | then for ever |
        |-------|------------|---------|---------------|
        | Holds | `s = busy` | `x = 1` | nothing       |
        | Fails | `s = busy` | nothing | nothing       |"#]],
    );
    hover(
        "#define full (n > 3)\nint n; bool p;\n$ltl { [] (full -> <> (p || n == 0)) }",
        expect![[r#"
            Whenever `full`, then (`p` or `n == 0`) at that step or later.

            **Recurrence**: a checker must search for cycles. SPIN explores the same states whatever the class.

            |       | 0    | 1       | then for ever |
            |-------|------|---------|---------------|
            | Holds | full | p       | nothing       |
            | Fails | full | nothing | nothing       |"#]],
    );
}
