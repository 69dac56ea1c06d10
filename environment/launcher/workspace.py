"""Where things are, and the steps that set them up. Each is redone only when its inputs have changed."""

import contextlib
import fcntl
import hashlib
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

ENVIRONMENT = Path(__file__).resolve().parent.parent
ROOT = ENVIRONMENT.parent
VENV = ROOT / ".venv"
PYTHON = VENV / "bin" / "python"
KERNELS = VENV / "share" / "jupyter" / "kernels"
KERNEL = KERNELS / "eddy"
TARGET = ROOT / "target"
BUILD = ROOT / "toolkit" / "target"
PACKAGED = not (ROOT / "pom.xml").is_file()
MAVEN = ["mvn", "--batch-mode", "--no-transfer-progress"]


class LaunchError(Exception):
    """Something that the user can mend; the message says how."""


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def call(what: str, *command: str | Path) -> None:
    """Run a command in the project's root, with its output on standard error."""
    if subprocess.run(command, cwd=ROOT, stdout=sys.stderr, check=False).returncode != 0:
        raise LaunchError(f"{what} failed; see the messages above.")


def write(path: Path, content: str | bytes) -> None:
    """Replace a file so that a crash leaves either the old content or the new."""
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(content.encode() if isinstance(content, str) else content)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise LaunchError(f"cannot write {path} ({error.strerror}). Choose a place where you may write.") from error


def java_tool(name: str) -> str:
    home = os.environ.get("JAVA_HOME")
    return str(Path(home, "bin", name)) if home else name


def require_tools() -> None:
    missing = []
    if not shutil.which(java_tool("javac")):
        missing.append("A JDK, 17 or later, is missing (on Debian: apt install default-jdk).")
    if not (PACKAGED or shutil.which("mvn")):
        missing.append("Maven is missing (on Debian: apt install maven).")
    if missing:
        raise LaunchError(" ".join(missing))


def _require_java_version() -> None:
    answer = subprocess.run([java_tool("javac"), "-version"], capture_output=True, text=True, check=False)
    version = re.search(r"javac (\d+)", answer.stdout + answer.stderr)
    if not version or int(version[1]) < 17:
        raise LaunchError("The JDK is older than 17. Install a newer one, or point JAVA_HOME to it.")


def _fingerprint(inputs: Iterable[Path]) -> str:
    digest = hashlib.sha256(bytes(ROOT))
    for path in inputs:
        for file in sorted(path.rglob("*")) if path.is_dir() else [path]:
            if file.is_file():
                digest.update(bytes(file) + file.read_bytes())
    return digest.hexdigest()


@contextlib.contextmanager
def _step(name: str, *inputs: Path) -> Iterator[bool]:
    """Tell whether a step is stale, while other launchers wait, and remember its inputs if it succeeds."""
    VENV.mkdir(exist_ok=True)
    stamp = VENV / f"{name}.stamp"
    with (VENV / "setup.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        current = _fingerprint(inputs)
        stale = not stamp.is_file() or stamp.read_text() != current
        if stale:
            stamp.unlink(missing_ok=True)
        yield stale
        if stale:
            stamp.write_text(current)


def install(requirements: str) -> None:
    """Install one of the pinned lists of Python packages into the project's virtual environment."""
    if not PYTHON.exists():
        for stamp in VENV.glob("*.stamp"):
            stamp.unlink()
    with _step(requirements, ENVIRONMENT / requirements) as stale:
        if stale:
            say(f"Installing the Python packages of {requirements} ...")
            if not (VENV / "bin" / "pip").exists() or not PYTHON.exists():
                what = "Making a virtual environment (on Debian it needs: apt install python3-venv)"
                call(what, sys.executable, "-m", "venv", VENV)
            pip = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-compile"]
            call("Installing Python packages", PYTHON, *pip, "-r", ENVIRONMENT / requirements)


def _replace(source: Path, target: Path) -> None:
    """Copy so that a running kernel keeps the file that it has open."""
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(target.name + ".part")
    shutil.copy(source, draft)
    draft.replace(target)


def build() -> None:
    """Build the toolkit, and register it as a kernel inside the virtual environment."""
    toolkit = ROOT / "toolkit"
    sources = [ROOT / "pom.xml", toolkit / "pom.xml", toolkit / "src" / "main", ROOT / "data"]
    sources = [BUILD / "eddy.jar"] if PACKAGED else sources
    with _step("toolkit", *sources, ENVIRONMENT / "kernel", ENVIRONMENT / "requirements.txt") as stale:
        if not stale and (KERNEL / "kernel.json").is_file():
            return
        _require_java_version()
        if not PACKAGED:
            say("Building the toolkit ...")
            shutil.rmtree(BUILD / "lib", ignore_errors=True)
            call("Building the toolkit", *MAVEN, "--quiet", "package", "-Dmaven.test.skip=true")
        shutil.rmtree(KERNEL / "lib", ignore_errors=True)
        for library in (BUILD / "lib").iterdir():
            _replace(library, KERNEL / "lib" / library.name)
        for file in [BUILD / "eddy.jar", KERNELS / "java" / "jjava.jar"]:
            _replace(file, KERNEL / file.name)
        for file in (ENVIRONMENT / "kernel").iterdir():
            _replace(file, KERNEL / file.name)
        archive_classes(KERNEL)


def archive_classes(kernel: Path) -> None:
    """Let a kernel's JVM start from an archive of its classes. If that cannot be made, it only starts later."""
    archive, draft = kernel / "classes.jsa", kernel / "classes.jsa.part"
    archive.unlink(missing_ok=True)
    # Without the JIT compiler: a method that is archived while it waits for the compiler is never compiled again.
    rehearsal = ["-Xint", f"-XX:ArchiveClassesAtExit={draft}", "eddy.notebook.internal.Rehearsal"]
    settings = {key: value for key, value in os.environ.items() if key != "EDDY_HEAP"}
    done = subprocess.run(["bash", kernel / "java", "", *rehearsal], env=settings, capture_output=True, check=False)
    if done.returncode == 0 and draft.is_file():
        draft.replace(archive)
    draft.unlink(missing_ok=True)


def version() -> str:
    """A text that changes whenever the toolkit does."""
    return _fingerprint([BUILD / "eddy.jar"] if PACKAGED else [ROOT / "toolkit" / "src" / "main"])


def documentation() -> Path:
    """The jar of the Javadoc, beside which is that of the sources."""
    jar = BUILD / "eddy-javadoc.jar"
    with _step("javadoc", ROOT / "toolkit" / "src" / "main") as stale:
        if not PACKAGED and (stale or not jar.is_file()):
            call("Building the Javadoc", *MAVEN, "--quiet", "verify", "-Dmaven.test.skip=true")
    return jar


def activate() -> None:
    """Make this process and its children use the project's kernel and data. Call it before importing Jupyter."""
    # Together these save seconds at each start: jsonschema would build a grammar for formats that no notebook has.
    sys.modules["rfc3987_syntax"] = None  # type: ignore[assignment]
    sys.dont_write_bytecode = False
    os.environ["EDDY_DATA"] = str(ROOT / "data")
    os.environ["JUPYTER_PATH"] = str(KERNELS.parent)
