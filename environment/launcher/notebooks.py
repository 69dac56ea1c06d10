"""Finds and runs notebooks, and keeps what they produce."""

import csv
import io
import json
import os
from pathlib import Path

import nbformat
from nbformat import NotebookNode

import studies
from job import Outcome
from workspace import ROOT, TARGET, LaunchError, write

NOTEBOOKS = ROOT / "notebooks"
PAPERS = NOTEBOOKS / "papers"
SCENE = "application/vnd.plotly.v1+json"
LARGEST = 1_500_000
COLUMNS = ["study", "id", "quantity", "computed", "low", "high"]
TIERS = ["quick", "full", "heavy"]

Row = dict[str, str]


def find(names: list[str]) -> list[Path]:
    """A name is a path, a notebook's or a folder's name, or what several notebooks' names start with."""
    known = sorted(path for path in NOTEBOOKS.rglob("*.ipynb") if ".ipynb_checkpoints" not in path.parts)
    found = []
    for name in map(os.path.expanduser, names):
        stem = name.removesuffix(".ipynb")
        matches = [Path(name).resolve()] if Path(name).is_file() else [p for p in known if p.stem == stem]
        matches = matches or [p for p in known if Path(name).name == p.parent.name or p.stem.startswith(stem + "-")]
        if not matches:
            raise LaunchError(f"there is no notebook '{name}'. There are: {', '.join(p.stem for p in known)}")
        found += matches
    return list(dict.fromkeys(found)) if names else known


def parsed(text: str) -> list[Row]:
    return list(csv.DictReader(line for line in text.splitlines() if not line.startswith("#")))


def rows(path: Path) -> list[Row]:
    return parsed(path.read_text(encoding="utf-8")) if path.is_file() else []


def merge_results(new: str, into: Path, kept_ids: frozenset[str] = frozenset()) -> None:
    """Replace the rows of the studies that were run, but for the kept ones that this run has not computed."""
    fresh = parsed(new)
    studies, ids = {row["study"] for row in fresh}, {row["id"] for row in fresh}
    old = [row for row in rows(into) if row["study"] not in studies or row["id"] in kept_ids - ids]
    text = io.StringIO()
    writer = csv.DictWriter(text, COLUMNS, lineterminator="\n")
    writer.writeheader()
    writer.writerows(sorted(old + fresh, key=lambda row: row["study"]))
    write(into, text.getvalue())


def costlier(file: str, tier: str) -> list[Row]:
    """A paper's published numbers that a run of this tier does not compute."""
    return [row for row in rows(ROOT / "data" / "published" / file) if TIERS.index(row["tier"]) > TIERS.index(tier)]


def _kept(file: str, tier: str) -> frozenset[str]:
    """The results that a cheaper run must not wipe out: the costlier numbers, and the checks that are known to fail."""
    declared = [row for row in rows(ROOT / "data" / "results" / "deviations.csv") if row["paper"] == Path(file).stem]
    return frozenset(row["id"] for row in costlier(file, tier) + declared)


def stored(path: Path) -> NotebookNode:
    try:
        notebook: NotebookNode = nbformat.read(path, as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise LaunchError(f"{path} is not a notebook. For a file of Java use: eddy script FILE") from error
    return notebook


def read(path: Path) -> NotebookNode:
    """A notebook without its outputs."""
    notebook = stored(path)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    return notebook


def keep(path: Path, outcome: Outcome, tier: str, record: bool) -> None:
    """Write what a run has produced, even if it failed, and then raise its error."""
    from nbconvert import HTMLExporter  # slow to load

    results = {name: text for name, text in outcome.files.items() if name.endswith(".csv")}
    for name, text in results.items():
        merge_results(text, TARGET / "results" / name)
    write(TARGET / "notebooks" / path.name, outcome.notebook)
    notebook = described(nbformat.reads(outcome.notebook, as_version=4))
    page, _ = HTMLExporter().from_notebook_node(notebook, {"metadata": {"name": path.stem}})
    write(TARGET / "notebooks" / f"{path.stem}.html", page)
    if outcome.error:
        raise LaunchError(outcome.error)
    if path.parent == PAPERS and not results:
        raise LaunchError("it wrote no results. A paper's notebook ends with paper.finish().")
    if not record:
        return
    for name, text in results.items():
        merge_results(text, ROOT / "data" / "results" / name, _kept(name, tier))
    # The file is read anew, so that what was edited during a long run is not lost.
    text = nbformat.writes(studies.merged(stored(path), nbformat.reads(outcome.notebook, as_version=4), tier)) + "\n"
    if (size := len(text.encode())) > LARGEST:
        raise LaunchError(f"with its outputs it has {size:,} bytes, over {LARGEST:,}. Show fewer figures.")
    write(path, text)


def described(notebook: NotebookNode, turning: bool = False) -> NotebookNode:
    """A copy whose figures have a text for readers who cannot see them. The site's scenes also keep their data."""
    copy: NotebookNode = nbformat.from_dict(notebook)
    for cell in copy.cells:
        for output in cell.get("outputs", []):
            if "image/png" in output.get("data", {}):
                image = (
                    f'<img alt="A figure from the cell above" src="data:image/png;base64,{output.data["image/png"]}">'
                )
                if turning and SCENE in output.data:
                    data = json.dumps(output.data[SCENE], separators=(",", ":")).replace("<", "\\u003c")
                    image = f'<div class="scene">{image}<script type="application/json">{data}</script></div>'
                output.data = {"text/html": image}
    return copy
