import subprocess
import sys
from pathlib import Path

import pytest

ENVIRONMENT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ENVIRONMENT / "launcher"))


@pytest.fixture
def eddy(tmp_path):
    """Runs the launcher through a link, from a directory with a space in its name."""
    folder = tmp_path / "my work"
    folder.mkdir()
    (folder / "eddy").symlink_to(ENVIRONMENT / "eddy")

    def run(*arguments, **options):
        return subprocess.run([folder / "eddy", *arguments], cwd=folder, capture_output=True, text=True, **options)

    run.folder = folder
    return run
