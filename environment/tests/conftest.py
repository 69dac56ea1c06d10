import math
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
    webgl = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=quiet + webgl)
        page = browser.new_page(viewport={"width": 1250, "height": 4000})
        page.set_default_timeout(180_000)
        yield page
        browser.close()


@pytest.fixture
def turn(page):
    """Drags and scrolls a page's 3D scene, sees that its camera follows, and saves a picture of it."""

    def check(picture):
        scene = page.locator(".js-plotly-plot").first
        scene.locator(".gl-container canvas").first.wait_for()
        scene.scroll_into_view_if_needed()
        box = scene.bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        page.mouse.move(x, y)
        scene.screenshot(path=picture)
        eye = "plot => Object.values(plot._fullLayout.scene._scene.getCamera().eye)"
        start = scene.evaluate(eye)
        page.mouse.down()
        page.mouse.move(x + 150, y + 20, steps=5)
        page.mouse.up()
        page.wait_for_timeout(500)
        turned = scene.evaluate(eye)
        assert math.dist(start, turned) > 0.2
        for _ in range(3):
            page.mouse.wheel(0, -200)
            page.wait_for_timeout(300)
        assert math.hypot(*scene.evaluate(eye)) < 0.95 * math.hypot(*turned)

    return check
