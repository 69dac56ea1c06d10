import contextlib
import csv
import io
import os
import shutil
import signal
import subprocess
import time
from pathlib import Path

import nbformat
import pytest

import parameters
from workspace import TARGET, VENV, LaunchError

CELLS = [
    'int n = 2; // int n = 9;\ndouble k = 1, unused = 0;\nString label = "plain";',
    """var starts = java.nio.file.Path.of("started-" + n + "-" + ProcessHandle.current().pid());
java.nio.file.Files.createFile(starts);
while (n == 8 && java.nio.file.Files.exists(java.nio.file.Path.of("hold"))) Thread.sleep(50);
Sweep.record("label again", label);
Sweep.record("error", Space.lagrange(Domain.unitSquare().triangles(n), 1).interpolate(formula("x^2").times(k))
    .errors(formula("x^2").times(k)).get("L2"));""",
]


def notebook(cells=CELLS):
    return nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source) for source in cells])


@pytest.fixture
def study(eddy):
    nbformat.write(notebook(), eddy.folder / "sweep-test.ipynb")
    yield eddy
    shutil.rmtree(TARGET / "sweeps" / "sweep-test", ignore_errors=True)


def wait_for(condition):
    deadline = time.monotonic() + 300
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.1)
    return found


def is_running(marker):
    with contextlib.suppress(ProcessLookupError):
        os.kill(int(marker.name.rsplit("-", 1)[1]), 0)
        state = subprocess.run(["ps", "-o", "stat=", "-p", marker.name.rsplit("-", 1)[1]], capture_output=True)
        return b"Z" not in state.stdout
    return False


def launch(study, *arguments):
    command = [study.folder / "eddy", "sweep", "sweep-test.ipynb", "--output", "table.csv", *arguments]
    return subprocess.Popen(command, cwd=study.folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


@pytest.mark.parametrize(
    ("source", "value", "expected"),
    [
        ("double a = 1;", "1e3", "double a = 1000.0;"),
        (
            "// double a = 1;\nfinal int b = 2, a = 3; // a = 4;",
            "010",
            "// double a = 1;\nfinal int b = 2, a = 10; // a = 4;",
        ),
        ("int aa = 1; var a = 1.0/3;\n", "2", None),
        ("int aa = 1; long a = 7;", "1e10", "int aa = 1; long a = 10000000000L;"),
        ('var a = "x; y";', '"); exit(\\u0022π', 'var a = "\\"); exit(\\\\u0022\\u03c0";'),
        ("int a = 1;", "0.5", None),
        ("double a = 1;", "1; System.exit(0)", None),
        ("void f() {\n    double a = 1;\n}", "2", None),
    ],
)
def test_a_value_becomes_a_literal_or_is_refused(source, value, expected):
    changed = notebook([source])
    if expected is None:
        with pytest.raises(LaunchError, match=r"\ba\b"):
            parameters.assign(changed, "a", value)
    else:
        parameters.assign(changed, "a", value)
        assert changed.cells[0].source == expected


def test_text_stays_text_and_a_failure_is_a_row(study):
    done = study("sweep", "sweep-test.ipynb", "--set", "n=0,2", 'label==1+"a\\,b"', "--jobs", "2", "--output", "t.csv")
    failed, passed = csv.DictReader(io.StringIO(done.stdout))
    assert done.returncode == 1 and "at least 1" in failed["failure"]
    assert passed["label"] == passed["label again"] == '\'=1+"a,b"' and passed["failure"] == ""


def test_a_sweep_resumes_and_a_cluster_that_loses_a_worker_gives_the_same_table(study):
    settings = ["--set", "n=2,4,8", "--set", "k=3"]
    hold = study.folder / "hold"
    hold.touch()
    first = launch(study, *settings, "--jobs", "2")
    held = wait_for(lambda: list(study.folder.glob("started-8-*")))[0]
    wait_for(lambda: len(list((TARGET / "sweeps" / "sweep-test").glob("*.json"))) == 2)
    first.kill()
    first.communicate()
    wait_for(lambda: not is_running(held))
    hold.unlink()
    local, messages = launch(study, *settings).communicate()
    assert "2 are done already" in messages and len(list(study.folder.glob("started-*"))) == 4
    errors = [float(row["error"]) for row in csv.DictReader(io.StringIO(local))]
    assert errors == pytest.approx([3 / 30**0.5 / n**2 for n in (2, 4, 8)])

    for marker in study.folder.glob("started-*"):
        marker.unlink()
    hold.touch()
    file = study.folder / "scheduler.json"
    common = ["--scheduler-file", file, "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    dask = [[VENV / "bin" / "dask", "scheduler", "--port", "0", *common]]
    dask += [[VENV / "bin" / "dask", "worker", "--nthreads", "1", "--no-nanny", *common]] * 2
    nodes = [subprocess.Popen(command, cwd=study.folder, stderr=subprocess.DEVNULL) for command in dask]
    try:
        address = wait_for(lambda: file.is_file() and file.read_text().partition('"address": "')[2].split('"')[0])
        sweep = launch(study, *settings, "--fresh", "--scheduler", address)
        held = wait_for(lambda: list(study.folder.glob("started-8-*")))[0]
        owner = int(held.name.rsplit("-", 1)[1])
        while owner not in [node.pid for node in nodes]:
            owner = int(subprocess.check_output(["ps", "-o", "ppid=", "-p", str(owner)]))
        os.kill(owner, signal.SIGKILL)
        wait_for(lambda: not is_running(held))
        hold.unlink()
        assert sweep.communicate(timeout=300)[0] == local == Path(study.folder, "table.csv").read_text()
        assert len(list(study.folder.glob("started-8-*"))) == 2
    finally:
        for node in nodes:
            node.kill()
            node.wait()
