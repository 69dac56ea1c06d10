"""Holds the quick tier's numbers to those in data/baseline, so that no change moves a result unnoticed."""

import math
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

import notebooks
from notebooks import Row
from workspace import ROOT, LaunchError

FOLDER = ROOT / "data" / "baseline"


@dataclass(frozen=True)
class Tolerance:
    """How far a number may move. The default is what rounding explains in a number that comes from values near 1."""

    relative: float = 1e-6
    absolute: float = 1e-12

    def allows(self, stored: str, computed: str) -> bool:
        if stored == computed or not (stored and computed):  # an empty number was not run
            return stored == computed
        old, new = float(stored), float(computed)
        return math.isfinite(old) and abs(new - old) <= self.relative * abs(old) + self.absolute


def _key(row: Row) -> str:
    return f"{row['study']}/{row['id']}"


def _tolerance(rules: list[Row], key: str) -> Tolerance:
    """That of the first rule whose pattern fits the number's study and id."""
    for rule in rules:
        if fnmatchcase(key, rule["numbers"]):
            default = Tolerance()
            return Tolerance(float(rule["relative"] or default.relative), float(rule["absolute"] or default.absolute))
    return Tolerance()


def moved(file: str, results: str, whole: bool, folder: Path = FOLDER) -> list[str]:
    """A line for each number of a result file that differs from its baseline, or is in only one of the two.

    A paper may have several notebooks. Unless the results are of the whole paper, its other studies are left out.
    """
    computed = {_key(row): row for row in notebooks.parsed(results)}
    studies = {row["study"] for row in computed.values()}
    stored = {_key(row): row for row in notebooks.rows(folder / file) if whole or row["study"] in studies}
    rules = [rule for rule in notebooks.rows(folder / "tolerances.csv") if rule["paper"] == Path(file).stem]
    lines = []
    for key, row in (stored | computed).items():
        if key not in stored or key not in computed:
            lines.append(f"{key}: {'is not in the baseline' if key in computed else 'was not computed'}")
        elif not _tolerance(rules, key).allows(old := stored[key]["computed"], new := row["computed"]):
            lines.append(f"{key} ({row['quantity']}): {new or 'not run'}, was {old or 'not run'}")
    return lines


def _papers(notebook: Path, files: dict[str, str]) -> dict[str, str]:
    """Only the papers' own notebooks have a baseline."""
    own = notebook.parent == notebooks.PAPERS
    return {name: text for name, text in files.items() if own and name.endswith(".csv")}


def compare(notebook: Path, files: dict[str, str], whole: bool = True) -> None:
    for file, results in _papers(notebook, files).items():
        if lines := moved(file, results, whole and Path(file).stem == notebook.stem):
            raise LaunchError(
                f"{len(lines)} numbers differ from data/baseline/{file}:\n  " + "\n  ".join(lines) + "\n"
                f"If that is meant, run: eddy run {notebook.stem} --renew-baseline, and say why in the commit."
            )


def renew(notebook: Path, files: dict[str, str], whole: bool = True) -> None:
    for file, results in _papers(notebook, files).items():
        if whole and Path(file).stem == notebook.stem:
            (FOLDER / file).unlink(missing_ok=True)
        notebooks.merge_results(results, FOLDER / file)
