#!/usr/bin/env python3
"""Write link-order.ld, which puts the functions that most runs use side by side.

The system maps a binary in pieces of 64 KiB or more, so scattered functions cost
memory and time. This runs each dialect and each benchmark for a moment under
valgrind, and lists the functions that ran, the most widely used first. It needs
a release build that still has its symbols:

    cargo build --release --config profile.release.package.gerth.strip=false
"""

import argparse
import re
import subprocess
import tempfile
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from compare import HERE, executable

DIALECTS = ["bqn", "ivy", "apl", "j", "ayr"]
SECONDS = 3
# About what the system maps for one function that stands alone.
PIECE = 40_000
HEADER = """\
/* The functions that most runs of gerth use, which the linker is to put together.
   tools/bench/link_order.py writes this file. A name that is out of date does no harm. */
"""


def stem(symbol: str) -> str:
    """A symbol without its hash, so that it names every instance of a generic."""
    return re.sub(r"(17h[0-9a-f]{16}E|\.llvm\.|'\d+$).*", "", symbol)


def sizes_by_stem(gerth: str) -> Counter[str]:
    listing = subprocess.check_output(["nm", "--print-size", gerth], text=True)
    sizes: Counter[str] = Counter()
    for size, symbol in re.findall(
        r"^\w+ (\w+) [tT] (_[ZR]\S+)$", listing, re.MULTILINE
    ):
        sizes[stem(symbol)] += int(size, 16)
    return sizes


def functions_run(gerth: str, arguments: Sequence[str]) -> set[str]:
    with tempfile.NamedTemporaryFile("r") as profile:
        valgrind = ["valgrind", "--tool=callgrind", "--demangle=no"]
        valgrind += ["--compress-strings=no", f"--callgrind-out-file={profile.name}"]
        command = ["timeout", str(SECONDS), *valgrind, gerth, "run", *arguments]
        subprocess.run(command, capture_output=True, check=False)
        return set(
            re.findall(r"^fn=([^'\n]+)", Path(profile.name).read_text(), re.MULTILINE)
        )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    default = str(HERE / "../../target/release/gerth")
    parser.add_argument("--gerth", type=executable, default=default)
    gerth = parser.parse_args().gerth

    sizes = sizes_by_stem(gerth)
    if not sizes:
        parser.error("this build has no symbols")
    order: list[str] = []

    def add(runs: Sequence[set[str]]) -> None:
        uses = Counter(name for run in runs for name in {stem(own) for own in run})
        instances = Counter(stem(symbol) for symbol in set().union(*runs))
        worthy = [
            name
            for name in uses.keys() - order
            if 0 < sizes[name] < PIECE * (instances[name] + 1)
        ]
        order.extend(sorted(worthy, key=lambda name: (-uses[name], name)))

    add([functions_run(gerth, ["-d", name, "-e", "1"]) for name in DIALECTS])
    programs = sorted(path for path in HERE.glob("*/*") if path.suffix[1:] in DIALECTS)
    add([functions_run(gerth, [str(program)]) for program in programs])

    lines = ["*libmimalloc*:*(.text .text.*)\n"]
    lines += [f"*(.text.{name}*)\n" for name in [*order, "unlikely."]]
    body = (
        f"SECTIONS {{ .text.common : {{\n{''.join(lines)}}} }} INSERT BEFORE .text;\n"
    )
    (HERE / "../../link-order.ld").write_text(HEADER + body)
    print(f"{len(order)} names, of {sum(sizes[name] for name in order) >> 10} KiB")


if __name__ == "__main__":
    main()
