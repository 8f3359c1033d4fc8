"""Find the key-members of a node's k-truss community.

    with cks.build(networkx.karate_club_graph()) as index:
        answer = index.search(16)  # answer.k == 3, answer.key_k == 5
        answer.key_members         # [0, 1, 2, 3, 7, 13]

The package drives the programs cks-index and cks-search, which it holds.
"""

from ._answer import Answer
from ._build import build, open
from ._errors import CKSWarning, Error, UnknownNodeError
from ._index import Index
from ._options import BuildOptions, ExportOptions
from ._tables import Class, ClusterSummary, Explanation, Level, SearchOptions

__all__ = [
    "Answer",
    "BuildOptions",
    "CKSWarning",
    "Class",
    "ClusterSummary",
    "Error",
    "Explanation",
    "ExportOptions",
    "Index",
    "Level",
    "SearchOptions",
    "UnknownNodeError",
    "build",
    "open",
]
