"""Checks that includes run one way: down the order of folders, and in no circle.

A source file and its header count as one file. Also checks that no allocation bypasses the ledger.
"""

import graphlib
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# The layers that each layer may include, besides itself and all that those may include. A file is
# in the first layer that its path starts with.
USES = {
    "src/base/": (),
    "src/team/": ("src/base/",),
    "src/index/": ("src/team/",),
    "src/build/": ("src/index/",),
    "src/query/": ("src/index/",),
    "src/local/": ("src/query/",),
    "src/sharded/": ("src/local/",),
    "src/plan/": ("src/sharded/",),
    "io/": ("src/build/", "src/query/"),
    "stein.h": (),
    "mpi/cli/": ("stein.h",),
    "mpi/python/": ("stein.h",),
    "mpi/": ("io/", "src/plan/", "stein.h"),
}
# The layers that may use each of these libraries.
LIBRARIES = {"mpi.h": ("mpi/cli/", "mpi/python/", "mpi/"), "hdf5.h": ("io/",)}
OWN_ALLOCATORS = ("src/base/memory.c", "io/read/codec.c", "mpi/cli/", "mpi/python/")
ALLOCATION = re.compile(r"\b(malloc|calloc|realloc|aligned_alloc|strdup|free)\((?!.*allocated it)")


def layer_of(path: str) -> str | None:
    return next((layer for layer in USES if path.startswith(layer)), None)


def may_use(layer: str, other: str | None) -> bool:
    return layer == other or any(may_use(below, other) for below in USES[layer])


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


def wrong_ways() -> Iterator[str]:
    for file, header, is_ours in includes():
        layer = layer_of(file)
        if layer is None:
            yield f"{file}: its folder has no place in the order of layers"
        elif not may_use(layer, layer_of(header)) and is_ours:
            yield f"{file}: {layer} may not include {header}"
        elif layer not in LIBRARIES.get(header, USES):
            yield f"{file}: {layer} may not include <{header}>"


def circles() -> Iterator[str]:
    """Among all files, and among the folders within a layer of src/, such as its methods."""
    files: dict[str, set[str]] = defaultdict(set)
    folders: dict[str, set[str]] = defaultdict(set)
    for file, header, is_ours in includes():
        if is_ours and file[:-2] != header[:-2]:
            files[header[:-2]].add(file[:-2])
        user, used = ("/".join(path.split("/")[:-1][:3]) for path in (file, header))
        if is_ours and file.startswith("src/") and user != used:
            folders[used].add(user)
    for uses in (files, folders):
        try:
            graphlib.TopologicalSorter(uses).prepare()
        except graphlib.CycleError as circle:
            yield "these include each other in a circle: " + " -> ".join(circle.args[1])


if __name__ == "__main__":
    sys.exit("\n".join([*wrong_ways(), *circles(), *allocations()]) or 0)
