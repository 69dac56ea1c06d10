"""The launcher's commands."""

import os
import shutil
import time
from argparse import Namespace

from jupyter_client.kernelspec import KernelSpecManager

import benchmarks
import execution
import notebooks
import workspace
from workspace import PYTHON, ROOT, LaunchError, say


def lab(arguments: Namespace) -> None:
    options = ["--ip=127.0.0.1", f"--ServerApp.root_dir={ROOT}", "--LabApp.default_url=/lab/tree/notebooks/index.ipynb"]
    options += ["--MultiKernelManager.default_kernel_name=eddy", "--KernelSpecManager.allowed_kernelspecs=eddy"]
    options += ["--LabApp.extension_manager=readonly"]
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
    failures = []
    for path in notebooks.find(arguments.notebooks):
        say(f"{path.stem} ({arguments.tier})")
        start = time.monotonic()
        try:
            notebooks.run(path, arguments.tier, arguments.record)
            print(f"{path.stem}: passed in {time.monotonic() - start:.0f} s", flush=True)
        except LaunchError as error:
            print(f"{path.stem}: FAILED\n{error}", flush=True)
            failures.append(path.stem)
    if failures:
        raise LaunchError(f"these notebooks failed: {', '.join(failures)}")


def script(arguments: Namespace) -> None:
    try:
        source = arguments.file.read_text(encoding="utf-8-sig")
    except (OSError, UnicodeDecodeError) as error:
        raise LaunchError(f"cannot read {arguments.file} as UTF-8 text: {error}") from error
    execution.run_script(source)


def install(_: Namespace) -> None:
    place = KernelSpecManager().install_kernel_spec(str(workspace.KERNEL), "eddy", user=True)
    print(f'The kernel "Java (Eddy)" is in {place}. Run this again to update it.')


def bench(arguments: Namespace) -> None:
    if arguments.install_peers:
        workspace.install("requirements-bench.txt")
    benchmarks.run(arguments.cases, max(1, arguments.repeat))


def test(_: Namespace) -> None:
    workspace.install("requirements-test.txt")
    workspace.call("ruff", PYTHON, "-m", "ruff", "check", "environment", "toolkit")
    workspace.call("The Python format check", PYTHON, "-m", "ruff", "format", "--check", "environment", "toolkit")
    workspace.call("mypy", PYTHON, "-m", "mypy", "--config-file", "environment/mypy.ini")
    maven = [*workspace.MAVEN, "-Plint"]
    # Maven would skip the linters on classes that an earlier build has left.
    for folder in ["classes", "test-classes", "generated-test-sources"]:
        shutil.rmtree(ROOT / "toolkit" / "target" / folder, ignore_errors=True)
    workspace.call("The Java checks and tests (mvn spotless:apply mends the format)", *maven, "spotless:check", "test")
    workspace.call("The launcher's tests", PYTHON, "-m", "pytest", "-q", "-rs", "-p", "no:cacheprovider", "environment")
    run(Namespace(notebooks=["tutorials"], tier="quick", record=False))
