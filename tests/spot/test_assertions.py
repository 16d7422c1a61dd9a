"""Spot judges the meaning of SystemVerilog assertions, and slang that each fix is SystemVerilog."""

import json
import os
import random
import tempfile
import unittest
from pathlib import Path

import pyslang
import spot
from product import run

COUNT = int(os.environ.get("JUDGED_PROPERTIES", "400"))
HEAD = "module m (input logic clk, a, b, c, d);\ndefault clocking @(posedge clk); endclocking\n"


def bounds(rng, least=0, may_be_endless=True):
    """A range, in SystemVerilog and in PSL."""
    low = rng.randint(least, 2)
    high = rng.choice([max(low, 1), low + 1, low + 2, *[None] * may_be_endless])
    return f"{low}:{high or '$'}", f"{low}..{high or ''}"


def sequence(rng, depth):
    """No condition is negated, since a weak sequence of Spot fails early on an impossible one."""
    atom = rng.choice("abc")
    if depth == 0:
        return atom, atom
    (x, p), (y, q) = (sequence(rng, rng.randrange(depth)) for _ in range(2))
    (delay, wait), (times, count) = bounds(rng), bounds(rng, least=1)
    return rng.choice(
        [
            (f"({x} ##1 {y})", f"{{{p};{q}}}"),
            (f"({x} ##[{delay}] {y})", f"{{{p}:{{1[*{wait}];{q}}}}}"),
            (f"(##[{delay}] {y})", f"{{1[*{wait}];{q}}}"),
            (f"({atom}[*{delay}] ##1 {y})", f"{{{atom}[*{wait}];{q}}}"),
            (f"({x} ##1 {atom}[*{delay}])", f"{{{p};{atom}[*{wait}]}}"),
            (f"({x}[*{times}])", f"{{{p}[*{count}]}}"),
            (f"({atom}[->{times}])", f"{{{atom}[->{count}]}}"),
            (f"({atom}[={times}])", f"{{{atom}[={count}]}}"),
            (f"({x} or {y})", f"{{{p}|{q}}}"),
            (f"({x} and {y})", f"{{{p}&{q}}}"),
            (f"({x} intersect {y})", f"{{{p}&&{q}}}"),
            (f"({atom} throughout {y})", f"{{{atom}[*]&&{q}}}"),
            (f"({x} within {y})", f"{{{{1[*];{p};1[*]}}&&{q}}}"),
            (f"(first_match({x}))", f"{{first_match({p})}}"),
        ]
    )


def claim(rng, depth, has_sequences=True):
    if depth == 0:
        return (rng.choice(["", "!"]) + rng.choice("abc"),) * 2
    (x, p), (y, q) = (claim(rng, rng.randrange(depth), has_sequences) for _ in range(2))
    (s, r), (window, span) = sequence(rng, 2 * has_sequences), bounds(rng, may_be_endless=False)
    plain = [
        (f"not {x}", f"!{p}"),
        (f"{x} and nexttime {y}", f"{p} & X{q}"),
        (f"{x} or s_nexttime [2] {y}", f"{p} | XX{q}"),
        (f"{x} implies {y}", f"{p} -> {q}"),
        (f"{x} iff {y}", f"{p} <-> {q}"),
        (f"{x} until {y}", f"{p} W {q}"),
        (f"{x} s_until {y}", f"{p} U {q}"),
        (f"{x} until_with {y}", f"{q} R {p}"),
        (f"{x} s_until_with {y}", f"{q} M {p}"),
        (f"always {x}", f"G{p}"),
        (f"s_eventually {x}", f"F{p}"),
        (f"always [{window}] {x}", f"G[{span}]{p}"),
        (f"eventually [{window}] {x}", f"F[{span}]{p}"),
        (f"if (a) {x} else {y}", f"(a -> {p}) & (!a -> {q})"),
        (f"b |=> {y}", f"b -> X{q}"),
        (f"b ##1 !c |-> {y}", f"(b & X!c) -> X{q}"),
        ("a |-> ##[1:2] b ##1 c[*2]", "a -> F[1..2](b & Xc & XXc)"),
        ("a |=> !b[*0:$] ##1 c", "a -> X(!b W c)"),
    ]
    sequential = [
        (f"weak({s})", f"{{{r}}}"),
        (f"a |-> {s}", f"a -> {{{r}}}"),
        (f"strong({s})", f"{{{r}}}!"),
        (f"{s} |-> {y}", f"{{{r}}}[]-> {q}"),
        (f"{s} |=> {y}", f"{{{r}}}[]=> {q}"),
        (f"{s} #-# {y}", f"{{{r}}}<>-> {q}"),
        (f"{s} #=# {y}", f"{{{r}}}<>=> {q}"),
    ]
    chosen = rng.choice(sequential if has_sequences and rng.random() < 0.7 else plain)
    return tuple(f"({text})" for text in chosen)


