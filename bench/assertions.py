#!/usr/bin/env python3
"""Runs `check` on a tree of SystemVerilog, and prints its time, its memory and what it found.

The arguments go to `check` as they are. Peak memory is read as Linux reports it.
"""

import json
import resource
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

PROGRAM = Path(__file__).resolve().parent.parent / "target/release/ltl-analyzer"


def main() -> None:
    began = time.perf_counter()
    command = [str(PROGRAM), "check", "--format", "json", *sys.argv[1:]]
    done = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
    if done.returncode not in (0, 1):
        raise SystemExit(done.returncode)
    megabytes = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    print(f"{time.perf_counter() - began:.1f} s, {megabytes:.0f} MB")
    findings = map(json.loads, done.stdout.splitlines())
    for (severity, code), count in Counter((it["severity"], it["code"]) for it in findings).items():
        print(f"{count:5} {severity} {code}")


if __name__ == "__main__":
    main()
