"""Everything that `eddy test` checks."""

import shutil
import signal
import subprocess
import sys
import tempfile

import workspace
from workspace import BUILD, MAVEN, PYTHON, ROOT, LaunchError, call, say


def run_fast() -> None:
    """The Java tests without the tag "slow". Every method's fingerprint is among them."""
    call("The fast tests", *MAVEN, "--quiet", "test", "-DexcludedGroups=slow")
    say("The fast tests passed.")


def run() -> None:
    workspace.install("requirements-test.txt")
    workspace.install("requirements-cluster.txt")
    call("ruff", PYTHON, "-m", "ruff", "check", "environment", "toolkit")
    call("The Python format check", PYTHON, "-m", "ruff", "format", "--check", "environment", "toolkit")
    call("mypy", PYTHON, "-m", "mypy", "--config-file", "environment/mypy.ini")
    # The launcher's tests run beside Maven's, so they must find all that they need built.
    workspace.documentation()
    # Maven would skip the linters on classes that an earlier build has left.
    for folder in ["classes", "test-classes", "generated-test-sources"]:
        shutil.rmtree(BUILD / folder, ignore_errors=True)
    pytest = [str(PYTHON), "-m", "pytest", "-q", "-rs", "-p", "no:cacheprovider", "environment"]
    with tempfile.TemporaryFile("w+") as log:
        with subprocess.Popen(pytest, cwd=ROOT, stdout=log, stderr=log) as launcher:
            try:
                what = "The Java checks and tests (mvn spotless:apply mends the format)"
                call(what, *MAVEN, "-Plint", "spotless:check", "test")
            except LaunchError:
                launcher.send_signal(signal.SIGINT)
                raise
            say("Waiting for the launcher's tests and the tutorials ...")
        log.seek(0)
        shutil.copyfileobj(log, sys.stderr)
    if launcher.returncode != 0:
        raise LaunchError("The launcher's tests or the tutorials failed; see the messages above.")
