"""Builds a static site of the notebooks as recorded, the manual and the Javadoc. It loads nothing from the network."""

import html
import os
import re
import shutil
import subprocess
import zipfile
from pathlib import Path
from string import Template
from urllib.parse import unquote

import jupyter_server_mathjax
import nbformat
import plotly
from nbconvert import HTMLExporter
from nbformat import NotebookNode
from pygments.formatters import HtmlFormatter

import notebooks
import workspace
from workspace import ROOT, LaunchError

STYLE = Path(__file__).with_name("report.css")
SCRIPTS = [Path(plotly.__file__).with_name("package_data") / "plotly.min.js", Path(__file__).with_name("scenes.js")]
PAGE = Template("""<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>$title</title><link rel="stylesheet" href="$top/report.css">
<script type="text/x-mathjax-config">MathJax.Hub.Config({messageStyle: "none", showMathMenu: false,
tex2jax: {inlineMath: [["$$", "$$"]], processEscapes: true}, "HTML-CSS": {availableFonts: [], webFont: "STIX-Web",
imageFont: null}});</script>
<script src="$top/mathjax/MathJax.js?config=TeX-AMS-MML_HTMLorMML-full"></script></head>
<body><nav><a href="$top/notebooks/index.html">Eddy</a> <a href="$top/README.html">Manual</a>
<a href="$top/api/index.html">Javadoc</a> <a href="$source" download>This page's source</a></nav>
<main>$body</main>$scripts</body></html>
""")
SCRATCH = re.compile(r"(^|/)(\.|[Uu]ntitled)|-Copy\d+\.")
START = '<!DOCTYPE html><meta charset="utf-8"><meta http-equiv="refresh" content="0; url=notebooks/index.html">\n'


def _content(source: Path) -> NotebookNode:
    text = source.read_text(encoding="utf-8")
    if source.suffix == ".md":
        page: NotebookNode = nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell(text)])
        return page
    page = notebooks.described(nbformat.reads(text, as_version=4), turning=True)
    page.metadata.language_info = {"name": "java", "pygments_lexer": "java"}
    return page


def _anchor(title: str) -> str:
    """A section's name in links, as GitHub makes it."""
    return re.sub(r"[^\w\- ]", "", unquote(html.unescape(title)).lower()).replace(" ", "-")


def _linked(body: str) -> str:
    """Links lead to the site's pages. Those to sections work in Jupyter's spelling and in GitHub's."""
    body = re.sub(r'(<a href="[^":]*)\.(?:ipynb|md)([#"])', r"\1.html\2", body)
    body = re.sub(r'(<h\d id=")([^"]*)', lambda found: found[1] + _anchor(found[2]), body)
    return re.sub(r'(href="(?![^"]*api/)[^":#]*#)([^"]*)', lambda found: found[1] + _anchor(found[2]), body)


def _tracked(root: Path) -> set[Path]:
    if not (root / ".git").exists() or not shutil.which("git"):
        return set()
    done = subprocess.run(["git", "ls-files", "-z"], cwd=root, capture_output=True, text=True, check=False)
    return {root / name for name in done.stdout.split("\0") if name}


def sources(root: Path) -> list[Path]:
    """The manual's files and the notebooks, without what the lab and trying things out leave behind."""
    tracked = _tracked(root)
    books = [path for path in (root / "notebooks").rglob("*.ipynb") if not tracked or path in tracked]
    return [
        path
        for path in [root / "README.md", *sorted((root / "toolkit" / "docs").rglob("*")), *sorted(books)]
        if path.is_file() and not SCRATCH.search(path.relative_to(root).as_posix())
    ]


def _page(source: Path) -> str:
    content = _content(source)
    exporter = HTMLExporter(template_name="basic", exclude_input_prompt=True, exclude_output_prompt=True)
    body, _ = exporter.from_notebook_node(content)
    heading = re.search(r"^# (.*)", content.cells[0].source if content.cells else "", re.M)
    top = os.path.relpath(ROOT, source.parent)
    scripts = [f'<script src="{top}/{script.name}"></script>' for script in SCRIPTS if 'class="scene"' in body]
    return PAGE.substitute(
        scripts="".join(scripts),
        title=html.escape(heading[1] if heading else source.stem),
        top=top,
        source=html.escape(source.name),
        body=_linked(body),
    )


def build(site: Path) -> None:
    if site.exists() and not (site / STYLE.name).is_file() and (site.is_file() or any(site.iterdir())):
        raise LaunchError(f"{site} holds other files. Name a new folder, or that of an earlier report.")
    javadoc = workspace.documentation()
    workspace.write(site / STYLE.name, STYLE.read_text(encoding="utf-8") + HtmlFormatter().get_style_defs(".highlight"))
    workspace.write(site / "index.html", START)
    for source in sources(ROOT):
        copy = site / source.relative_to(ROOT)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(source, copy)
        if source.suffix in (".md", ".ipynb"):
            workspace.write(copy.with_suffix(".html"), _page(source))
    for script in SCRIPTS:
        shutil.copy(script, site)
    formulas = Path(jupyter_server_mathjax.__file__).with_name("static")
    shutil.copytree(formulas, site / "mathjax", dirs_exist_ok=True, ignore=shutil.ignore_patterns("localization"))
    with zipfile.ZipFile(javadoc) as archive:
        archive.extractall(site / "api")
    print(f"Open {site / 'index.html'}")
