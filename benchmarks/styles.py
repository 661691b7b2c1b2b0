"""Score the reading of generated scenes in each style and setting of tests/vision, as a Markdown table.

    python -m benchmarks.styles [FIRST_SEED] [COUNT]

A drawing is right if its graph is exact and every true label is possible, and silent if it is not right, yet
labeled with no warning. One scene in four is easy and one hard, or in a very small picture medium.
"""

import sys
from collections import Counter
from multiprocessing import Pool

import waltz
from tests.vision.truth import KINDS, is_right, render

SMALL = ("thin", "photocopy", "marker", "grays")


def score(kind: str, seed: int) -> Counter[str]:
    levels = ("easy", "medium", "easy", "medium") if kind in SMALL else ("easy", "medium", "medium", "hard")
    scene = waltz.generate(seed + 1000 * list(KINDS).index(kind), levels[seed % 4])
    image, points = render(scene, kind, seed)
    result = waltz.label(image)
    right = is_right(result, scene, points)
    silent = not right and result.verdict == "labeled" and not result.warnings
    return Counter(n=1, right=right, silent=silent)


def main(first: int = 400, count: int = 40) -> None:
    print("| Kind | Right | Silent |\n|---|--:|--:|")
    total: Counter[str] = Counter()
    with Pool() as pool:
        for kind in KINDS:
            tally = sum(pool.starmap(score, [(kind, first + k) for k in range(count)]), Counter())
            print(f"| {kind} | {tally['right']} | {tally['silent']:d} |", flush=True)
            total += tally
    print(f"| all {total['n']} | {total['right']} | {total['silent']:d} |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
