"""Runs jobs in this computer's processes, or on a Dask cluster whose workers see the same files."""

import json
import math
import os
import queue
import subprocess
import threading
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

import job
import workspace
from job import Job, Outcome
from workspace import PYTHON, LaunchError

COMMAND = [str(PYTHON), "-B", str(Path(job.__file__).resolve())]

Finished = subprocess.CompletedProcess[str]


def cores(quota: Path = Path("/sys/fs/cgroup/cpu.max")) -> int:
    """The cores that this process may use: taskset, a batch system or a container may allow fewer than there are."""
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    try:
        allowed, period = map(int, quota.read_text().split())
    except (OSError, ValueError):
        return count
    return min(count, math.ceil(allowed / period))


def _options(work: Job) -> dict[str, Any]:
    """A job is one call of subprocess.run, so a worker needs nothing but Dask."""
    return {"input": json.dumps(asdict(work)), "capture_output": True, "text": True}


def _outcome(work: Job, done: Finished) -> Outcome:
    if done.returncode == 0:
        return Outcome(**json.loads(done.stdout))
    return Outcome(work.notebook, {}, f"its process ended with status {done.returncode}. {done.stderr[-2000:]}".strip())


def _local(jobs: list[Job], count: int) -> Iterator[tuple[int, Outcome]]:
    os.environ["EDDY_KERNELS"] = str(count)
    os.environ.setdefault("EDDY_THREADS", str(max(1, cores() // count)))
    waiting = iter(list(enumerate(jobs)))
    finished: queue.Queue[tuple[int, Finished]] = queue.Queue()

    def work() -> None:
        for index, each in waiting:
            try:
                finished.put((index, subprocess.run(COMMAND, **_options(each), check=False)))
            except OSError as error:
                finished.put((index, subprocess.CompletedProcess(COMMAND, 1, "", str(error))))

    # Not an executor: at an interruption it would wait for the jobs, which end of themselves once this process has.
    for _ in range(count):
        threading.Thread(target=work, daemon=True).start()
    for _ in jobs:
        index, done = finished.get()
        yield index, _outcome(jobs[index], done)


def _cluster(jobs: list[Job], address: str) -> Iterator[tuple[int, Outcome]]:
    workspace.install("requirements-cluster.txt")
    from distributed import Client, as_completed

    try:
        client = Client(address, timeout=10)
    except (OSError, ValueError) as error:
        raise LaunchError(f"no Dask scheduler answers at {address}. The manual's page Running starts one.") from error
    with client:
        if not client.nthreads():
            workspace.say(f"Waiting for a worker; start one with: dask worker {address} --nthreads 1")
        futures = {
            client.submit(subprocess.run, COMMAND, **_options(each), pure=False): i for i, each in enumerate(jobs)
        }
        for future in as_completed(futures):
            index = futures.pop(future)
            try:
                outcome = _outcome(jobs[index], future.result())
            except FileNotFoundError:
                outcome = Outcome(jobs[index].notebook, {}, f"a worker cannot see {PYTHON}. Share this folder with it.")
            except Exception as error:  # Dask has no common class for a lost scheduler or a job that kills workers.
                outcome = Outcome(jobs[index].notebook, {}, f"the cluster could not run it ({error!r})")
            yield index, outcome


def outcomes(jobs: list[Job], count: int | None, scheduler: str | None) -> Iterator[tuple[int, Outcome]]:
    """Each job's place in the list with its outcome, as they finish. By default one job runs for every two cores."""
    if count is not None and count < 1:
        raise LaunchError(f"--jobs must be at least 1, not {count}.")
    count = min(len(jobs), count or max(1, cores() // 2))
    if scheduler and jobs:
        yield from _cluster(jobs, scheduler)
    elif count > 1:
        yield from _local(jobs, count)
    else:
        yield from ((index, job.perform(each)) for index, each in enumerate(jobs))
