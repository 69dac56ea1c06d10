"""The command `eddy run`: chooses what to run of each notebook, and deals with the outcomes."""

import re
from argparse import Namespace
from pathlib import Path

import nbformat
from nbformat import NotebookNode

import baseline
import notebooks
import scheduling
import studies
from job import Job, Outcome
from workspace import ROOT, TARGET, LaunchError, say, write


def _published(notebook: NotebookNode) -> str | None:
    """The file in data/published that a notebook opens, unless it has its numbers in a cell."""
    code = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
    found = re.search(r'Paper\.open\(\s*"([-\w.]+)"', code)
    return f"{found[1]}.csv" if found and (ROOT / "data" / "published" / f"{found[1]}.csv").is_file() else None


def _to_rehearse(notebook: NotebookNode) -> set[str]:
    """A study that is the same at every tier needs no rehearsal, as the quick tier runs all of it."""
    file = _published(notebook)
    if file is None:
        return set(studies.names(notebook))
    return studies.branching(notebook) | {row["study"] for row in notebooks.costlier(file, "quick")}


def _job(path: Path, arguments: Namespace) -> Job | None:
    """None if the notebook has none of the studies that are wanted."""
    notebook, environment = notebooks.read(path), {}
    if arguments.study or arguments.rehearse:
        recorded = studies.tiers(notebook) if arguments.record and _published(notebook) else {}
        notebook = studies.only(notebook, set(arguments.study) or _to_rehearse(notebook))
        chosen = studies.names(notebook)
        if not chosen:
            return None
        kept = [f"{name}={tier}" for name, tier in recorded.items() if name not in chosen]
        environment = {"EDDY_REHEARSAL": "1"} if arguments.rehearse else {"EDDY_KEPT_STUDIES": ";".join(kept)}
    return Job(nbformat.writes(notebook), str(path.parent), arguments.tier, environment)


def _conclude(path: Path, outcome: Outcome, arguments: Namespace) -> None:
    if arguments.rehearse:
        write(TARGET / "rehearsals" / path.name, outcome.notebook)
        if outcome.error:
            raise LaunchError(outcome.error)
        return
    notebooks.keep(path, outcome, arguments.tier, arguments.record)
    if arguments.compare:
        baseline.compare(path, outcome.files, whole=not arguments.study)
    if arguments.renew_baseline:
        baseline.renew(path, outcome.files, whole=not arguments.study)


def run(arguments: Namespace) -> None:
    if (arguments.compare or arguments.renew_baseline) and arguments.tier != "quick":
        raise LaunchError("the baseline holds the numbers of the quick tier. Leave out --tier.")
    if arguments.rehearse and arguments.record:
        raise LaunchError("a rehearsal's numbers mean nothing, so they cannot be recorded. Leave out --record.")
    found = notebooks.find(arguments.notebooks)
    if arguments.study:
        studies.require([notebooks.read(path) for path in found], arguments.study)
    jobs = {path: job for path in found if (job := _job(path, arguments))}
    paths, failures = list(jobs), []
    if not jobs:
        say("There is nothing to rehearse: no study depends on the tier.")
        return
    say(f"{', '.join(path.stem for path in paths)} ({arguments.tier}{', a rehearsal' if arguments.rehearse else ''})")
    for index, outcome in scheduling.outcomes(list(jobs.values()), arguments.jobs, arguments.scheduler):
        try:
            _conclude(paths[index], outcome, arguments)
            print(f"{paths[index].stem}: passed in {outcome.seconds:.0f} s", flush=True)
        except LaunchError as error:
            print(f"{paths[index].stem}: FAILED\n{error}", flush=True)
            failures.append(paths[index].stem)
    if failures:
        raise LaunchError(f"these notebooks failed: {', '.join(failures)}")
