"""The launcher's commands."""

import os
from argparse import Namespace
from pathlib import Path

import nbformat
from jupyter_client.kernelspec import KernelSpecManager

import baseline
import benchmarks
import checks
import execution
import notebooks
import release
import scheduling
import sweeps
import workspace
from job import Job
from workspace import PYTHON, ROOT, LaunchError, say


def lab(arguments: Namespace) -> None:
    options = ["--ip=127.0.0.1", f"--ServerApp.root_dir={ROOT}", "--LabApp.default_url=/lab/tree/notebooks/index.ipynb"]
    options += ["--MultiKernelManager.default_kernel_name=eddy", "--KernelSpecManager.allowed_kernelspecs=eddy"]
    options += ["--LabApp.extension_manager=readonly"]
    # By default the server drops what a cell prints beyond 1 MB or 1000 messages a second.
    options += [f"--ZMQChannelsWebsocketConnection.iopub_{kind}_rate_limit=0" for kind in ["data", "msg"]]
    settings = workspace.KERNELS.parent / "lab" / "settings"
    settings.mkdir(parents=True, exist_ok=True)
    (settings / "overrides.json").write_text('{"@jupyterlab/apputils-extension:notification": {"fetchNews": "false"}}')
    if arguments.port:
        options.append(f"--port={arguments.port}")
    if arguments.no_browser:
        options.append("--no-browser")
    if os.geteuid() == 0:
        options.append("--allow-root")
    os.execv(PYTHON, [str(PYTHON), "-m", "jupyterlab", *options])


def run(arguments: Namespace) -> None:
    if (arguments.compare or arguments.renew_baseline) and arguments.tier != "quick":
        raise LaunchError("the baseline holds the numbers of the quick tier. Leave out --tier.")
    paths, failures = notebooks.find(arguments.notebooks), []
    jobs = [Job(nbformat.writes(notebooks.read(path)), str(path.parent), arguments.tier) for path in paths]
    say(f"{', '.join(path.stem for path in paths)} ({arguments.tier})")
    for index, outcome in scheduling.outcomes(jobs, arguments.jobs, arguments.scheduler):
        try:
            notebooks.keep(paths[index], outcome, arguments.tier, arguments.record)
            if arguments.compare:
                baseline.compare(paths[index], outcome.files)
            if arguments.renew_baseline:
                baseline.renew(paths[index], outcome.files)
            print(f"{paths[index].stem}: passed in {outcome.seconds:.0f} s", flush=True)
        except LaunchError as error:
            print(f"{paths[index].stem}: FAILED\n{error}", flush=True)
            failures.append(paths[index].stem)
    if failures:
        raise LaunchError(f"these notebooks failed: {', '.join(failures)}")


def sweep(arguments: Namespace) -> None:
    sweeps.run(arguments)


def report(arguments: Namespace) -> None:
    import report as site  # slow to load

    site.build(arguments.output.resolve())


def package(arguments: Namespace) -> None:
    release.package(arguments.output)


def api(arguments: Namespace) -> None:
    release.compare(arguments.commit)


def script(arguments: Namespace) -> None:
    try:
        source = arguments.file.read_text(encoding="utf-8-sig")
    except (OSError, UnicodeDecodeError) as error:
        raise LaunchError(f"cannot read {arguments.file} as UTF-8 text: {error}") from error
    execution.run_script(source)


def install(_: Namespace) -> None:
    place = KernelSpecManager().install_kernel_spec(str(workspace.KERNEL), "eddy", user=True)
    workspace.archive_classes(Path(place))
    print(f'The kernel "Java (Eddy)" is in {place}. Run this again to update it.')


def bench(arguments: Namespace) -> None:
    if arguments.install_peers:
        workspace.install("requirements-bench.txt")
    benchmarks.run(arguments.cases, max(1, arguments.repeat))


def test(arguments: Namespace) -> None:
    if arguments.fast:
        checks.run_fast()
    else:
        checks.run()
