"""The launcher's commands."""

import os
from argparse import Namespace
from pathlib import Path

from jupyter_client.kernelspec import KernelSpecManager

import benchmarks
import checks
import execution
import release
import runs
import sweeps
import workspace
from workspace import PYTHON, ROOT, LaunchError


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
    runs.run(arguments)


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
