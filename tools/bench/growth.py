#!/usr/bin/env python3
"""Time constructs of each dialect at a size n and at 10n.

Ten times the size should cost about ten times as much, and work that is
quadratic costs a hundred times. The clock is CPU time, less that of start-up.
The status is 1 if any construct grows too fast, or fails.

Each line of growth.txt has a dialect, n and a program, with tabs between. In
the program, $N is the size and $n a line end. The text between ${ and $} is
written $N times, with $I for the number of each copy.
"""

import argparse
import re
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from compare import HERE, Cost, executable, measure

# The larger size misses the cache more often, so some excess over 10 is usual.
MOST_GROWTH = 30
# Shorter times than this are mostly noise.
LEAST_SECONDS = 0.003


class Construct(NamedTuple):
    dialect: str
    size: int
    program: str

    def text(self, size: int) -> str:
        def copies(part: re.Match[str]) -> str:
            return "".join(part[1].replace("$I", str(copy)) for copy in range(size))

        text = re.sub(r"\$\{(.*?)\$\}", copies, self.program)
        return text.replace("$N", str(size)).replace("$n", "\n") + "\n"


def read_constructs() -> list[Construct]:
    lines = (HERE / "growth.txt").read_text(encoding="utf-8").splitlines()
    rows = (line.split("\t") for line in lines if line and not line.startswith("#"))
    return [Construct(dialect, int(size), program) for dialect, size, program in rows]


def cost(gerth: str, dialect: str, text: str, runs: int) -> Cost | None:
    """The least cost of a program, unless it fails."""
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "program"
        program.write_text(text, encoding="utf-8")
        command = [gerth, "run", "-d", dialect]
        results = [measure(command, program, "cpu") for _ in range(runs)]
    if any(printed is None for _, printed in results):
        return None
    return min(spent for spent, _ in results)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("only", nargs="?", default="", help="a dialect, or some text of the programs")
    add("--gerth", type=executable, default=str(HERE / "../../target/release/gerth"))
    add("--runs", type=int, default=2, help="for each size (default: 2)")
    options = parser.parse_args()
    if options.runs < 1:
        parser.error("--runs must be at least 1")
    constructs = [
        construct
        for construct in read_constructs()
        if options.only == construct.dialect or options.only in construct.program
    ]
    if not constructs:
        parser.error(f"no construct has {options.only}")

    dialects = {construct.dialect for construct in constructs}
    starts = {dialect: cost(options.gerth, dialect, "", 3) for dialect in dialects}
    print(f"{'n ms':>8}{'10n ms':>8}{'growth':>7}{'MiB':>5}")
    faults = 0
    for construct in constructs:
        start = starts[construct.dialect]
        small, large = (
            cost(options.gerth, construct.dialect, construct.text(size), options.runs)
            for size in (construct.size, 10 * construct.size)
        )
        title = f"{construct.dialect} {construct.program}"
        if not (start and small and large):
            print(f"{'fails':>28} ! {title}", flush=True)
            faults += 1
            continue
        short, long = (max(own.seconds - start.seconds, 0) for own in (small, large))
        growth = long / max(short, LEAST_SECONDS)
        faults += growth > MOST_GROWTH
        print(
            f"{1000 * short:8.0f}{1000 * long:8.0f}{growth:7.1f}{large.mebibytes:5.0f}"
            f" {'!' if growth > MOST_GROWTH else ' '} {title}",
            flush=True,
        )
    print(f"{len(constructs)} constructs, of which {faults} grow too fast or fail")
    sys.exit(faults > 0)


if __name__ == "__main__":
    main()
