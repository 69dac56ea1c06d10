import re

import nbformat
import pytest

import execution
from workspace import ROOT


def examples(page):
    return re.findall(r"^```java\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


PAGES = [ROOT / "README.md", *sorted((ROOT / "toolkit" / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=lambda page: page.name)
def test_a_pages_examples_run_in_a_new_notebook_without_warnings(page, tmp_path):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(block) for block in examples(page)])
    execution.execute(notebook, tmp_path)
    assert notebook.cells[-1].execution_count == len(notebook.cells)
    assert [output.text for cell in notebook.cells for output in cell.outputs if output.get("name") == "stderr"] == []
    if page.name == "files.md":
        assert (tmp_path / "cavity.pvd").read_text().count("<DataSet") == 2


def test_the_readme_links_to_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(toolkit/docs/{page.name})" not in readme] == []
