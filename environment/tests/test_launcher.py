import os
import re
import shutil
import subprocess

import nbformat
from jupyter_client.manager import start_new_kernel

import notebooks
import scheduling
import workspace
from workspace import KERNEL, ROOT, TARGET


def test_a_script_runs_in_the_callers_directory_without_warnings(eddy):
    (eddy.folder / "a b.jsh").write_text(
        'Domain.unitSquare().triangles(2).plot().save("mesh.png");\n'
        'System.out.println("π " + new Vector(1, 2));\nformula("2x")',
        encoding="utf-8",
    )
    done = eddy("script", "a b.jsh")
    assert (done.returncode, done.stdout, done.stderr) == (0, "π (1, 2)\n2*x\n", "")
    assert (eddy.folder / "mesh.png").is_file()


def test_an_error_shows_its_message_and_no_stack(eddy):
    (eddy.folder / "a.jsh").write_text('System.out.println("before");\nDomain.unitCube().tetrahedra(150).faces();')
    done = eddy("script", "a.jsh", env={**os.environ, "EDDY_HEAP": "300m"})
    assert (done.returncode, done.stdout) == (1, "before\n")
    assert "[150, 150, 150] cells needs about" in done.stderr and "EDDY_HEAP" in done.stderr
    assert "eddy.mesh" not in done.stderr


def test_a_failing_notebook_fails_the_run_and_keeps_its_outputs(eddy):
    cells = [nbformat.v4.new_code_cell(source) for source in ["6 * 7", "int broken = ;"]]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), eddy.folder / "launcher-test.ipynb")
    done = eddy("run", "launcher-test.ipynb")
    assert done.returncode == 1 and "FAILED" in done.stdout
    written = nbformat.read(TARGET / "notebooks" / "launcher-test.ipynb", 4)
    assert written.cells[0].outputs[0].data["text/plain"] == "42"
    for file in (TARGET / "notebooks").glob("launcher-test.*"):
        file.unlink()


def test_missing_things_are_named(eddy, tmp_path):
    assert "koester-nonconforming" in eddy("run", "no-such-paper").stderr
    assert "cannot read nothing.jsh" in eddy("script", "nothing.jsh").stderr
    tools = tmp_path / "bin"
    tools.mkdir()
    for name in ["bash", "readlink", "dirname"]:
        (tools / name).symlink_to(shutil.which(name))
    assert "Python 3.10 or later is missing" in eddy("test", env={"PATH": str(tools)}).stderr
    (tools / "python3").symlink_to((ROOT / ".venv" / "bin" / "python").resolve())
    message = eddy("test", env={"PATH": str(tools)}).stderr
    assert "JDK" in message and "Maven is missing" in message


def test_the_installed_kernel_finds_its_data_without_the_checkout(eddy, tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "my jupyter"))
    assert eddy("install").returncode == 0
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path / "my jupyter"))
    monkeypatch.delenv("EDDY_DATA", raising=False)
    manager, client = start_new_kernel(kernel_name="eddy", startup_timeout=300, cwd=eddy.folder)
    try:
        assert manager.kernel_spec.resource_dir.startswith(str(tmp_path))
        reply = client.execute_interactive('Paper.open("koester-nonconforming"); Data.mesh("cylinder");', timeout=300)
        assert reply["content"]["status"] == "ok"
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def test_java_starts_from_the_archive_and_passes_over_one_that_does_not_fit(tmp_path):
    def java(kernel, *arguments):
        done = subprocess.run(["bash", kernel / "java", "", *arguments], capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    load = ["--dry-run", "eddy.notebook.internal.Rehearsal"]
    # "top" is the kernel's own archive. Java 17 keeps only the JDK's classes in it if a jar's path has a space.
    rehearsed = java(KERNEL, "-Xint", "-Xlog:class+load", "eddy.notebook.internal.Rehearsal")
    assert "jdk.jshell.JShell source: shared objects file (top)" in rehearsed
    assert " " in str(KERNEL) or "Rehearsal source: shared objects file" in rehearsed
    moved = shutil.copytree(KERNEL, tmp_path / "moved", copy_function=shutil.copyfile)
    assert "Rehearsal source: file:" in java(moved, "-Xlog:class+load", *load)
    assert java(moved, *load) == ""
    (moved / "classes.jsa").write_text("damaged")
    assert java(moved, *load) == ""


def test_classes_are_archived_without_the_jit_compiler(tmp_path):
    (tmp_path / "java").write_text('shift; java "${@:1:$#-1}" -version 2> "$(dirname "$0")/mode"')
    workspace.archive_classes(tmp_path)
    assert "interpreted mode" in (tmp_path / "mode").read_text()


def test_a_quick_record_keeps_the_numbers_of_costlier_tiers(tmp_path):
    header = "study,id,quantity,computed,low,high\n"
    (tmp_path / "old.csv").write_text(header + "a,quick,q,1,,\na,full,q,2,,\na,gone,q,3,0,\nb,other,q,4,,\n")
    notebooks.merge_results(header + "a,quick,q,5,,\n", tmp_path / "old.csv", frozenset({"full"}))
    assert (tmp_path / "old.csv").read_text() == header + "a,full,q,2,,\na,quick,q,5,,\nb,other,q,4,,\n"


def test_a_long_run_shows_progress_and_the_kernel_outlives_its_interruption():
    manager, client = start_new_kernel(kernel_name="eddy", startup_timeout=300)
    texts = []

    def interrupt_at_progress(message):
        texts.append(message["content"].get("data", {}).get("text/plain", ""))
        if message["msg_type"] == "display_data":
            manager.interrupt_kernel()

    try:
        flow = 'var flow = Flow.on(Domain.unitSquare()).viscosity(0.1).noSlip().velocity("top", vector(1, 0));'
        run = flow + "var run = flow.using(TaylorHood.degree(2)).resolution(4).timeStep(0.01); run.until(1e6);"
        reply = client.execute_interactive(run, output_hook=interrupt_at_progress, timeout=300)
        assert reply["content"]["status"] == "error"
        assert any(re.search(r"Time steps \d+%, \d+ \w+ left", text) for text in texts)
        busy = 'Thread.getAllStackTraces().values().stream().anyMatch(s -> Arrays.toString(s).contains("TimeLoop"))'
        again = f'Thread.sleep(2000); ({busy}) + " " + run.until(0.1).steps()'
        client.execute_interactive(again, output_hook=interrupt_at_progress, timeout=300)
        assert "false 10" in texts
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def test_kernels_are_counted_by_the_cores_that_the_process_may_use(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda process: {0, 1, 2, 5}, raising=False)
    for quota, cores in [("max 100000", 4), ("150000 100000", 2), ("900000 100000", 4)]:
        (tmp_path / "cpu.max").write_text(quota)
        assert scheduling.cores(tmp_path / "cpu.max") == cores


def test_the_tutorials_run(eddy):
    done = eddy("run", "tutorials")
    assert done.returncode == 0, done.stdout
    assert done.stdout.count("passed") == len(list((ROOT / "notebooks" / "tutorials").glob("*.ipynb")))
