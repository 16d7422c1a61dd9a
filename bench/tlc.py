#!/usr/bin/env python3
"""Times TLC on safety properties before and after `check --fix`, in the CPU time of all processes.

The model is five counters, each weakly fair, and every property holds of it. `tla2tools.jar` must
be on the PATH.
"""

import argparse
import json
import subprocess
import tempfile
from pathlib import Path

from checkers import ROOT, timed

MODEL = r"""---- MODULE Counters ----
EXTENDS Naturals
VARIABLE n
Ids == 1..5
Init == n = [i \in Ids |-> 0]
Step(i) == n[i] < %d /\ n' = [n EXCEPT ![i] = @ + 1]
Spec == Init /\ [][(\E i \in Ids : Step(i)) \/ UNCHANGED n]_n /\ \A i \in Ids : WF_n(Step(i))
P(i) == n[i] > 3
Claim == %s
====
"""
PROPERTIES = [
    "~<>(n[1] > 99)",
    "[](P(1) => []P(1))",
    r"\A i \in Ids : [](P(i) => []P(i))",
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", default=str(ROOT / "target/release/ltl-analyzer"))
    parser.add_argument("--values", type=int, default=10, help="of each counter")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        module, config = Path(folder, "Counters.tla"), Path(folder, "Counters.cfg")
        config.write_text("SPECIFICATION Spec\nPROPERTY Claim\n")

        def seconds() -> float:
            command = [options.program, "model-check", "--plain", "--format", "json", str(config)]
            used, printed = timed(command, 600)
            if not json.loads(printed)["holds"]:
                raise SystemExit(f"TLC did not confirm the property: {printed}")
            return used

        print(f"{options.values**5} states")
        for written in PROPERTIES:
            module.write_text(MODEL % (options.values - 1, written))
            before = seconds()
            subprocess.run(
                [options.program, "check", "--fix", module], check=True, capture_output=True
            )
            fixed, after = module.read_text().split("Claim == ")[1].splitlines()[0], seconds()
            print(
                f"{written:36} {before:5.1f} s   {fixed:40} {after:5.1f} s   {before / after:.1f}",
                flush=True,
            )


if __name__ == "__main__":
    main()
