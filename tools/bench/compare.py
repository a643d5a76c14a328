#!/usr/bin/env python3
"""Time gerth beside a language's own interpreter.

Each program runs on both in turn, and the best run of each counts. A program
NAME.DIALECT must print what NAME.out holds. A ratio above 1 means that gerth is
faster. Peak memory cannot read below this script's own, some 15 MiB, so use GNU
time for a small program.
"""

import argparse
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent


class Cost(NamedTuple):
    seconds: float
    mebibytes: float


def write_statements(program: Path) -> None:
    """Write 100,000 different one-line ivy statements, and what they print."""
    choose = random.Random(1).randint
    total = 0
    with program.open("w", encoding="utf-8") as source:
        source.write("total = 0\n")
        for line in range(100_000):
            a, b, c = choose(1, 999), choose(1, 999), choose(2, 9)
            expression, value = [
                (f"({a} * {b}) - {line}", a * b - line),
                (f"+/ {a} {b} {line} * {c}", (a + b + line) * c),
                (f"max/ {line} + iota {c}", line + c),
                (f"({a} {b} {line})[3] mod {c}", line % c),
            ][choose(0, 3)]
            source.write(f"total = total + {expression}\n")
            total += value
        source.write("total\n")
    program.with_suffix(".out").write_text(f"{total}\n", encoding="utf-8")


def write_uncalled(program: Path) -> None:
    """Write a 2 MB BQN function that is never called, and what the program prints."""
    choose = random.Random(1).randint
    with program.open("wb") as source:
        source.write("Unused ← {\n  total ← 𝕩\n".encode())
        while source.tell() < 2_000_000:
            a, b = choose(1, 999), choose(1, 999)
            statement = [
                f"total +↩ +´ {a}‿{b} × ↕2",
                f"total ↩ {a} (⊢ - ⌊∘÷) total ⌈ {b}",
                f"total ∾↩ {{𝕩<{a} ? 𝕩 ; 𝕊 𝕩-{b}}}¨ total",
                f'total ↩ ⟨{a}, "item {b}", ⌽⍟2 total⟩',
            ][choose(0, 3)]
            source.write(f"  {statement}\n".encode())
        source.write("}\n•Show 1\n".encode())
    program.with_suffix(".out").write_text("1\n", encoding="utf-8")


GENERATED: dict[str, Callable[[Path], None]] = {
    "statements.ivy": write_statements,
    "uncalled.bqn": write_uncalled,
}


def measure(
    command: Sequence[str], program: Path, clock: str
) -> tuple[Cost, list[bytes] | None]:
    """The cost of one run, and the words that it printed unless it failed."""
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        child = subprocess.Popen(
            [*command, program.name],
            cwd=program.parent,
            stdin=subprocess.DEVNULL,
            stdout=output,
        )
        _, status, usage = os.wait4(child.pid, 0)
        wall = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        printed = output.read().split()
    seconds = wall if clock == "wall" else usage.ru_utime + usage.ru_stime
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return Cost(seconds, usage.ru_maxrss / unit), None if child.returncode else printed


def run(command: Sequence[str], program: Path, clock: str) -> Cost:
    """Run a program once, and end this script if its output is wrong."""
    cost, printed = measure(command, program, clock)
    if printed != program.with_suffix(".out").read_bytes().split():
        sys.exit(f"{command[0]} gives a wrong answer for {program.name}")
    return cost


def compare(programs: Sequence[Path], options: argparse.Namespace) -> None:
    """Print a row for each program, and then the mean and the worst ratio."""
    commands = [[options.gerth, "run", "-d", options.dialect], [options.reference]]
    headings = ["gerth s", "other s", "ratio", "gerth MiB", "other MiB"]
    print(f"{'program':20}" + "".join(f"{heading:>11}" for heading in headings))
    ratios: dict[str, float] = {}
    for program in programs:
        rounds = [
            [run(command, program, options.clock) for command in commands]
            for _ in range(options.runs)
        ]
        own, other = (min(costs) for costs in zip(*rounds, strict=True))
        ratio = ratios[program.stem] = other.seconds / own.seconds
        print(
            f"{program.stem:20}{own.seconds:11.3f}{other.seconds:11.3f}{ratio:11.2f}"
            f"{own.mebibytes:11.0f}{other.mebibytes:11.0f}",
            flush=True,
        )
    mean = statistics.geometric_mean(ratios.values())
    worst = min(ratios, key=lambda name: ratios[name])
    print(f"geometric mean {mean:.2f}, worst {ratios[worst]:.2f} ({worst})")


def executable(path: str) -> str:
    if not (Path(path).is_file() and os.access(path, os.X_OK)):
        raise argparse.ArgumentTypeError(f"there is no program at {path}")
    return str(Path(path).resolve())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("dialect", help="bqn, ivy, ayr, or with --programs any other")
    add("reference", type=executable, help="the path of the other interpreter")
    add("names", nargs="*", help="the programs to time (default: all)")
    add("--gerth", type=executable, default=str(HERE / "../../target/release/gerth"))
    add("--runs", type=int, default=3, help="for each program (default: 3)")
    add("--clock", choices=["wall", "cpu"], default="wall")
    source = parser.add_mutually_exclusive_group().add_argument
    source("--programs", type=Path, help="a folder of other programs")
    source("--generated", action="store_true", help="time a large generated source")
    options = parser.parse_args()
    if options.runs < 1:
        parser.error("--runs must be at least 1")

    with tempfile.TemporaryDirectory() as scratch:
        folder: Path = options.programs or HERE / options.dialect
        if options.generated:
            folder = Path(scratch)
            for name, write in GENERATED.items():
                write(folder / name)
        found = {path.stem: path for path in folder.glob(f"*.{options.dialect}")}
        names = options.names or sorted(found)
        if not names or not found.keys() >= set(names):
            parser.error(f"the programs are: {', '.join(sorted(found)) or 'none'}")
        compare([found[name] for name in names], options)


if __name__ == "__main__":
    main()
