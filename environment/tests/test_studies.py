import re

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

import notebooks
import studies
from workspace import ROOT

NUMBERS = '''var paper = Paper.of("rehearsed", """
    # A paper of our own
    id,study,source,setting,quantity,value,expect,limit,tier
    small,area,theory,n=2,area,4,value,0.01,quick
    large,area,theory,n=400,area,160000,value,0.01,heavy
    """);'''


def lesson(label="n"):
    return new_notebook(
        cells=[
            new_code_cell(NUMBERS),
            new_markdown_cell("## Area"),
            new_code_cell("double square(double n) { return n * n; }"),
            new_code_cell('var area = paper.study("area"); // not paper.study("other")'),
            new_markdown_cell("### More of it"),
            new_code_cell(
                "for (int n : paper.pick(List.of(2), List.of(2, 400)))"
                f' area.record("n=" + {label}, "area", square(paper.size(n, 3)));'
            ),
            new_markdown_cell("## Two that share a run"),
            new_code_cell(
                'Study a = paper.study("a"), b = paper.study("b"); a.atMost("x", 1, 2); b.atMost("x", 1, 2);'
            ),
            new_code_cell("paper.finish()"),
        ]
    )


def test_a_study_keeps_the_set_up_and_its_own_cells():
    whole = lesson()

    def code(wanted):
        part = studies.only(whole, wanted)
        return [whole.cells.index(cell) for cell in part.cells if cell.cell_type == "code"]

    assert studies.names(whole) == ["area", "a", "b"]
    assert code({"area"}) == [0, 2, 3, 5, 8]
    assert code({"b"}) == [0, 2, 7, 8]
    assert studies.branching(whole) == {"area"}


def test_recording_a_study_keeps_the_others_outputs_and_later_edits():
    def ran(notebook, text):
        for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
            cell.outputs, cell.execution_count = [nbformat.v4.new_output("stream", text=text)], 7
        return notebook

    stored = studies.merged(lesson(), ran(lesson(), "old"), "quick")
    part = ran(studies.only(lesson(), {"area"}), "new")
    stored.cells[1].source += " of a square"
    whole = studies.merged(stored, part, "full")
    code = [cell for cell in whole.cells if cell.cell_type == "code"]
    assert [cell.outputs[0].text for cell in code] == ["new", "new", "new", "new", "old", "new"]
    assert [cell.execution_count for cell in code] == [1, 2, 3, 4, 5, 6]
    assert whole.cells[1].source == "## Area of a square"
    assert studies.tiers(whole) == {"area": "full", "a": "quick", "b": "quick"}


@pytest.mark.parametrize(("label", "complaint"), [("n", None), ("paper.size(n, 3)", "would be left out")])
def test_a_rehearsal_ignores_values_and_finds_a_number_under_the_wrong_setting(eddy, label, complaint):
    file = eddy.folder / "lesson.ipynb"
    nbformat.write(lesson(label), file)
    before = file.read_text()
    done = eddy("run", file, "--tier", "heavy", "--rehearse")
    assert (done.returncode == 0) == (complaint is None), done.stdout
    assert (complaint or "passed") in done.stdout
    assert file.read_text() == before
    assert not (ROOT / "target" / "results" / "rehearsed.csv").exists()


def test_an_unknown_study_is_answered_with_the_known_ones(eddy):
    done = eddy("run", "chenier-mpfa", "--study", "no-flwo")
    assert done.returncode != 0
    assert "no-flow" in done.stderr


def test_every_published_study_is_opened_by_a_notebook():
    opened = set()
    for path in notebooks.PAPERS.glob("*.ipynb"):
        notebook = notebooks.read(path)
        paper = re.search(r'Paper\.open\("([^"]+)"', "".join(cell.source for cell in notebook.cells))[1]
        opened |= {(paper, name) for name in studies.names(notebook)}
    for paper in {paper for paper, _ in opened}:
        published = notebooks.rows(ROOT / "data" / "published" / f"{paper}.csv")
        assert {(paper, row["study"]) for row in published if row["expect"] != "context"} <= opened
