"""The notebook as a place to work, through the real kernel."""

import os
import re
import signal
import subprocess
import time
from pathlib import Path

import pytest
from jupyter_client.manager import start_new_kernel

from workspace import ENVIRONMENT, ROOT


class Kernel:
    def __init__(self, folder, **settings):
        environment = {**os.environ, "HOME": str(folder), **settings}
        self.folder = folder
        self.manager, self.client = start_new_kernel(
            kernel_name="eddy", startup_timeout=300, cwd=folder, env=environment
        )

    def run(self, code, stop_at=None):
        """All that a cell shows, as text. Stop is pressed when that first matches a pattern."""
        self.shown, texts = [], []

        def take(message):
            nonlocal stop_at
            content = message["content"]
            self.shown.append(content.get("data", {}))
            texts.append(content.get("text", "") + "\n".join(content.get("traceback", [])))
            texts.append(content.get("data", {}).get("text/plain", ""))
            if stop_at and re.search(stop_at, "".join(texts[-2:])):
                stop_at = None
                self.manager.interrupt_kernel()

        self.status = self.client.execute_interactive(code, output_hook=take, timeout=300)["content"]["status"]
        return "".join(texts)

    def html(self):
        return "".join(data.get("text/html", "") for data in self.shown)

    def inspect(self, code):
        reply = self.client.inspect(code.replace("|", ""), code.index("|"), reply=True, timeout=300)
        return reply["content"]["data"].get("text/plain", "")

    def close(self):
        self.client.stop_channels()
        self.manager.shutdown_kernel(now=True)


@pytest.fixture(scope="module")
def kernel(tmp_path_factory):
    started = Kernel(tmp_path_factory.mktemp("home"))
    yield started
    started.close()


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    """A kernel with a small heap, which stops loops as it does on Java 20 and later."""
    started = Kernel(tmp_path_factory.mktemp("home"), EDDY_HEAP="400m", JDK_JAVA_OPTIONS="-Deddy.guardLoops=true")
    yield started
    started.close()


def test_the_readme_runs_in_an_empty_folder(kernel):
    example = re.search(r"^```java\n(.*?)^```", (ROOT / "README.md").read_text("utf-8"), re.M | re.S)[1]
    assert re.search(r"drag 5\.5[78]", kernel.run(example))
    assert any("image/png" in data for data in kernel.shown)


def test_shift_tab_shows_the_javadoc(kernel):
    start = "Flow.on(Domain.unitSquare())"
    for code in [".visc|osity(1)", ".viscosity|", ".viscosity(|", ".viscosity(|)", "\n  .viscosity(1e-3|)"]:
        assert "kinematic" in kernel.inspect(start + code), code
    assert "kinematic" in kernel.inspect(f"var unrun = {start};\nunrun.viscosity(|")
    assert "Run.until(" in kernel.inspect(start + ".using(TaylorHood.degree(2)).unt|il(1)")
    assert "noSlip" in kernel.inspect("Fl|ow.on")
    assert "Math.sqrt(double" in kernel.inspect("Math.sqrt(|")


def test_help_explains_classes_objects_and_words(kernel):
    assert "kinematic viscosity" in kernel.run("help(Flow.class)") and "<table>" in kernel.html()
    assert "Formula.latex()" in kernel.run('help(formula("x"))')
    assert "Figure.save(" in kernel.run("help(Figure.row(Picture.of(0, 0, 1, 1)))")
    assert "FlowSolution.force(" in kernel.run('help("drag")')
    assert "eddy.mesh" in kernel.run("help()") and "Domain" in kernel.run('help("eddy.mesh")')
    assert "Nothing" in kernel.run('help("<script>")') and "<script>" not in kernel.html()


