#!/usr/bin/env python3
"""Times --top against a single query, and prints the table of docs/many-terminals.md.

Each QUERIES file has a query a line, of which the first k terminals are taken. Times are the means
of the answers' own seconds, on the second pass over a batch, when the index is in memory.
The exit status is 1 if the baseline lists other costs.
"""

import argparse
import statistics
import sys
from collections.abc import Sequence
from pathlib import Path

from proteins import answers_of
from tables import print_table


def measure(
    program: str, index: str, queries: Sequence[str], *words: object, passes: int = 2
) -> tuple[float, list[object]]:
    """The mean milliseconds, and the costs of all trees."""
    batch = "".join(f"{query}\n" for query in queries) * passes
    answers = answers_of(program, "query", index, "--batch", "-", *words, batch=batch)
    answers = answers[len(answers) // passes * (passes - 1):]
    seconds = [answer["seconds"] for answer in answers if answer.get("tree", 1) == 1]
    return 1000 * statistics.mean(seconds), [answer["cost"] for answer in answers]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--graph", nargs=2, metavar=("INDEX", "QUERIES"), action="append", required=True
    )
    parser.add_argument("--stein", default="build/stein", help="the program")
    parser.add_argument("--baseline", metavar="PROGRAM", help="another version to time --top with")
    parser.add_argument("--terminals", type=int, nargs="+", default=[3, 4, 5, 6])
    parser.add_argument("--queries", type=int, default=8, help="how many of each file")
    parser.add_argument("--top", type=int, default=10)
    parser.add_argument("--memory", default="1G", help="for stein, but not for the baseline")
    options = parser.parse_args()
    top, memory = ("--top", options.top), ("--memory", options.memory)
    rows, agrees = [], True
    for index, file in options.graph:
        lines = Path(file).read_text().splitlines()[: options.queries]
        for count in options.terminals:
            queries = [" ".join(line.split()[:count]) for line in lines]
            single, _ = measure(options.stein, index, queries, *memory)
            listed, costs = measure(options.stein, index, queries, *top, *memory)
            row = [Path(index).stem, count, f"{single:.1f}", f"{listed:.1f}"]
            row.append(f"{listed / single:.0f}")
            if options.baseline:
                before, expected = measure(options.baseline, index, queries, *top, passes=1)
                row += [f"{before:.0f}", f"{before / listed:.0f}"]
                agrees &= costs == expected
            rows.append(row)
    header = ["Graph", "k", "One tree, ms", f"{options.top} trees, ms", "In single queries"]
    header += ["Baseline, ms", "Times as fast"] if options.baseline else []
    print_table("Listing trees", header, rows)
    return int(not agrees)


if __name__ == "__main__":
    sys.exit(main())
