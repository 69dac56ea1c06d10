"""Runs the cases of toolkit/benchmarks/cases.json, each side in a process of its own.

A side prints one line of "key value" pairs. Its "seconds", if it gives them, leave out the start of the interpreter and
its imports, but not Java's compilation while it runs.
"""

import csv
import fnmatch
import functools
import importlib.util
import json
import math
import os
import shutil
import subprocess
import sys
import tempfile
import time
from typing import Any

import release
import workspace
from workspace import BUILD, KERNEL, PYTHON, ROOT, TARGET, LaunchError, say

FOLDER = ROOT / "toolkit" / "benchmarks"
OUTPUT = TARGET / "bench"
COLUMNS = ["case", "side", "unknowns", "error", "seconds", "peak MB", "Eddy over this", "target", "verdict"]

Side = dict[str, Any]


def _java(*arguments: str) -> list[str]:
    libraries = (BUILD / "test-classpath.txt").read_text()
    path = os.pathsep.join([str(BUILD / "test-classes"), libraries])
    return ["bash", str(KERNEL / "java"), path, *arguments]


@functools.cache
def _released(commit: str) -> list[str]:
    """Java with the benchmarks' classes and an earlier commit's toolkit, under today's options."""
    toolkit = release.built(commit) / "toolkit" / "target"
    path = [toolkit / "eddy.jar", toolkit / "lib" / "*", BUILD / "test-classes"]
    return [workspace.java_tool("java"), f"@{KERNEL / 'jvm.options'}", "-cp", os.pathsep.join(map(str, path))]


def _command(side: Side) -> list[str] | None:
    """None if the peer is not installed."""
    program, *arguments = side["run"].split()
    if program.endswith(".edp"):
        return ["FreeFem++", "-nw", "-v", "0", program, *arguments] if shutil.which("FreeFem++") else None
    if "program" in side and not shutil.which(side["program"]):
        return None
    if "commit" in side:
        return [*_released(side["commit"]), program, *arguments]
    if program.endswith(".py"):
        return [str(PYTHON), "-B", program, *arguments] if importlib.util.find_spec(side.get("needs", "sys")) else None
    return _java(program, *arguments)


def _measure(command: list[str]) -> dict[str, float]:
    # The settings that work round old OpenBLAS builds would slow a current NumPy.
    environment = {key: value for key, value in os.environ.items() if not key.startswith("OPENBLAS_")}
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=FOLDER, stdout=out, stderr=errors, env=environment)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        out.seek(0)
        errors.seek(0)
        if status != 0:
            raise LaunchError(f"a benchmark failed:\n{out.read()}{errors.read()}")
        words = out.read().strip().splitlines()[-1].split()
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    reported = {key: float(value) for key, value in zip(words[::2], words[1::2], strict=True)}
    return {"seconds": seconds, "peak MB": megabytes} | reported


def _rows(case: str, sides: list[Side], repeat: int) -> list[list[str]]:
    """The first side is Eddy's, and the others' targets bound the ratio of its time to theirs.

    A side with "memory" gets a second row, whose target bounds the ratio of the peaks.
    """
    rows, own, own_memory, comparable = [], math.nan, math.nan, True
    for side in sides:
        command = _command(side)
        if command is None:
            rows.append([case, side["name"], *[""] * 6, "not installed"])
            continue
        result = min((_measure(command) for _ in range(repeat)), key=lambda r: r["seconds"])
        say(f"{case}, {side['name']}: {' '.join(f'{key} {value:.4g}' for key, value in result.items())}")
        if side is sides[0]:
            own, own_memory = result["seconds"], result["peak MB"]
        ratio, target = own / result["seconds"], side.get("target")
        formats = {"unknowns": ".0f", "error": ".2e", "seconds": ".3g", "peak MB": ".0f"}
        numbers = [format(result[key], form) if key in result else "" for key, form in formats.items()]
        exact = all(result[key] <= bound for key, bound in side.get("within", {}).items())
        comparable = exact if side is sides[0] else comparable
        verdict = "not accurate enough" if not (exact and comparable) else "met" if ratio <= (target or 0) else "missed"
        judged = ["", "" if exact else verdict] if target is None else [f"{target:g}", verdict]
        rows.append([case, side["name"], *numbers, "" if side is sides[0] else f"{ratio:.3g}", *judged])
        if bound := side.get("memory"):
            share = own_memory / result["peak MB"]
            judged = [f"{share:.3g}", f"{bound:g}", "met" if share <= bound else "missed"]
            rows.append([case, f"{side['name']}, in memory", *[""] * 4, *judged])
    return rows


def run(names: list[str], repeat: int) -> None:
    cases = json.loads((FOLDER / "cases.json").read_text(encoding="utf-8"))
    names = [case for name in names for case in fnmatch.filter(cases, name) or [name]]
    if unknown := set(names) - {*cases, "kernels"}:
        raise LaunchError(f"there is no benchmark {', '.join(sorted(unknown))}. There are: {', '.join(cases)}, kernels")
    shutil.rmtree(BUILD / "test-classes", ignore_errors=True)
    goals = ["test-compile", "dependency:build-classpath", "-Dmdep.outputFile=target/test-classpath.txt"]
    workspace.call("Building the benchmarks", *workspace.MAVEN, "--quiet", "-Pbench", "-pl", "toolkit", *goals)
    OUTPUT.mkdir(parents=True, exist_ok=True)
    rows = [row for name in names or cases if name in cases for row in _rows(name, cases[name], repeat)]
    if rows:
        with (OUTPUT / "results.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file, lineterminator="\n").writerows([COLUMNS, *rows])
        table = "".join(f"| {' | '.join(row)} |\n" for row in [COLUMNS, ["---"] * len(COLUMNS), *rows])
        (OUTPUT / "results.md").write_text(table, encoding="utf-8")
        print(table, flush=True)
        workspace.call("Drawing the results", *_java("eddy.bench.Bars", str(OUTPUT)))
    if not names or "kernels" in names:
        workspace.call("JMH", *_java("org.openjdk.jmh.Main", "-rf", "csv", "-rff", str(OUTPUT / "kernels.csv")))
    say(f"The results are in {OUTPUT}")