def excused(formula):
    """The reset `d` settles each part that is still open. It needs negation normal form."""
    reset = spot.formula("d")
    if formula.is_boolean():
        return spot.formula.Or([formula, reset])
    inner = formula.map(excused)
    if formula.kind() == spot.op_G:
        return spot.formula.R(reset, inner[0])
    return spot.formula.Or([inner, reset]) if formula.kind() == spot.op_X else inner


class Assertions(unittest.TestCase):
    def setUp(self):
        self.file = Path(self.enterContext(tempfile.TemporaryDirectory())) / "m.sv"

    def judge(self, statement, expected):
        """Whether it has a translation. One that does not fit LTL has none."""
        self.file.write_text(f"{HEAD}{statement};\nendmodule\n")
        hoa = run("automaton", f"{self.file}:3", refusal="no class")
        if hoa:
            self.assertTrue(
                spot.are_equivalent(spot.automaton(hoa), expected), (statement, expected)
            )
        return bool(hoa)

    def test_meaning(self):
        rng, judged, drawn = random.Random(18), 0, 0
        while judged < COUNT:
            text, psl = claim(rng, rng.randint(1, 2))
            judged += self.judge(f"initial assert property {text}", spot.formula(psl))
            drawn += 1
            self.assertLess(drawn, 20 + 1.5 * judged)

    def test_resets(self):
        rng = random.Random(19)
        for _ in range(COUNT // 4):
            text, ltl = claim(rng, rng.randint(1, 2), has_sequences=False)
            attempt = excused(
                spot.negative_normal_form(spot.unabbreviate(spot.formula(ltl), "ei^"))
            )
            statement = f"assert property (disable iff (d) {text})"
            self.assertTrue(self.judge(statement, spot.formula.G(attempt)))

    def test_slang_accepts_each_fix(self):
        rng = random.Random(20)
        tails = [
            "##[1:$] b",
            "b[*1:$]",
            "b[*1:3]",
            "c s_until_with a",
            "b ##[0:$] c",
            "strong(b ##1 c)",
        ]
        claims = [f"a |-> {it}" for it in tails] + [claim(rng, 2)[0] for _ in range(COUNT // 2)]
        lines = [f"assert property ({it});" for it in claims]
        self.file.write_text(HEAD + "\n".join(lines) + "\nendmodule\n")
        findings = [
            json.loads(it) for it in run("check", "--format", "json", self.file).splitlines()
        ]
        fixes = [it for it in findings if it["fix"]]
        self.assertLessEqual(
            {"tautology", "checks-one-cycle", "cheaper-form"}, {it["code"] for it in fixes}
        )
        for finding in fixes:
            old = new = lines[finding["line"] - 3]
            for edit in sorted(finding["fix"]["edits"], key=lambda it: -it["column"]):
                new = new[: edit["column"] - 1] + edit["text"] + new[edit["end_column"] - 1 :]
            self.assertLessEqual(errors(new), errors(old), new)
        self.assertTrue(errors("assert property (a |-> eventually b);"))


def errors(statement):
    compilation = pyslang.ast.Compilation()
    compilation.addSyntaxTree(pyslang.syntax.SyntaxTree.fromText(f"{HEAD}{statement}\nendmodule\n"))
    return {str(it.code) for it in compilation.getAllDiagnostics() if it.isError()}
