#!/usr/bin/env python3
"""Times `model-check` against plain NuSMV, for each named LTLSPEC of the models in a folder.

Both are timed from start to end, in the CPU time of all their processes, and both print their
counterexample. Plain NuSMV is stopped at a limit, so a ratio marked with > is a lower bound. Its
verdict is then taken from its bounded search, which can only say that a property fails.
"""

import argparse
import json
import re
import resource
import statistics
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WORTH_TIMING = 0.5


def timed(command: list[str], limit: int) -> tuple[float, str]:
    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    def set_limit() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (limit, limit))

    before = used()
    done = subprocess.run(
        command, capture_output=True, text=True, preexec_fn=set_limit, check=False
    )
    return used() - before, done.stdout


def verdict(printed: str) -> bool | None:
    found = re.search(r"is (true|false)$", printed, re.MULTILINE)
    return found[1] == "true" if found else None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--binary", default=str(ROOT / "target/release/ltl-analyzer"))
    parser.add_argument("--checker", default="NuSMV")
    parser.add_argument("--limit", type=int, default=20, help="seconds for each run")
    arguments = parser.parse_args()
    ratios, disagreements, unjudged = [], 0, 0
    for model in sorted(arguments.folder.glob("*.smv")):
        for index, name in enumerate(re.findall(r"LTLSPEC NAME (\S+)", model.read_text())):
            plain_run = ["-n", str(index), str(model)]
            plain, printed = timed([arguments.checker, *plain_run], arguments.limit)
            is_cut = verdict(printed) is None
            if is_cut:
                printed = timed(
                    [arguments.checker, "-bmc", "-bmc_length", "25", *plain_run], arguments.limit
                )[1]
            own_run = ["model-check", "--format", "json", "--checker", arguments.checker]
            own, row = timed([arguments.binary, *own_run, f"{model}:{name}"], arguments.limit)
            outcome = json.loads(row)
            unjudged += verdict(printed) is None
            disagreements += verdict(printed) not in (None, outcome["holds"])
            if plain >= WORTH_TIMING:
                ratios.append(plain / own)
            print(
                f"{model.stem:16} {name:10} {outcome['route']:10} {outcome['holds']!s:6}"
                f" {plain:6.2f} s {own:6.2f} s {'>' if is_cut else ' '}{plain / own:6.1f}",
                flush=True,
            )
    print(
        f"{len(ratios)} take plain NuSMV {WORTH_TIMING} s or more: geometric mean"
        f" {statistics.geometric_mean(ratios):.1f}, least {min(ratios):.1f}."
        f" {disagreements} verdicts differ, and plain NuSMV gave none for {unjudged}."
    )
    raise SystemExit(disagreements > 0)


if __name__ == "__main__":
    main()
