"""Reads the command line and sets the project up with the standard library alone, then runs the command."""

import argparse
import os
import sys
from pathlib import Path

import workspace
from workspace import TARGET, LaunchError


def _path(text: str) -> Path:
    return Path(os.path.expanduser(text))


def parser() -> argparse.ArgumentParser:
    main = argparse.ArgumentParser(prog="eddy", description="Incompressible flow and transport in Java notebooks.")
    commands = main.add_subparsers(dest="command", required=True, metavar="COMMAND")
    lab = commands.add_parser("lab", help="open JupyterLab on the index")
    lab.add_argument("--port", type=int, help="the port on this computer; by default the first free one from 8888")
    lab.add_argument("--no-browser", action="store_true", help="only print the address")
    run = commands.add_parser("run", help="run notebooks, and write target/notebooks and target/results")
    run.add_argument("notebooks", nargs="*", metavar="NOTEBOOK", help="a name or a path; by default all")
    run.add_argument("--record", action="store_true", help="also update data/results and the notebooks' outputs")
    run.add_argument("--study", action="append", default=[], metavar="NAME", help="run only this study of a paper")
    held = run.add_mutually_exclusive_group()
    held.add_argument("--compare", action="store_true", help="fail if a paper's number has moved from data/baseline")
    held.add_argument("--renew-baseline", action="store_true", help="write the papers' numbers to data/baseline")
    held.add_argument("--rehearse", action="store_true", help="try the tier's code at a tiny size; record nothing")
    sweep = commands.add_parser("sweep", help="run a notebook for each combination of values, into one table")
    sweep.add_argument("notebook", metavar="NOTEBOOK", help="a name or a path")
    sweep.add_argument("--set", action="extend", nargs="+", required=True, metavar="NAME=A,B,C", help="a variable")
    sweep.add_argument("--output", type=_path, metavar="FILE.csv", help="by default in target/sweeps")
    sweep.add_argument("--fresh", action="store_true", help="also redo the runs that are done already")
    for each in [run, sweep]:
        each.add_argument("--tier", choices=["quick", "full", "heavy"], default="quick", help="by default quick")
        each.add_argument("--jobs", type=int, metavar="N", help="notebooks at a time; by default one per two cores")
        each.add_argument("--scheduler", metavar="ADDRESS", help="use this Dask cluster, such as tcp://node1:8786")
    report = commands.add_parser("report", help="build a site of the notebooks, the manual and the Javadoc")
    report.add_argument(
        "--output", type=_path, default=TARGET / "site", metavar="FOLDER", help="by default target/site"
    )
    package = commands.add_parser("package", help="build an archive that runs elsewhere without Maven")
    package.add_argument("--output", type=_path, default=TARGET / "eddy.tar.gz", metavar="FILE.tar.gz")
    api = commands.add_parser("api", help="fail if the public API lacks anything that a commit has")
    api.add_argument("commit", metavar="COMMIT")
    script = commands.add_parser("script", help="run a file as one notebook cell, and print its text output")
    script.add_argument("file", type=_path, metavar="FILE.jsh")
    test = commands.add_parser("test", help="run the tests, linters, type checks and tutorials")
    test.add_argument("--fast", action="store_true", help="only the quick Java tests, in about a minute")
    commands.add_parser("install", help="register a copy of the kernel in your own Jupyter")
    bench = commands.add_parser("bench", help="time Eddy beside its peers, and write target/bench")
    bench.add_argument("cases", nargs="*", metavar="CASE", help="a name or a pattern, by default all; or kernels")
    bench.add_argument("--install-peers", action="store_true", help="first install the peers that PyPI has")
    bench.add_argument("--repeat", type=int, default=1, metavar="N", help="keep the fastest of N runs")
    return main


def main() -> None:
    arguments = parser().parse_args()
    if workspace.PACKAGED and arguments.command in ("test", "bench", "package", "api"):
        raise LaunchError(
            f"'{arguments.command}' needs the sources, which a package lacks. Use a clone of the project."
        )
    if Path(sys.prefix).resolve() != workspace.VENV.resolve():
        workspace.require_tools()
        workspace.install("requirements.txt")
        os.execv(workspace.PYTHON, [str(workspace.PYTHON), *sys.argv])
    workspace.install("requirements.txt")
    workspace.build()
    workspace.activate()

    import commands  # needs the packages just installed

    getattr(commands, arguments.command)(arguments)


if __name__ == "__main__":
    try:
        main()
    except LaunchError as error:
        sys.exit(f"eddy: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
