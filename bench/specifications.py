#!/usr/bin/env python3
"""Measures how many of the TLSF files in a folder get their class and are checked to the end.

A file gets its class if `classify` decides that of its whole specification, and is checked to the
end if `check` reports nothing as undecided. Peak memory is read as Linux reports it.
"""

import argparse
import json
import resource
import statistics
import subprocess
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent


def sample(folder: Path, least_bytes: int, count: int | None) -> list[Path]:
    """Evenly spaced in the order of their paths."""
    files = sorted(path for path in folder.rglob("*.tlsf") if path.stat().st_size > least_bytes)
    count = min(count or len(files), len(files))
    return [files[index * len(files) // count] for index in range(count)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="such as tlsf/ of SYNTCOMP/benchmarks")
    parser.add_argument("--program", type=Path, default=ROOT / "target/release/ltl-analyzer")
    parser.add_argument("--over", type=int, default=0, metavar="KB", help="skip smaller files")
    parser.add_argument("--count", type=int, help="how many files to take [default: all]")
    parser.add_argument("--timeout", default="2", help="seconds for each property")
    options = parser.parse_args()

    def run(command: str, file: Path) -> list[dict[str, Any]]:
        flags = ["--format", "json", "--jobs", "1", "--timeout", options.timeout]
        arguments = [options.program, command, *flags, file]
        done = subprocess.run(arguments, capture_output=True, text=True, check=False)
        if done.returncode not in (0, 1):
            raise SystemExit(f"{file}: exit status {done.returncode}\n{done.stderr}")
        return [json.loads(line) for line in done.stdout.splitlines()]

    files = sample(options.folder, 1024 * options.over, options.count)
    if not files:
        parser.error(f"{options.folder} has no such TLSF file")
    times, finished = [], 0
    for file in files:
        whole = [row for row in run("classify", file) if row["name"] == "specification"]
        times += [row["ms"] for row in whole if row["class"]]
        gaps = [row["message"] for row in run("check", file) if row["code"] == "undecided"]
        finished += bool(whole) and not gaps
        for gap in gaps[:1] if whole else ["it was not read as a whole"]:
            print(f"{file.name}: {gap}", flush=True)
    print(f"Of {len(files)} files, {len(times)} get their class.")
    print(f"{finished} are checked to the end.")
    if times:
        median = statistics.median(times)
        print(f"The class takes {median:.1f} ms at the median, {max(times):.0f} ms at most.")
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024:.0f} MB")


if __name__ == "__main__":
    main()
