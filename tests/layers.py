"""Checks that includes run one way: down the layers, and in no circle between files.

A source file and its header count as one file. Also checks that no allocation bypasses the ledger.
"""

import graphlib
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# What the files of each layer may include. A file is in the first layer that its path starts with.
LAYERS = {
    "mpi/cli/": ("mpi/cli/", "stein.h"),
    "mpi/": ("mpi/", "io/", "src/", "stein.h"),
    "io/": ("io/", "src/"),
    "src/": ("src/",),
}
# The layers that may use each of these libraries.
LIBRARIES = {"mpi.h": ("mpi/cli/", "mpi/"), "hdf5.h": ("io/",)}
OWN_ALLOCATORS = ("src/base/memory.c", "io/read/codec.c", "mpi/cli/")
ALLOCATION = re.compile(r"\b(malloc|calloc|realloc|aligned_alloc|strdup|free)\((?!.*allocated it)")


def layer_of(path: str) -> str:
    return next((layer for layer in LAYERS if path.startswith(layer)), path)


def sources() -> Iterator[tuple[str, str]]:
    """The path and the text of each file of the product."""
    for folder in ("src", "io", "mpi"):
        for file in sorted((ROOT / folder).rglob("*.[ch]")):
            yield file.relative_to(ROOT).as_posix(), file.read_text()


def includes() -> Iterator[tuple[str, str, bool]]:
    """Each file, a header that it includes, and whether that header is the project's."""
    for path, text in sources():
        for quote, header in re.findall(r'(?m)^#include (["<])(.+?)[">]', text):
            yield path, header, quote == '"'


def allocations() -> Iterator[str]:
    """The library allocates through src/base/memory.h, so that the memory limit counts it all."""
    for path, text in sources():
        if not path.startswith(OWN_ALLOCATORS) and ALLOCATION.search(text):
            yield f"{path}: use allocate and deallocate, or say who allocated what is freed"


def faults() -> Iterator[str]:
    uses: dict[str, set[str]] = defaultdict(set)
    for file, header, is_ours in includes():
        layer = layer_of(file)
        if is_ours:
            allowed = layer_of(header) in LAYERS[layer]
        else:
            allowed = layer in LIBRARIES.get(header, LAYERS)
        if not allowed:
            yield f"{file}: {layer} may not include {header}"
        if is_ours and file[:-2] != header[:-2]:
            uses[header[:-2]].add(file[:-2])
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as circle:
        yield "these files include each other in a circle: " + " -> ".join(circle.args[1])


if __name__ == "__main__":
    sys.exit("\n".join([*faults(), *allocations()]) or 0)
