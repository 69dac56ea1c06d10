import baseline
import notebooks

HEADER = "study,id,quantity,computed,low,high\n"
STORED = HEADER + "a,drag,drag,5.58,,\na,noise,divergence,3e-16,0,1e-10\na,late,lift,,,\nb,seconds,time,2,0,\n"


def moved(folder, results, whole=True):
    (folder / "p.csv").write_text(STORED)
    (folder / "tolerances.csv").write_text("paper,numbers,relative,absolute,reason\np,b/sec*,3,,a time\nq,*,1,,other\n")
    return baseline.moved("p.csv", results, whole, folder)


def test_rounding_and_a_stated_tolerance_pass(tmp_path):
    assert moved(tmp_path, STORED.replace("5.58", "5.580001").replace("3e-16", "9e-15").replace(",2,", ",7,")) == []


def test_a_moved_lost_or_new_number_is_listed(tmp_path):
    assert moved(tmp_path, STORED.replace("5.58", "5.5801")) == ["a/drag (drag): 5.5801, was 5.58"]
    assert moved(tmp_path, STORED.replace("5.58", "NaN")) == ["a/drag (drag): NaN, was 5.58"]
    assert moved(tmp_path, STORED.replace("5.58", "")) == ["a/drag (drag): not run, was 5.58"]
    assert moved(tmp_path, STORED.replace("a,drag", "a,pull")) == [
        "a/drag: was not computed",
        "a/pull: is not in the baseline",
    ]


def test_one_of_several_notebooks_answers_for_its_own_studies(tmp_path):
    part = HEADER + "b,seconds,time,2,0,\n"
    assert moved(tmp_path, part, whole=False) == []
    assert len(moved(tmp_path, part)) == 3


def test_each_tolerance_has_a_reason_and_fits_a_number():
    for rule in notebooks.rows(baseline.FOLDER / "tolerances.csv"):
        keys = [f"{row['study']}/{row['id']}" for row in notebooks.rows(baseline.FOLDER / f"{rule['paper']}.csv")]
        assert rule["reason"] and any(baseline.fnmatchcase(key, rule["numbers"]) for key in keys), rule


def test_only_the_quick_tier_has_a_baseline(eddy):
    assert "quick tier" in eddy("run", "chenier-mpfa", "--compare", "--tier", "full").stderr
