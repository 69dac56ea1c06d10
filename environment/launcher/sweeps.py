"""Runs a notebook for each combination of values, and gathers what it records into one table."""

import csv
import hashlib
import io
import itertools
import json
from argparse import Namespace
from pathlib import Path
from typing import Any

import nbformat

import notebooks
import parameters
import scheduling
import workspace
from job import Job, Outcome
from workspace import TARGET, LaunchError, say

VERSION = 1
"""Of the file that keeps one finished run: a JSON object with the version, the values set and those recorded."""


def _job(path: Path, values: dict[str, str], tier: str) -> Job:
    notebook = notebooks.read(path)
    for name, value in values.items():
        parameters.assign(notebook, name, value)
    return Job(nbformat.writes(notebook), str(path.parent), tier)


def _place(path: Path, job: Job) -> Path:
    """A run is done again if its code, its tier or the toolkit has changed."""
    code = [cell.source for cell in nbformat.reads(job.notebook, as_version=4).cells if cell.cell_type == "code"]
    key = hashlib.sha256(json.dumps([code, job.directory, job.tier, workspace.version()]).encode()).hexdigest()
    return TARGET / "sweeps" / path.stem / f"{key[:16]}.json"


def _kept(place: Path) -> dict[str, str] | None:
    try:
        stored: dict[str, Any] = json.loads(place.read_text(encoding="utf-8"))
        return dict(stored["recorded"]) if stored["version"] == VERSION else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def _recorded(outcome: Outcome) -> dict[str, str]:
    """What Sweep.record was given, and a paper's numbers by their ids."""
    rows = (row for text in outcome.files.values() for row in csv.DictReader(io.StringIO(text, newline="")))
    return {row["id"]: row["computed"] for row in rows if "id" in row and "computed" in row}


def _inert(text: str) -> str:
    """A spreadsheet would run text that starts like a formula."""
    return "'" + text if text.startswith(tuple("=+-@\t\r")) and not parameters.NUMBER.fullmatch(text) else text


def _table(combinations: list[dict[str, str]], records: list[dict[str, str]], errors: dict[int, str]) -> str:
    names = list(dict.fromkeys(name for record in records for name in record))
    rows = [[*combinations[0], *(f"{n} (recorded)" if n in combinations[0] else n for n in names), "failure"]]
    for index, (values, record) in enumerate(zip(combinations, records, strict=True)):
        rows.append([*values.values(), *(record.get(name, "") for name in names), errors.get(index, "")])
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_inert, row if errors else row[:-1]) for row in rows)
    return text.getvalue()


def run(arguments: Namespace) -> None:
    path, *others = notebooks.find([arguments.notebook])
    if others:
        raise LaunchError(f"'{arguments.notebook}' names several notebooks. Name one, such as {path.stem}.")
    values = parameters.parse(arguments.set)
    combinations = [dict(zip(values, each, strict=True)) for each in itertools.product(*values.values())]
    jobs = [_job(path, each, arguments.tier) for each in combinations]
    places = [_place(path, job) for job in jobs]
    kept = [None if arguments.fresh else _kept(place) for place in places]
    records, errors = [record or {} for record in kept], {}
    open_runs = [index for index, record in enumerate(kept) if record is None]
    say(f"{path.stem}: {len(jobs)} runs, of which {len(jobs) - len(open_runs)} are done already")
    for k, outcome in scheduling.outcomes([jobs[i] for i in open_runs], arguments.jobs, arguments.scheduler):
        index = open_runs[k]
        records[index] = _recorded(outcome)
        workspace.write(places[index].with_suffix(".ipynb"), outcome.notebook)
        if outcome.error:
            errors[index] = " ".join(outcome.error.split())
            places[index].unlink(missing_ok=True)
        else:
            stored = {"version": VERSION, "set": combinations[index], "recorded": records[index]}
            workspace.write(places[index], json.dumps(stored, indent=1))
        setting = " ".join(f"{name}={value}" for name, value in combinations[index].items())
        say(f"{setting}: {'FAILED' if outcome.error else 'done'}, see {places[index].with_suffix('.ipynb')}")
    table, output = _table(combinations, records, errors), arguments.output or TARGET / "sweeps" / f"{path.stem}.csv"
    print(table, end="", flush=True)
    workspace.write(output, table)
    say(f"The table is in {output}")
    if errors:
        raise LaunchError(f"{len(errors)} of the {len(jobs)} runs failed; the table's last column says why.")
    if not any(records):
        raise LaunchError('the notebook recorded nothing. Put Sweep.record("name", value) into a cell.')
