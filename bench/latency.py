#!/usr/bin/env python3
"""Measures the language server as an editor feels it, on generated files.

Each edit turns one property into a formula that the file has never held and that earns a warning.
"Diagnostics" is the time from sending the edit until the list with that warning has been read.
A hover is asked for straight after each edit, on a random property, while that work goes on.
Memory is read from /proc, so this runs on Linux. The exit status is 1 if a target is missed.
"""

import argparse
import json
import queue
import random
import re
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any

ROOT = Path(__file__).resolve().parent.parent
TARGETS_AT_1000 = {"diagnostics": 16.0, "hover": 16.0, "memory": 200.0}
MODULE_TARGET = 50

SHAPES = [
    "G({0} -> F {1})",
    "G !({0} & {1})",
    "G({0} -> X({1} W {2}))",
    "F {0} -> (!{1} U {0})",
    "G({0} -> ({1} U {2}))",
    "G F {0} -> G F {1}",
    "G {0} | ({0} U {1})",
    "G({0} -> O {1})",
    "G(({0} & !{1} & F {1}) -> (!{2} U {1}))",
    "!{0} W ({1} & F {2})",
]


def formula(rng: random.Random, atoms: int) -> str:
    """A common shape over small random conditions, so that few formulas are alike."""
    names = iter(f"s{number}" for number in rng.sample(range(atoms), 9))

    def condition() -> str:
        literals = [rng.choice(["", "", "!"]) + next(names) for _ in range(rng.randint(1, 3))]
        text = rng.choice([" & ", " | "]).join(literals)
        return text if text.isalnum() else f"({text})"

    return rng.choice(SHAPES).format(condition(), condition(), condition())


class Server:
    def __init__(self, program: Path, uri: str = "untitled:bench.ltl") -> None:
        pipe = subprocess.PIPE
        self.process = subprocess.Popen([program, "lsp"], stdin=pipe, stdout=pipe)
        self.inbox: queue.Queue[tuple[float, bytes]] = queue.Queue()
        self.version = 0
        self.uri = uri
        threading.Thread(target=self.read, args=[self.process.stdout], daemon=True).start()
        capabilities = {"textDocument": {"hover": {"contentFormat": ["markdown"]}}}
        self.send("initialize", {"capabilities": capabilities}, id=0)
        self.wait(is_response)
        self.send("initialized", {})

    def read(self, output: IO[bytes]) -> None:
        while header := output.readline():
            body = output.read(int(header.split(b":")[1]) + 2)
            self.inbox.put((time.perf_counter(), body))

    def send(self, method: str, params: dict[str, Any], **rest: int) -> None:
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **rest}).encode()
        assert self.process.stdin
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def wait(self, *conditions: Callable[[bytes], bool]) -> list[float]:
        """When each condition was first met. No JSON is parsed: that time is the editor's."""
        times: dict[int, float] = {}
        while len(times) < len(conditions):
            arrival, body = self.inbox.get(timeout=300)
            for index, condition in enumerate(conditions):
                if index not in times and condition(body):
                    times[index] = arrival
        return [times[index] for index in range(len(conditions))]

    def open(self, lines: list[str]) -> None:
        item = {"uri": self.uri, "languageId": "", "version": 0, "text": "\n".join(lines)}
        self.send("textDocument/didOpen", {"textDocument": item})

    def replace_line(self, line: int, text: str) -> None:
        self.version += 1
        span = {"start": {"line": line, "character": 0}, "end": {"line": line, "character": 9999}}
        document = {"uri": self.uri, "version": self.version}
        changes = [{"range": span, "text": text}]
        self.send("textDocument/didChange", {"textDocument": document, "contentChanges": changes})

    def hover(self, line: int, column: int) -> None:
        place = {"textDocument": {"uri": self.uri}, "position": {"line": line, "character": column}}
        self.send("textDocument/hover", place, id=self.version)

    def settle(self) -> None:
        """`source.fixAll` is answered once every property has been checked."""
        start = {"line": 0, "character": 0}
        params = {
            "textDocument": {"uri": self.uri},
            "range": {"start": start, "end": start},
            "context": {"diagnostics": [], "only": ["source.fixAll"]},
        }
        self.send("textDocument/codeAction", params, id=-1)
        self.wait(lambda body: body.endswith(b'"id":-1}'))

    def megabytes(self, field: str) -> float:
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.split(f"{field}:")[1].split()[0]) / 1024

    def stop(self) -> None:
        self.send("exit", {})
        self.process.wait()


def is_response(body: bytes) -> bool:
    return b'"result":{' in body[:40]


def warns_on(
    line: int, version: int, code: bytes = b"general-emptiness"
) -> Callable[[bytes], bool]:
    warning = re.compile(rb'"start":\{"line":%d,[^]]{0,90}?"code":"%s"' % (line, code))
    return lambda body: body.endswith(b'"version":%d}}' % version) and bool(warning.search(body))


def start(program: Path, size: int, rng: random.Random) -> tuple[Server, list[str]]:
    lines = [f"property p{line}: {formula(rng, size)}" for line in range(size)]
    server = Server(program)
    server.open(lines)
    server.settle()
    return server, lines


