"""Finds and runs notebooks, and keeps what they produce."""

import csv
import io
import os
import tempfile
from pathlib import Path

import nbformat
from nbconvert import HTMLExporter
from nbformat import NotebookNode

import execution
from workspace import ROOT, TARGET, LaunchError

NOTEBOOKS = ROOT / "notebooks"
LARGEST = 1_500_000
COLUMNS = ["study", "id", "quantity", "computed", "low", "high"]
TIERS = ["quick", "full", "heavy"]

Row = dict[str, str]


def find(names: list[str]) -> list[Path]:
    """A name is a path, a notebook's or a folder's name, or what several notebooks' names start with."""
    known = sorted(path for path in NOTEBOOKS.rglob("*.ipynb") if ".ipynb_checkpoints" not in path.parts)
    found = []
    for name in names:
        stem = name.removesuffix(".ipynb")
        matches = [Path(name).resolve()] if Path(name).is_file() else [p for p in known if p.stem == stem]
        matches = matches or [p for p in known if Path(name).name == p.parent.name or p.stem.startswith(stem + "-")]
        if not matches:
            raise LaunchError(f"there is no notebook '{name}'. There are: {', '.join(p.stem for p in known)}")
        found += matches
    return list(dict.fromkeys(found)) if names else known


def _write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.part")
    draft.write_text(text, encoding="utf-8")
    draft.replace(path)


def _rows(path: Path) -> list[Row]:
    lines = path.read_text(encoding="utf-8").splitlines() if path.is_file() else []
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


def merge_results(new: Path, into: Path, kept_ids: frozenset[str] = frozenset()) -> None:
    """Replace the rows of the studies that were run, but for the kept ones that this run has not computed."""
    rows = _rows(new)
    studies, ids = {row["study"] for row in rows}, {row["id"] for row in rows}
    old = [row for row in _rows(into) if row["study"] not in studies or row["id"] in kept_ids - ids]
    text = io.StringIO()
    writer = csv.DictWriter(text, COLUMNS, lineterminator="\n")
    writer.writeheader()
    writer.writerows(sorted(old + rows, key=lambda row: row["study"]))
    _write(into, text.getvalue())


def _costlier(paper: str, tier: str) -> frozenset[str]:
    published = _rows(ROOT / "data" / "published" / paper)
    return frozenset(row["id"] for row in published if TIERS.index(row["tier"]) > TIERS.index(tier))


def _read(path: Path) -> NotebookNode:
    try:
        notebook: NotebookNode = nbformat.read(path, as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise LaunchError(f"{path} is not a notebook. For a file of Java use: eddy script FILE") from error
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    return notebook


def run(path: Path, tier: str, record: bool) -> None:
    notebook = _read(path)
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(EDDY_TIER=tier, EDDY_RESULTS=folder)
        try:
            execution.execute(notebook, path.parent)
        finally:
            results = sorted(Path(folder).glob("*.csv"))
            for result in results:
                merge_results(result, TARGET / "results" / result.name)
            text = nbformat.writes(notebook) + "\n"
            _write(TARGET / "notebooks" / path.name, text)
            page, _ = HTMLExporter().from_notebook_node(_described(notebook), {"metadata": {"name": path.stem}})
            _write(TARGET / "notebooks" / f"{path.stem}.html", page)
        if path.parent == NOTEBOOKS / "papers" and not results:
            raise LaunchError("it wrote no results. A paper's notebook ends with paper.finish().")
        if not record:
            return
        for result in results:
            merge_results(result, ROOT / "data" / "results" / result.name, _costlier(result.name, tier))
    if len(text.encode()) > LARGEST:
        raise LaunchError(
            f"with its outputs it has {len(text.encode()):,} bytes, over {LARGEST:,}. Show fewer figures."
        )
    _write(path, text)


def _described(notebook: NotebookNode) -> NotebookNode:
    """A copy whose figures have a text for readers who cannot see them."""
    copy: NotebookNode = nbformat.from_dict(notebook)
    for cell in copy.cells:
        for output in cell.get("outputs", []):
            if "image/png" in output.get("data", {}):
                image = (
                    f'<img alt="A figure from the cell above" src="data:image/png;base64,{output.data["image/png"]}">'
                )
                output.data = {"text/html": image}
    return copy
