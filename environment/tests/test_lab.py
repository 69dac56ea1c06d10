"""Opens JupyterLab in a real browser, runs the first tutorial, and leaves a picture of it in target/lab.png."""

import os
import re
import socket
import subprocess
import time
import urllib.error
import urllib.request

import nbformat
import pytest
from playwright.sync_api import expect

from workspace import ENVIRONMENT, ROOT, TARGET


@pytest.fixture
def lab(tmp_path):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    private = {name: str(tmp_path / name) for name in ["JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR", "JUPYTER_DATA_DIR"]}
    command = [ENVIRONMENT / "eddy", "lab", "--no-browser", "--port", str(port)]
    server = subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env={**os.environ, **private})
    try:
        found = (re.search(r"(http://127\.0\.0\.1:\d+)/lab\S*token=(\w+)", line) for line in server.stderr)
        address = next(filter(None, found)).groups()
        while server.poll() is None:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.2)
        yield address
    finally:
        server.terminate()
        server.communicate(timeout=60)


def test_the_tutorial_runs_in_the_browser(page, lab, turn):
    address, token = lab
    with pytest.raises(urllib.error.HTTPError, match="403"):
        urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"{address}/api/contents")
    copy = TARGET / "lab-test.ipynb"
    TARGET.mkdir(exist_ok=True)
    notebook = nbformat.read(ROOT / "notebooks" / "tutorials" / "01-poisson.ipynb", 4)
    scene = 'Space.lagrange(Domain.unitCube().hexahedra(3), 2).interpolate(formula("x*x + y*z")).view()'
    notebook.cells.insert(1, nbformat.v4.new_code_cell(scene + '.slice("z", 0).isosurface(0.5)'))
    nbformat.write(notebook, copy)
    outside = []
    page.route(
        re.compile(r"^http(?!://127\.0\.0\.1)"), lambda route: (outside.append(route.request.url), route.abort())
    )
    expect.set_options(timeout=180_000)
    page.goto(f"{address}/?token={token}")
    expect(page).to_have_title(re.compile("index"))
    page.goto(f"{address}/lab/workspaces/test/tree/target/{copy.name}")
    expect(page.get_by_text("Java (Eddy) | ")).to_be_visible()
    for menu, item in [("Edit", "Clear Outputs of All Cells"), ("Run", "Run All Cells")]:
        page.get_by_role("menuitem", name=menu, exact=True).click()
        page.locator(".lm-Menu").get_by_text(item, exact=True).click()
        if menu == "Edit":
            expect(page.locator(".jp-OutputArea-output")).to_have_count(0)
    expect(page.locator(".jp-OutputArea-output:not(.jp-RenderedPlotly) img")).to_have_count(3)
    expect(page.locator(".jp-OutputArea-output table")).to_contain_text("3.00")
    expect(page.locator(".jp-OutputArea-output mjx-container")).to_have_count(1)
    expect(page.locator('[data-mime-type="application/vnd.jupyter.stderr"]')).to_have_count(0)
    page.locator(".jp-RenderedPlotly").hover()
    turn(TARGET / "lab-scene.png")
    assert outside == []
    page.screenshot(path=TARGET / "lab.png")
    copy.unlink()
