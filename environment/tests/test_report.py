import re
from urllib.parse import unquote

from playwright.sync_api import expect

from workspace import TARGET


def test_the_site_is_whole_and_shows_formulas_offline(eddy, page):
    (eddy.folder / "mine.txt").touch()
    assert "holds other files" in eddy("report", "--output", ".").stderr
    assert eddy("report", "--output", "site").returncode == 0
    site = eddy.folder / "site"
    for file in [site / "README.html", *site.glob("notebooks/**/*.html"), *site.glob("toolkit/docs/*.html")]:
        for link in re.findall(r'(?:href|src)="(?!https?:|data:)([^"#?]+)', file.read_text("utf-8")):
            assert (file.parent / unquote(link)).exists(), f"{file.name} links to {link}"
    outside = []
    page.route(re.compile("^http"), lambda route: (outside.append(route.request.url), route.abort()))
    page.goto((site / "index.html").as_uri())
    page.locator('a[href$="koester-nonconforming.html"]').first.click()
    expect(page.locator(".MathJax_Display .mi").first).to_be_visible(timeout=120_000)
    expect(page.locator(".MathJax_Error, .noError")).to_have_count(0)
    page.screenshot(path=TARGET / "report.png")
    page.get_by_role("link", name="Javadoc").click()
    expect(page.get_by_role("link", name="eddy.flow", exact=True)).to_be_visible()
    assert outside == []
