"""Eddy away from its checkout."""

import os
import subprocess
import sys
from pathlib import Path

from jupyter_client.manager import start_new_kernel

from workspace import BUILD


def test_a_package_runs_a_paper_without_maven(eddy, tmp_path):
    assert eddy("package", "--output", "eddy.tar.gz").returncode == 0
    elsewhere = tmp_path / "else where"
    elsewhere.mkdir()
    subprocess.run(["tar", "-xzf", eddy.folder / "eddy.tar.gz"], cwd=elsewhere, check=True)
    tools = tmp_path / "bin"
    tools.mkdir()
    (tools / "python3").symlink_to(Path(sys.executable).resolve())
    for tool in (tool for folder in os.get_exec_path() if os.path.isdir(folder) for tool in Path(folder).iterdir()):
        if tool.name != "mvn" and not (tools / tool.name).is_symlink():
            (tools / tool.name).symlink_to(tool)
    clean = {key: value for key, value in os.environ.items() if not key.startswith(("EDDY_", "JUPYTER_"))}
    options = {"env": clean | {"PATH": str(tools)}, "capture_output": True, "text": True, "cwd": tmp_path}
    launcher = elsewhere / "eddy" / "environment" / "eddy"
    done = subprocess.run([launcher, "run", "jacobs-analysis"], **options)
    assert done.returncode == 0, done.stdout + done.stderr
    assert (elsewhere / "eddy" / "target" / "results" / "jacobs-analysis.csv").is_file()
    assert "needs the sources" in subprocess.run([launcher, "test"], **options).stderr


def test_the_jars_work_in_a_stock_kernel(tmp_path):
    manager, client = start_new_kernel(kernel_name="java", startup_timeout=300, cwd=tmp_path)
    shown = []
    cavity = 'Flow.on(Domain.unitSquare()).viscosity(1).noSlip().velocity("top", vector(1, 0))'
    try:
        for cell in [f'%jars "{BUILD}/lib/*.jar" "{BUILD}/eddy.jar"', cavity + ".using(TaylorHood.degree(2)).steady()"]:
            reply = client.execute_interactive(cell, timeout=300, output_hook=lambda m: shown.append(m["content"]))
            assert reply["content"]["status"] == "ok", shown
        assert any("data:image/png" in content.get("data", {}).get("text/html", "") for content in shown)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
