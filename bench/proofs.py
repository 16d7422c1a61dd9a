#!/usr/bin/env python3
"""Measures the answers that need a proof: timed requirements, and long chains of properties.

Each answer is known by construction. The times are those of the whole process.
The exit status is 1 if an answer is wrong.
"""

import argparse
import json
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
BOUNDS = [16, 100, 500, 2000]
CHAINS = [100, 1000, 3000]

# For a bound: two formulas, and how the first relates to the second.
COMPARISONS: dict[str, Callable[[int], tuple[str, str, str]]] = {
    "two delays conflict": lambda n: (
        f"G(req -> X[{n}] ack) & G(stop -> X[{n}] !ack) & F(req & stop)",
        "false",
        "equivalent",
    ),
    "deadlines add up": lambda n: (
        f"G(req -> F[0:{n}] ack) & G(ack -> F[0:{n}] done)",
        f"G(req -> F[0:{2 * n}] done)",
        "stronger",
    ),
    "a pause starves": lambda n: (
        f"G F[0:{n}] tick & G(stop -> G[1:{2 * n}] !tick)",
        "G !stop",
        "stronger",
    ),
}


def too_high(n: int) -> str:
    """Safety, since the deadlines imply the response."""
    return f"G(req -> X[{n}] ack) & G(ack -> F[1:{n}] done) & G(req -> F done)"


def ask(program: Path, *arguments: str, text: str = "") -> tuple[list[dict[str, Any]], float]:
    began = time.perf_counter()
    command = [str(program), *arguments, "--format", "json", "--jobs", "1"]
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    rows = [json.loads(line) for line in done.stdout.splitlines()]
    return rows, 1000 * (time.perf_counter() - began)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "target/release/ltl-analyzer")
    parser.add_argument("--limit", default="5", help="seconds for each question")
    options = parser.parse_args()
    program, limit = options.program, ["--timeout", options.limit]
    wrong: list[str] = []

    def cell(name: str, answer: object, expected: object, ms: float) -> str:
        if answer not in (None, expected):
            wrong.append(f"{name}: {answer}, not {expected}")
        return f"{'-':>8}" if answer is None else f"{ms:8.0f}"

    print(f"{'ms, by bound':22}", *(f"{n:8}" for n in BOUNDS))
    for name, family in COMPARISONS.items():
        cells = []
        for first, second, expected in map(family, BOUNDS):
            rows, ms = ask(program, "compare", *limit, first, second)
            cells.append(cell(name, rows[0]["relation"], expected, ms))
        print(f"{name:22}", *cells)
    answers = [ask(program, "classify", *limit, "-f", too_high(n)) for n in BOUNDS]
    cells = [cell("too high", rows[0]["class"], "safety", ms) for rows, ms in answers]
    print(f"{'written too high':22}", *cells)

    print(f"\n{'ms, by properties':22}", *(f"{n:8}" for n in CHAINS))
    cells = []
    for n in CHAINS:
        links = [(i, i + 1) for i in range(n - 1)] + [(n // 2, n // 2 + 3)]
        text = "\n".join(f"property p{a}_{b}: G(s{a} -> F s{b})" for a, b in links)
        rows, ms = ask(program, "check", *limit, "-", text=text)
        found = [(row["code"], row["line"]) for row in rows]
        is_decided = all(code != "undecided" for code, _ in found)
        cells.append(cell("chain", found if is_decided else None, [("redundant", n)], ms))
    print(f"{'one is redundant':22}", *cells)
    print(*wrong, sep="\n")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
