#!/usr/bin/env python3
"""Records what a released binary does with the files here: record.py PATH-TO-BINARY."""

import json
import re
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).parent
COMMANDS = ["check", "classify", "explain", "automaton", "model-check", "verify", "fmt", "lsp"]
RUNS = [
    "check --format json spec.ltl model.smv model.pml",
    "check --format sarif --jobs 1 --timeout 60 model.smv",
    "check --diff spec.ltl",
    "check missing.ltl",
    "classify --full --format json spec.ltl model.smv model.pml",
    "classify --format json --dialect promela --formula <>a",
    "explain spec.ltl:served",
    "explain cheaper-form",
    "automaton --part negation --format never spec.ltl:6",
    "automaton --part fair --format ltl spec.ltl:fades",
    "model-check --format json spec.ltl:glows",
    "model-check --format json --algorithm depth-first spec.ltl:fades",
    "verify spec.ltl:glows proof.json",
    "verify spec.ltl:fades proof.json",
    "fmt --check spec.ltl",
    "completions bash",
]


def run(arguments: list[str]) -> subprocess.CompletedProcess[str]:
    command = [sys.argv[1], *arguments]
    return subprocess.run(command, cwd=HERE / "files", capture_output=True, text=True, check=False)


def record(line: str) -> dict[str, object]:
    done = run(line.split())
    texts = [done.stdout] if "sarif" in line else done.stdout.splitlines()
    printed = (
        [json.loads(text) for text in texts] if re.search("--format (json|sarif)", line) else []
    )
    for row in printed:
        for rules in row.get("runs", []):
            del rules["tool"]["driver"]["rules"][1:]
    return {"arguments": line.split(), "status": done.returncode, "json": printed}


def flags(command: str) -> dict[str, object]:
    text = run([command, "--help"]).stdout
    return {"arguments": [command, "--help"], "words": sorted(set(re.findall(r" (--?\w+)", text)))}


(HERE / "files/proof.json").write_text(
    run(["model-check", "--certificate", "spec.ltl:glows"]).stdout
)
rows = [*map(flags, COMMANDS), *map(record, RUNS)]
(HERE / "runs.jsonl").write_text("".join(json.dumps(row) + "\n" for row in rows))
