"""Spot judges `compare`, on seeded random formulas and on timed requirements."""

import json
import random
import unittest
from typing import Any

import spot
from product import formulas, run

RELATIONS = {
    (False, False): "equivalent",
    (False, True): "stronger",
    (True, False): "weaker",
    (True, True): "incomparable",
}
REQUIREMENTS = [
    "G({x} -> X[{half}] {y})",
    "G({x} -> F[0:{n}] {y})",
    "G({x} -> F[{half}:{n}] {y})",
    "G({x} -> G[1:{n}] {y})",
    "G F[0:{n}] {x}",
    "G({x} -> F {y})",
    "G F {x}",
]


def requirement(rng: random.Random) -> str:
    x, y = (rng.choice(["", "!"]) + rng.choice("abc") for _ in range(2))
    n = rng.randint(6, 8)
    return rng.choice(REQUIREMENTS).format(x=x, y=y, n=n, half=n // 2)


def accepts(formula: Any, trace: dict[str, Any]) -> bool:
    def letter(values: list[bool]) -> str:
        literals = zip(trace["atoms"], values, strict=True)
        return " & ".join(("" if holds else "!") + atom for atom, holds in literals) or "1"

    letters, start = [letter(step) for step in trace["steps"]], trace["cycle_start"]
    word = "; ".join([*letters[:start], "cycle{" + "; ".join(letters[start:]) + "}"])
    return spot.parse_word(word).as_automaton().intersects(spot.translate(formula, "low"))


class AgainstSpot(unittest.TestCase):
    def judge(self, first: str, second: str) -> str:
        answer = json.loads(run("compare", "--format", "json", first, second))
        only = [spot.formula(f"({a}) & !({b})") for a, b in [(first, second), (second, first)]]
        exist = tuple(not spot.translate(it, "low", "any").is_empty() for it in only)
        self.assertEqual(answer["relation"], RELATIONS[exist], (first, second))
        for key, formula, exists in zip(["only_first", "only_second"], only, exist, strict=True):
            self.assertTrue(accepts(formula, answer[key]) if exists else not answer[key], formula)
        return answer["relation"]

    def test_random_pairs(self) -> None:
        drawn = [str(formula) for formula in formulas(6, 300, 9, atoms=2)]
        seen = {self.judge(*pair) for pair in zip(drawn[::2], drawn[1::2], strict=True)}
        self.assertLessEqual({"stronger", "weaker", "incomparable"}, seen)

    def test_timed_requirements(self) -> None:
        rng, seen = random.Random(7), set()
        for _ in range(80):
            premises = f"{requirement(rng)} & {requirement(rng)}"
            seen.add(self.judge(premises, f"{premises} & {requirement(rng)}"))
        self.assertEqual(seen, {"equivalent", "weaker"})
