"""Tells which cells of a paper's notebook belong to which study, so that some studies can run alone.

A study's cells reach from the cell that opens it, with paper.study("name"), to the next heading of the second level or
the next cell that opens a study. All other cells set the lesson up, and always run. So does the cell with finish().
"""

import copy
import re
from collections import defaultdict, deque

from nbformat import NotebookNode

from workspace import LaunchError

SECTION = re.compile(r"^##? ", re.M)


def _opened(cell: NotebookNode) -> list[str]:
    lines = [line.partition("//")[0] for line in cell.source.splitlines()] if cell.cell_type == "code" else []
    return re.findall(r'\.study\(\s*"([^"]+)"\s*\)', "\n".join(lines))


def _owners(notebook: NotebookNode) -> list[frozenset[str]]:
    """For each cell, the studies that it belongs to."""
    owners: list[frozenset[str]] = []
    current: frozenset[str] = frozenset()
    for cell in notebook.cells:
        if opened := _opened(cell):
            current = frozenset(opened)
        elif ".finish()" in cell.source if cell.cell_type == "code" else SECTION.search(cell.source):
            current = frozenset()
        owners.append(current)
    return owners


def names(notebook: NotebookNode) -> list[str]:
    return list(dict.fromkeys(name for cell in notebook.cells for name in _opened(cell)))


def require(notebooks: list[NotebookNode], wanted: list[str]) -> None:
    known = [name for notebook in notebooks for name in names(notebook)]
    if unknown := [name for name in wanted if name not in known]:
        there = f"There are: {', '.join(known)}" if known else 'A study is opened by paper.study("name").'
        raise LaunchError(f"there is no study '{unknown[0]}'. {there}")


def only(notebook: NotebookNode, wanted: set[str]) -> NotebookNode:
    """A copy without the cells of other studies. Studies that one cell opens stay together."""
    part = copy.deepcopy(notebook)
    pairs = zip(part.cells, _owners(part), strict=True)
    part.cells = [cell for cell, owners in pairs if not owners or owners & wanted]
    return part


def branching(notebook: NotebookNode) -> set[str]:
    """The studies whose code depends on the tier: all of them, if the set-up does."""
    call = re.compile(r"\bpaper\.(pick|runs|size|isRehearsal)\(|\bTier\.")
    pairs = zip(notebook.cells, _owners(notebook), strict=True)
    found = [owners for cell, owners in pairs if cell.cell_type == "code" and call.search(cell.source)]
    return {name for owners in found for name in owners or names(notebook)}


def tiers(notebook: NotebookNode) -> dict[str, str]:
    """The tier at which each study's outputs were recorded."""
    marked = (cell for cell in notebook.cells if "tier" in cell.metadata.get("eddy", {}))
    return {name: cell.metadata["eddy"]["tier"] for cell in marked for name in _opened(cell)}


def merged(stored: NotebookNode, ran: NotebookNode, tier: str) -> NotebookNode:
    """The stored notebook, with the outputs of each cell that has run with the same code. Other cells keep theirs."""
    fresh: dict[str, deque[NotebookNode]] = defaultdict(deque)
    for cell in ran.cells:
        if cell.cell_type == "code":
            fresh[cell.source].append(cell)
    whole, chosen, count = copy.deepcopy(stored), set(names(ran)), 0
    whole.metadata.update(ran.metadata)
    for cell, owners in zip(whole.cells, _owners(whole), strict=True):
        if cell.cell_type != "code":
            continue
        if fresh[cell.source] and owners <= chosen:
            new = fresh[cell.source].popleft()
            cell.outputs, cell.execution_count = new.outputs, new.execution_count
            if _opened(cell):
                cell.metadata["eddy"] = {"tier": tier}
        if cell.execution_count is not None:
            count += 1
            for numbered in [cell, *(output for output in cell.outputs if "execution_count" in output)]:
                numbered.execution_count = count
    return whole
