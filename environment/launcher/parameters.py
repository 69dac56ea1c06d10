"""Gives a notebook's variables other values. A value becomes a literal of the variable's type, and never code."""

import json
import math
import re

from nbformat import NotebookNode

from workspace import LaunchError

STRING = r'"(?:[^"\\\n]|\\.)*"'
TYPES = "double|float|int|long|boolean|String|var"
NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
BITS = {"int": 32, "long": 64}


def parse(settings: list[str]) -> dict[str, list[str]]:
    """The values of each NAME=A,B,C. A comma after a backslash is part of a value."""
    values: dict[str, list[str]] = {}
    for setting in settings:
        name, _, given = setting.partition("=")
        if not (name.strip().isidentifier() and given):
            raise LaunchError(f"cannot read --set {setting}. Write it as --set Re=100,400,1000")
        if name.strip() in values:
            raise LaunchError(f"{name} is set twice. Give all its values at once, with commas between them.")
        parts = (part.replace("\\,", ",").strip() for part in re.split(r"(?<!\\),", given))
        values[name.strip()] = list(dict.fromkeys(parts))
    return values


def _inferred(old: str) -> str:
    if old.startswith('"'):
        return "String"
    if old in ("true", "false"):
        return "boolean"
    if re.fullmatch(r"-?[0-9_]+[lL]?", old):
        return "long" if old[-1] in "lL" else "int"
    return "double" if NUMBER.fullmatch(old) else "var"


def _literal(name: str, kind: str, value: str) -> str:
    if kind == "String":
        return json.dumps(value)
    if kind == "boolean" and value in ("true", "false"):
        return value
    number = float(value) if NUMBER.fullmatch(value) else math.nan
    if kind in BITS and number.is_integer():
        whole = int(value) if value.lstrip("+-").isdigit() else int(number)
        if abs(whole) < 2 ** (BITS[kind] - 1):
            return f"{whole}{'L' if kind == 'long' else ''}"
    if kind in ("double", "float") and math.isfinite(number):
        return repr(number) + ("f" if kind == "float" else "")
    if kind == "var":
        raise LaunchError(f"the type of {name} is not plain. Declare it as double, int, long, boolean or String.")
    raise LaunchError(f"the notebook declares {name} as {kind}, which cannot be '{value}'. Change one of the two.")


def assign(notebook: NotebookNode, name: str, value: str) -> None:
    """Change the first declaration of a variable that starts a line, such as `double Re = 100;`."""
    earlier = rf"(?:\w+\s*=\s*(?:{STRING}|[^,;\"()]+?)\s*,\s*)*"
    declaration = re.compile(
        rf"^(?:[^\s/][^\n/{{}}]*?;\s*)??(?:final\s+)?({TYPES})\s+{earlier}{name}\s*=\s*({STRING}|[^,;\"()]+?)\s*[,;]",
        re.M,
    )
    for cell in notebook.cells:
        # Blanked comments keep their length, so places in the text hold.
        code = re.sub(rf"({STRING})|//[^\n]*|/\*.*?\*/", lambda m: m[1] or " " * len(m[0]), cell.source, flags=re.S)
        if cell.cell_type == "code" and (found := declaration.search(code)):
            literal = _literal(name, _inferred(found[2]) if found[1] == "var" else found[1], value)
            cell.source = cell.source[: found.start(2)] + literal + cell.source[found.end(2) :]
            return
    raise LaunchError(f"the notebook does not declare {name} with a plain value. Start a line with: double {name} = 1;")