def latency(program: Path, size: int, edits: int) -> bool:
    rng = random.Random(size)
    began = time.perf_counter()
    server, lines = start(program, size, rng)
    print(f"{size} properties: all checked in {time.perf_counter() - began:.2f} s")
    samples: dict[str, list[float]] = {"diagnostics": [], "hover": []}
    for edit in range(edits):
        line, hovered = rng.sample(range(size), 2)
        lines[line] = f"property p{line}: ({formula(rng, size)}) & F G fresh{edit}"
        sent = time.perf_counter()
        server.replace_line(line, lines[line])
        server.hover(hovered, rng.randrange(len(lines[hovered])))
        arrivals = server.wait(warns_on(line, server.version), is_response)
        for times, arrival in zip(samples.values(), arrivals, strict=True):
            times.append(1000 * (arrival - sent))
        # Both a typist's gaps and pauses, in which the properties are compared with each other.
        time.sleep(rng.choice([0.03, 0.06, 0.3, 1.0]))

    measured = {name: statistics.quantiles(times, n=20)[-1] for name, times in samples.items()}
    measured["memory"] = server.megabytes("VmHWM")
    server.stop()
    targets = {name: target * max(1, size / 1000) for name, target in TARGETS_AT_1000.items()}
    targets["diagnostics"] = TARGETS_AT_1000["diagnostics"] * max(1, size / 10000)
    for name, times in samples.items():
        figures = f"median {statistics.median(times):.1f} ms, p95 {measured[name]:.1f} ms"
        print(f"  {name:12} {figures} (target {targets[name]:.0f})")
    print(f"  {'peak memory':12} {measured['memory']:.0f} MB (target {targets['memory']:.0f})")
    return all(measured[name] <= target for name, target in targets.items())


def module_latency(program: Path, size: int, edits: int) -> bool:
    """A TLA+ module of actions and 20 properties. Each edit makes one of those earn a rewrite."""
    actions, claims = range((size - 28) // 4), range(20)
    lines = [
        "---- MODULE Bench ----",
        "EXTENDS Naturals",
        "VARIABLES x, pc",
        "Init == x = 0 /\\ pc = 0",
    ]
    for n in actions:
        lines += [
            f"A{n} ==",
            f"  /\\ pc = {n}",
            f"  /\\ pc' = {n + 1}",
            f"  /\\ x' = (x + {n}) % 7",
        ]
    lines += ["Next == " + " \\/ ".join(f"A{n}" for n in actions)]
    lines += ["Spec == Init /\\ [][Next]_<<x, pc>> /\\ WF_pc(Next)"]
    first = len(lines)
    lines += [*(f"P{n} == pc = {n} ~> x = {n % 7}" for n in claims), "===="]
    with tempfile.TemporaryDirectory() as folder:
        module = Path(folder, "Bench.tla")
        module.write_text("\n".join(lines))
        names = " ".join(f"P{n}" for n in claims)
        module.with_suffix(".cfg").write_text(f"SPECIFICATION Spec PROPERTIES {names}")
        server, times = Server(program, module.as_uri()), []
        server.open(lines)
        server.settle()
        for edit in range(edits):
            claim, sent = edit % len(claims), time.perf_counter()
            server.replace_line(first + claim, f"P{claim} == [](pc > {edit} => [](pc > {edit}))")
            [arrival] = server.wait(warns_on(first + claim, server.version, b"cheaper-check"))
            times.append(1000 * (arrival - sent))
            server.replace_line(first + claim, lines[first + claim])
            time.sleep(0.1)
        server.stop()
    slow = statistics.quantiles(times, n=20)[-1]
    print(f"A TLA+ module of {len(lines)} lines")
    figures = f"median {statistics.median(times):.1f} ms, p95 {slow:.1f} ms"
    print(f"  diagnostics  {figures} (target {MODULE_TARGET})")
    return slow <= MODULE_TARGET


def levelling(program: Path, edits: int) -> bool:
    """Memory has levelled off if the second half of the edits adds under a tenth to its peak.

    Each edit makes a formula of a new shape, so that the bounded cache fills in the first half.
    """
    rng = random.Random(0)
    server, lines = start(program, 100, rng)
    sizes = []
    for edit in range(1, edits + 1):
        line = rng.randrange(len(lines))
        text = f"({formula(rng, 12)}) & ({formula(rng, 12)} | F fresh{edit})"
        server.replace_line(line, f"property p{line}: {text}")
        if edit % 4 == 0:
            server.hover(line, 0)
            server.send("$/cancelRequest", {"id": server.version})
        if edit % 10 == 0:
            server.settle()
        if edit % (edits // 10) == 0:
            sizes.append(server.megabytes("VmRSS"))
    server.stop()
    print(f"Memory after each tenth of {edits} edits, in MB:", *(f"{size:.0f}" for size in sizes))
    return max(sizes) < 1.1 * max(sizes[:5])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "target/release/ltl-analyzer")
    parser.add_argument("--properties", type=int, nargs="*", default=[1000, 10000])
    parser.add_argument("--tla-lines", type=int, nargs="*", default=[3004])
    parser.add_argument("--edits", type=int, default=200, help="timed edits for each file")
    parser.add_argument("--memory-edits", type=int, default=60000, help="0 to skip")
    options = parser.parse_args()
    met = [latency(options.program, size, options.edits) for size in options.properties]
    met += [module_latency(options.program, size, options.edits) for size in options.tla_lines]
    if options.memory_edits:
        met.append(levelling(options.program, options.memory_edits))
    sys.exit(0 if all(met) else "A target was missed.")


if __name__ == "__main__":
    main()
