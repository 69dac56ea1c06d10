import re

import nbformat
from nbformat.v4 import new_code_cell

import execution
from workspace import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "toolkit" / "docs").glob("*.md"))]


def forgetting(blocks):
    """A cell that makes the variables of these blocks useless to later ones. It is far quicker than a new kernel."""
    names = set(re.findall(r"[\w>,] ([a-z]\w*) = ", "".join(blocks)))
    return new_code_cell("".join(f"Void {name};\n" for name in sorted(names)))


def test_each_pages_examples_run_by_themselves_without_warnings(tmp_path):
    cells, examples = [], []
    for page in PAGES:
        blocks = re.findall(r"^```java\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)
        examples += range(len(cells), len(cells) + len(blocks))
        cells += [*map(new_code_cell, blocks), forgetting(blocks)]
    notebook = nbformat.v4.new_notebook(cells=cells)
    execution.execute(notebook, tmp_path)
    assert len(examples) > 10
    for cell in (notebook.cells[i] for i in examples):
        assert cell.execution_count
        assert [output.text for output in cell.outputs if output.get("name") == "stderr"] == [], cell.source
    assert (tmp_path / "cavity.pvd").read_text().count("<DataSet") == 2


def test_the_readme_links_to_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(toolkit/docs/{page.name})" not in readme] == []
