import re
import subprocess
from urllib.parse import unquote

from playwright.sync_api import expect

import report
from workspace import TARGET


def test_the_site_is_whole_and_shows_formulas_offline(eddy, page, turn):
    (eddy.folder / "mine.txt").touch()
    assert "holds other files" in eddy("report", "--output", ".").stderr
    assert eddy("report", "--output", "site").returncode == 0
    site = eddy.folder / "site"
    for file in [site / "README.html", *site.glob("notebooks/**/*.html"), *site.glob("toolkit/docs/*.html")]:
        for link in re.findall(r'(?:href|src)="(?!https?:|data:)([^"#?]+)', file.read_text("utf-8")):
            assert (file.parent / unquote(link)).exists(), f"{file.name} links to {link}"
        for link, section in re.findall(r'href="([^":#]*)#([^"]+)', file.read_text("utf-8")):
            assert f'id="{section}"' in (file.parent / (link or file.name)).read_text("utf-8"), (file.name, section)
    outside = []
    page.route(re.compile("^http"), lambda route: (outside.append(route.request.url), route.abort()))
    page.goto((site / "index.html").as_uri())
    page.locator('a[href$="koester-nonconforming.html"]').first.click()
    expect(page.locator(".MathJax_Display .mi").first).to_be_visible(timeout=120_000)
    expect(page.locator(".MathJax_Error, .noError")).to_have_count(0)
    page.screenshot(path=TARGET / "report.png")
    page.get_by_role("link", name="Javadoc").click()
    expect(page.get_by_role("link", name="eddy.flow", exact=True)).to_be_visible()
    page.goto((site / "notebooks" / "gallery.html").as_uri())
    turn(TARGET / "report-scene.png")
    page.set_viewport_size({"width": 360, "height": 700})
    for name in ["README", "notebooks/index", "notebooks/papers/koester-nonconforming", "toolkit/docs/running"]:
        page.goto((site / f"{name}.html").as_uri())
        page.evaluate("new Promise(done => MathJax.Hub.Queue(done))")
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, name
    assert outside == []


def test_the_site_leaves_out_what_the_lab_leaves_behind(tmp_path):
    kept = ["README.md", "toolkit/docs/tour.md", "notebooks/index.ipynb"]
    scratch = ["toolkit/docs/.ipynb_checkpoints/tour-checkpoint.md", "notebooks/Untitled1.ipynb"]
    for name in [*kept, *scratch, "notebooks/index-Copy1.ipynb"]:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    assert report.sources(tmp_path) == [tmp_path / name for name in kept]
    subprocess.run("git init -q && git add .", shell=True, cwd=tmp_path, check=True)
    (tmp_path / "notebooks" / "trying.ipynb").touch()
    assert report.sources(tmp_path) == [tmp_path / name for name in kept]
