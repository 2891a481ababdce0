"""Exact Steiner trees.

>>> index = stein.build(graph)           # a file, a networkx graph, a data frame, or arrays
>>> tree = index.query(["a", "b", "c"])
>>> tree.cost, tree.optimal, tree.edges

`steiner_tree` and `pcst_fast` stand in for their namesakes, and return the optimum.
"""

from ._build import build, open
from ._errors import Error, NoTreeError, NotOptimalWarning, SteinWarning, UnknownVertexError
from ._index import Index
from ._native import VERSION as _VERSION
from ._pcst_fast import pcst_fast
from ._steiner_tree import steiner_tree
from ._tree import Tree

__version__: str = _VERSION
__all__ = [
    "Error",
    "Index",
    "NoTreeError",
    "NotOptimalWarning",
    "SteinWarning",
    "Tree",
    "UnknownVertexError",
    "build",
    "open",
    "pcst_fast",
    "steiner_tree",
]

# Tracebacks, help() and pickles then show the public names.
for _name in __all__:
    globals()[_name].__module__ = __name__
