#!/usr/bin/env python3
"""Time random BQN phrases in gerth and in another interpreter, and list the worst.

A phrase is a primitive or a short idiom, bare or under a modifier, on one type
of element and one shape. A ratio above 1 means that gerth is faster. Phrases
that the other interpreter refuses are left out. If the two give different
results for any phrase, the status is 1.
"""

import argparse
import random
import statistics
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from compare import HERE, executable

# `w` is an array like the one that the function is called on, `i` holds indices
# of its major cells, and `m` has a bit for each of them.
FUNCTIONS = (
    [*"-×÷⋆√⌊⌈|¬∧∨<>≠=≡≢⊢⥊∾≍⋈↑↓«»⌽⍉/⍋⍒⊏⊑⊐⊒∊⍷⊔"]
    + [f"w⊸{glyph}" for glyph in "+-×÷⌊⌈|∧∨<≠=≤≡∾≍⋈«»⊐⊒∊⍷"]
    + [f"{glyph}˜" for glyph in "+×=≡∾≍⊐"]
    + [f"3⊸{glyph}" for glyph in "+×|<=⌊⥊∾«»∊"]
    + [f"2⊸{glyph}" for glyph in "↑↓↕⌽/⋆"]
    + [f"{glyph}{modifier}" for glyph in "+-×⌊⌈∧∨≠⊢" for modifier in "´˝`"]
    + ["1⊸⊏", "1⊸⊑", "¯1⊸↑", "¯1⊸↓", "i⊸⊏", "m⊸/", "m⊸⊔", "i⊸⊔", "÷⟜2", "∾⟜0"]
    + ["∊⟜w", "∊⟜1‿2", "=⟜'e'", '∊⟜"aeiou"', "-⟜'a'", "∧⊸⍋", "⍋⊸⊏", "∾˝", "-˜˝"]
    + ["+´÷≠", "⊢-»", "»⊸≠", "≡⟜⌽", "⊑∘⌽", "+´∘⥊", "⌈´-⌊´", "≠∘⍷", "∊⊸/", "⊐⊸⊔"]
    + ["+´×˜", "∧´0⊸<", "/0⊸=", "⌽⌾(1⊸↓)", "1⊸+⌾⊑", "-⌾(m⊸/)", "{𝕩+1}", "{+´𝕩×𝕩}"]
    + ["{⊑𝕩}", "1‿2⊸(+⌜)", "⊑⋈≠", "0⊸⌈⌊9˙"]
)
MODIFIERS = ["", "˘", "⎉1", "¨"]
TYPES = ["Bits", "Bytes", "Integers", "Floats", "Text"]
LISTS = [(2,), (8,), (40,), (300,), (5000,)]
TABLES = [(3, 3), (10, 10), (71, 71), (2500, 2), (8, 8, 8)]


class Phrase(NamedTuple):
    function: str
    modifier: str
    elements: str
    shape: tuple[int, ...]

    def __str__(self) -> str:
        shape = "‿".join(map(str, self.shape))
        return f"({self.function}){self.modifier} on {shape} {self.elements.lower()}"

    def statement(self) -> str:
        """Each is given the major cells, so that it too has arrays to work on."""
        cell = {"": self.shape, "⎉1": self.shape[-1:]}.get(
            self.modifier, self.shape[1:]
        )
        whole, part = (f"⟨{','.join(map(str, axes))}⟩" for axes in (self.shape, cell))
        cut = "<˘" if self.modifier == "¨" else ""
        return (
            f"{{w←2 {self.elements} {part} ⋄ m←3 Bits ≠w ⋄ i←(≠w)|4 Integers ≠w"
            f" ⋄ Time ⟨({self.function}){self.modifier}, {cut}1 {self.elements} {whole}⟩}}"
        )


def choose_phrases(count: int, seed: int, containing: str) -> list[Phrase]:
    phrases = [
        Phrase(function, modifier, elements, shape)
        for function in FUNCTIONS
        for modifier in MODIFIERS
        for elements in TYPES
        for shape in (TABLES if modifier else LISTS + TABLES)
        # These results grow as the square of the length.
        if function not in "↑↓" or max(shape) < 1000
        if (function, elements) not in [("/", "Integers"), ("⊔", "Integers")]
    ]
    wanted = [phrase for phrase in phrases if containing in str(phrase)]
    return random.Random(seed).sample(wanted, min(count, len(wanted)))


def run(command: Sequence[str], phrases: Sequence[Phrase]) -> list[list[str]]:
    """For each phrase, its nanoseconds and a digest of its result, or a refusal."""
    harness = (HERE / "sweep.bqn").read_text(encoding="utf-8")
    statements = "\n".join(phrase.statement() for phrase in phrases)
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "phrases.bqn"
        program.write_text(f"{harness}\n{statements}\n", encoding="utf-8")
        done = subprocess.run([*command, program], stdout=subprocess.PIPE, check=False)
    lines = done.stdout.decode().splitlines()
    if len(lines) < len(phrases):
        sys.exit(f"{command[0]} stopped at {phrases[len(lines)]}")
    return [line.split() for line in lines]


def print_means(ratios: dict[Phrase, float], key: Callable[[Phrase], str]) -> None:
    groups: dict[str, list[float]] = defaultdict(list)
    for phrase, ratio in ratios.items():
        groups[key(phrase)].append(ratio)
    means = sorted((statistics.geometric_mean(groups[name]), name) for name in groups)
    print(", ".join(f"{name} {mean:.2f}" for mean, name in means))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("reference", type=executable, help="the path of the other interpreter")
    add("--gerth", type=executable, default=str(HERE / "../../target/release/gerth"))
    add("--phrases", type=int, default=1500, help="how many to try (default: 1500)")
    add("--seed", type=int, default=1)
    add("--only", default="", metavar="TEXT", help="phrases that are listed with this")
    add("--worst", type=int, default=30, help="how many to list (default: 30)")
    add("--functions", action="store_true", help="print the mean of each function")
    options = parser.parse_args()

    phrases = choose_phrases(options.phrases, options.seed, options.only)
    others = dict(zip(phrases, run([options.reference], phrases), strict=True))
    phrases = [phrase for phrase in phrases if others[phrase] != ["refused"]]
    own = dict(zip(phrases, run([options.gerth, "run"], phrases), strict=True))
    wrong = [phrase for phrase in phrases if own[phrase][1:] != others[phrase][1:]]
    ratios = {
        phrase: int(others[phrase][0]) / int(own[phrase][0])
        for phrase in phrases
        if phrase not in wrong
    }
    for phrase in wrong:
        print(f"the results differ: {phrase}")
    if not ratios:
        sys.exit("there is no phrase to compare")

    print(f"{'ratio':>6}{'gerth ns':>10}{'other ns':>10}")
    for phrase in sorted(ratios, key=lambda phrase: ratios[phrase])[: options.worst]:
        times = f"{own[phrase][0]:>10}{others[phrase][0]:>10}"
        print(f"{ratios[phrase]:6.2f}{times}  {phrase}")
    if options.functions:
        print_means(ratios, lambda phrase: phrase.function)
    print_means(ratios, lambda phrase: phrase.modifier or "bare")
    print_means(ratios, lambda phrase: phrase.elements.lower())
    print_means(ratios, lambda phrase: "‿".join(map(str, phrase.shape)))
    slow = sum(ratio < 0.25 for ratio in ratios.values()) / len(ratios)
    mean = statistics.geometric_mean(ratios.values())
    print(f"{len(ratios)} phrases: geometric mean {mean:.2f}, {slow:.1%} below 0.25")
    sys.exit(bool(wrong))


if __name__ == "__main__":
    main()