def test_an_edit_leaves_the_other_variables(kernel):
    kernel.run("double Ra = 100; var beta = 1/Ra; var grid = Domain.rectangle(0, 0, Ra, 1).triangles(1);")
    kernel.run("DoubleSupplier twice = () -> 2 * Ra; int p = 1, q = 2; double[] list = {1}; var sum = p + q + list[0];")
    assert kernel.run("double Ra = 200;\nint p = 3, q = Math.max(4, 1);\ndouble[] list = {5, 6};") == ""
    state = 'beta + " " + grid.upper().x() + " " + twice.getAsDouble() + " " + sum + " " + (p + q + list[1])'
    assert kernel.run(state) == "0.01 100.0 400.0 4.0 13.0"
    assert "earlier definitions: twice." in kernel.run("int Ra = 300;")
    assert kernel.run(state) == "0.01 100.0 400.0 4.0 13.0"
    kernel.run("var cells = grid.cellCount(); var more = cells + 1;")
    assert (
        kernel.run('String grid = "no mesh";\ncells + " " + more') == kernel.run('cells + " " + (cells + 1)') != "0 1"
    )
    assert kernel.status == "ok"
    kernel.run("double f(double x) { return x; }\nvar one = f(1);\nrecord R(int i) {}\nvar r = new R(1);")
    assert kernel.run("double f(double x) { return 2 * x; }\none + f(1)") == "3.0"
    assert "reset, because their class has changed: r." in kernel.run("record R(long i) {}")


def test_a_failed_or_stopped_declaration_leaves_the_earlier_value(kernel):
    kernel.run('String slow() throws Exception { System.out.println("begun"); Thread.sleep(600_000); return ""; }')
    kernel.run('var s = "first";')
    kernel.run('var s = "".substring(1);')
    assert "interrupted" in kernel.run("var s = slow();", stop_at="begun")
    assert kernel.run("s.toUpperCase()") == "FIRST"
    assert "s has no value" in kernel.run("var s = Domain.unitSquare().triangles(-1);")
    message = kernel.run("s.cellCount()")
    assert "s has no value" in message and "JShell" not in message


def test_an_error_names_the_lines_of_the_cells(kernel):
    kernel.run("// A helper.\nint inverse(int n) {\n    return 1 / n;\n}")
    message = kernel.run("int zero = 0;\n\n// Now.\nif (zero == 0) {\n    inverse(zero);\n}")
    expected = r"ArithmeticException: / by zero\n  cell \[\d+], line 3: return 1 / n;\n  line 5: inverse\(zero\);"
    assert re.fullmatch(expected, message)
    message = kernel.run('int zero = 0;\nint zero =\n  "a";')
    assert re.fullmatch(r'Line 3: incompatible types.*\n      "a";\n      \^', message)
    message = kernel.run('System.out.println(":)"); // (\nMath.abs(Math.abs(1);\nint z = 1;')
    assert message == "Line 2: This ( is never closed. Add a ).\n    Math.abs(Math.abs(1);\n            ^"
    assert "no { before it" in kernel.run("int z = 1; }")
    assert "middle of a statement" in kernel.run("int z = 1 +")


@pytest.mark.parametrize("first", ["Math.floorDiv(1, 0)", "Thread.sleep(600_000);"])
def test_an_error_or_stop_cancels_the_queue(kernel, first):
    kernel.run("int reached = 0;")
    requests = [kernel.client.execute(code) for code in [first, "reached = 1;", "reached = 2;"]]
    if "sleep" in first:
        while kernel.client.get_iopub_msg(timeout=60)["content"].get("code") != first:
            pass
        time.sleep(0.2)
        kernel.manager.interrupt_kernel()
    replies = [kernel.client.get_shell_msg(timeout=120) for _ in requests]
    assert [reply["content"]["status"] for reply in replies] == ["error", "aborted", "aborted"]
    assert kernel.run("reached") == "0"


@pytest.mark.parametrize("which", ["kernel", "small"])
def test_stop_ends_a_plain_loop(which, request):
    kernel = request.getfixturevalue(which)
    loops = "int t = 0; do t++; while (t < 3); if (t > 5) for (;;) t--; else while (t < 7) if (t > 0) t++; else t--; t"
    assert kernel.run(loops) == "7"
    kernel.run("var turns = new java.util.concurrent.atomic.AtomicLong();")
    for body in ["turns.incrementAndGet();", 'System.out.println("turn " + turns.incrementAndGet());']:
        text = kernel.run('{ System.out.println("begun"); while (true) ' + body + " }", stop_at="begun")
        assert "interrupted" in text[-300:] and "still running" not in text[-300:]
        assert kernel.run("long seen = turns.get(); Thread.sleep(200); turns.get() - seen") == "0"


