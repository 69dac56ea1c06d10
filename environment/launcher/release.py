"""Makes the archive that runs without Maven, and compares the public API with that of a commit."""

import io
import shutil
import subprocess
import tarfile
from pathlib import Path

import notices
import workspace
from workspace import BUILD, MAVEN, ROOT, TARGET, LaunchError

LEFT_OUT = {"__pycache__", ".ipynb_checkpoints", "tests"}


def _portable(entry: tarfile.TarInfo) -> tarfile.TarInfo | None:
    entry.uid, entry.gid, entry.uname, entry.gname = 0, 0, "", ""
    return None if Path(entry.name).name in LEFT_OUT else entry


def package(output: Path) -> None:
    """The archive has the project's layout without its sources. The lack of pom.xml tells its launcher so."""
    parts = [ROOT / name for name in ["README.md", "environment", "notebooks", "data", "toolkit/docs"]]
    parts += [workspace.documentation(), BUILD / "eddy-sources.jar", BUILD / "eddy.jar", BUILD / "lib"]
    licences = notices.gather()
    content = io.BytesIO()
    with tarfile.open(fileobj=content, mode="w:gz") as archive:
        for part in parts:
            archive.add(part, f"eddy/{part.relative_to(ROOT)}", filter=_portable)
        archive.add(licences, "eddy/licences", filter=_portable)
    workspace.write(output, content.getvalue())
    print(f"{output} unpacks to a folder eddy, in which environment/eddy needs a JDK and Python, and no Maven.")


def built(commit: str) -> Path:
    """Builds a commit's toolkit, and returns the folder with its sources."""
    command = ["git", "archive", "--end-of-options", commit, "pom.xml", "toolkit"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, check=False) if shutil.which("git") else None
    if done is None or done.returncode != 0:
        raise LaunchError(f"git knows no commit '{commit}' of this project. Name one from: git log")
    old = TARGET / "api"
    shutil.rmtree(old, ignore_errors=True)
    old.mkdir(parents=True)
    subprocess.run(["tar", "-x"], input=done.stdout, cwd=old, check=True)
    workspace.call(f"Building {commit}", *MAVEN, "--quiet", "-f", old / "pom.xml", "package", "-Dmaven.test.skip=true")
    return old


def compare(commit: str) -> None:
    built(commit)
    report = BUILD / "japicmp" / "default-cli.diff"
    report.unlink(missing_ok=True)
    goals = ["-pl", "toolkit", "package", "-Dmaven.test.skip=true", "japicmp:cmp"]
    try:
        workspace.call(f"The comparison with {commit}", *MAVEN, "--quiet", *goals)
    finally:
        print(report.read_text(encoding="utf-8") if report.is_file() else "", flush=True)
    print(f"The public API keeps all that {commit} has.")
