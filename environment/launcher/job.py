"""One run of a notebook, as plain data. As a program it reads a job from standard input and prints the outcome."""

import json
import os
import signal
import sys
import tempfile
import threading
import time
from dataclasses import asdict, dataclass, field
from pathlib import Path

import workspace
from workspace import LaunchError


@dataclass
class Job:
    notebook: str
    directory: str
    tier: str
    environment: dict[str, str] = field(default_factory=dict)


@dataclass
class Outcome:
    """The notebook with its outputs, the text of each file that it recorded, and why it failed, if it did."""

    notebook: str
    files: dict[str, str]
    error: str
    seconds: float = 0


def perform(job: Job) -> Outcome:
    import nbformat  # after workspace.activate()

    import execution

    notebook, error, start = nbformat.reads(job.notebook, as_version=4), "", time.monotonic()
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(job.environment, EDDY_TIER=job.tier, EDDY_RESULTS=folder)
        try:
            execution.execute(notebook, Path(job.directory))
        except LaunchError as failure:
            error = str(failure)
        files = {file.name: file.read_bytes().decode() for file in sorted(Path(folder).glob("[!.]*"))}
    return Outcome(nbformat.writes(notebook) + "\n", files, error, time.monotonic() - start)


def _end_with(parent: int) -> None:
    """A killed worker must leave no kernel behind."""
    while os.getppid() == parent:
        time.sleep(0.5)
    os.killpg(0, signal.SIGTERM)


if __name__ == "__main__":
    if os.getpgrp() != os.getpid():
        os.setsid()
    threading.Thread(target=_end_with, args=[os.getppid()], daemon=True).start()
    workspace.activate()
    # The kernel inherits standard output, which must hold the outcome alone.
    answer = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    try:
        json.dump(asdict(perform(Job(**json.load(sys.stdin)))), answer)
    except KeyboardInterrupt:
        sys.exit(130)
    answer.close()