def test_what_is_too_large_to_show_gives_a_message(small):
    small.run('var big = Domain.unitSquare().triangles(700); var f = Space.lagrange(big, 2).interpolate(formula("x"));')
    assert "EDDY_HEAP" in small.run("big") and small.status == "error"
    assert "EDDY_HEAP" in small.run('new Object() { public String toString() { return "x".repeat(1 << 30); } }')
    assert "EDDY_HEAP" in small.run("new double[1 << 28]")
    assert small.run("big.cellCount()") == "980000"


def test_a_steady_solve_shows_its_stage_until_it_is_stopped(kernel):
    lid = 'Flow.on(Domain.unitSquare()).viscosity(2e-4).velocity("top", vector(1, 0)).noSlip()'
    pattern = r"Steady flow: .* › Newton: iteration \d+, residual \d"
    text = kernel.run(lid + ".using(TaylorHood.degree(2)).resolution(96).steady()", stop_at=pattern)
    assert re.search(pattern, text) and "Stopped in: " in text and kernel.status == "error"
    assert [data for data in kernel.shown if data][-1]["text/plain"].startswith("Stopped in: ")
    assert kernel.run("Thread.sleep(1200);") == ""


def test_a_solution_shows_its_warnings_as_text(kernel):
    kernel.run("""
        Transport.on(Domain.unitSquare()).diffusivity(1).value(0).initial(formula("x"))
            .using(StreamlineUpwind.degree(1)).resolution(2)
            .probe("p", s -> { eddy.core.internal.Warnings.add("Mind <b>this</b>."); return 0; }).until(0.1)
        """)
    assert "<b>Warning:</b> Mind &lt;b&gt;this&lt;/b&gt;." in kernel.html()


def test_a_displayed_table_is_saved_to_the_home_folder(kernel):
    code = 'Tables.save(Tables.rows("t", "a").add(1.5), "~/out/t.csv"); Data.read("~/out/t.csv").get(0, 0)'
    assert kernel.run(code) == "1.5"
    assert (kernel.folder / "out" / "t.csv").read_text() == "a\n1.5\n"


def test_a_checkpoint_in_the_home_folder_is_resumed(kernel):
    kernel.run("""
        int[] calls = {0};
        var kept = Transport.on(Domain.unitSquare()).diffusivity(1).value(0).initial(formula("x"))
            .using(StreamlineUpwind.degree(1)).resolution(2).timeStep(0.1).probe("p", s -> calls[0]++)
            .checkpoint("~/run.checkpoint");
        kept.until(1);
        calls[0] = 0;
        """)
    assert kernel.run('kept.until(1.2).steps() + " " + (calls[0] < 5)') == "12 true"
    assert (kernel.folder / "run.checkpoint").is_file() and not (kernel.folder / "~").exists()


def test_the_magics_work(kernel):
    (kernel.folder / "more.jsh").write_text("int loaded = 42;")
    assert kernel.run("%load more.jsh\nloaded") == "42"
    assert "Wall time" in kernel.run("%%time\nint timed = 1;")


def test_a_script_prints_all_its_lines_in_order(eddy):
    (eddy.folder / "a.jsh").write_text('for (int i = 0; i < 10000; i++) System.out.println(i); display("a"); "end"')
    assert eddy("script", "a.jsh").stdout.splitlines() == [*map(str, range(10000)), "a", "end"]


def test_the_kernel_ends_with_the_terminal(tmp_path):
    (tmp_path / "a.jsh").write_text("System.out.println(ProcessHandle.current().pid()); Thread.sleep(120_000);")
    with subprocess.Popen([ENVIRONMENT / "eddy", "script", "a.jsh"], cwd=tmp_path, stdout=subprocess.PIPE) as launcher:
        kernel = int(launcher.stdout.readline())
        launcher.send_signal(signal.SIGHUP)

    def lives():
        status = Path(f"/proc/{kernel}/stat")
        return subprocess.run(["cat", status], capture_output=True).stdout.split()[2:3] not in ([], [b"Z"])

    deadline = time.monotonic() + 30
    while lives() and time.monotonic() < deadline:
        time.sleep(0.1)
    assert not lives()
