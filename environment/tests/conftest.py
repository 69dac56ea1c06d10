import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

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


@pytest.fixture
def page():
    """A page of a real browser."""
    path = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    if path is None and not os.environ.get("CI"):
        pytest.skip("Chromium is not installed")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=quiet)
        page = browser.new_page(viewport={"width": 1250, "height": 4000})
        page.set_default_timeout(180_000)
        yield page
        browser.close()
