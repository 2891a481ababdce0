"""Tables as the manual has them."""

from collections.abc import Iterable


def print_table(title: str, header: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    """Prints nothing if there are no rows."""
    columns = list(header)
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in rows]
    if lines:
        rule = "|---" * len(columns) + "|"
        print(f"### {title}", "", f"| {' | '.join(columns)} |", rule, *lines, "", sep="\n")
