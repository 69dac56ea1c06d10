"""Runs cells in the real kernel."""

import re
import sys
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError
from nbformat import NotebookNode

from workspace import LaunchError

STYLE = re.compile(r"\x1b\[[0-9;]*m")


def _is_progress(output: dict[str, Any]) -> bool:
    return bool(output.get("metadata", {}).get("eddy") == "progress")


class _Client(NotebookClient):
    """Shows progress on a terminal and, for a script, prints text as it comes."""

    echo = False

    def process_message(self, msg: dict[str, Any], cell: NotebookNode, cell_index: int) -> NotebookNode | None:
        kind, content = msg["msg_type"], msg["content"]
        text = content.get("data", {}).get("text/plain")
        if sys.stderr.isatty():
            status = f"  cell {cell_index + 1}/{len(self.nb.cells)} {text if _is_progress(content) else ''}"
            busy = _is_progress(content) or (kind == "execute_input" and not self.echo)
            print("\r\x1b[K" + (status[:100] if busy else ""), end="", file=sys.stderr, flush=True)
        if self.echo and kind == "stream":
            print(content["text"], end="", file=sys.stderr if content["name"] == "stderr" else sys.stdout, flush=True)
        elif self.echo and text is not None and not _is_progress(content):
            print(text, flush=True)
        return super().process_message(msg, cell, cell_index)


def execute(notebook: NotebookNode, directory: Path, echo: bool = False) -> None:
    """Run a notebook in place. It keeps the outputs up to a failing cell."""
    client = _Client(notebook, kernel_name="eddy", timeout=None, startup_timeout=300, record_timing=False)
    client.echo = echo
    client.coalesce_streams = True
    # By default nbclient stops reading a cell's output 4 s after its reply, and says nothing.
    client.iopub_timeout, client.raise_on_iopub_timeout = 3600, True
    client.shutdown_kernel = "immediate"
    try:
        client.execute(cwd=str(directory))
    except CellExecutionError as error:
        outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
        lines = [line for output in outputs if output.output_type == "error" for line in output.traceback]
        raise LaunchError(STYLE.sub("", "\n".join(lines) or str(error)).strip()) from None
    except (DeadKernelError, RuntimeError) as error:
        raise LaunchError(f"the kernel stopped ({error}). If memory ran out, set EDDY_HEAP lower.") from None
    except AssertionError as error:
        # nbclient trips over its own clean-up after a signal.
        if isinstance(error.__context__, DeadKernelError):
            raise KeyboardInterrupt from None
        raise
    finally:
        for cell in notebook.cells:
            if "outputs" in cell:
                cell.outputs = [output for output in cell.outputs if not _is_progress(output)]


def run_script(source: str) -> None:
    execute(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)]), Path.cwd(), echo=True)
