"""The text of a script or of a Jupyter notebook, as one Python program."""

import ast
import json
import re
from bisect import bisect_right
from pathlib import Path

from rcfe.errors import InputError

TCL = (
    "rcfe runs OpenSeesPy scripts, not Tcl. Translate the model to OpenSeesPy, which has the same commands, or "
    "record its members' forces and check them as a force table."
)
XARA = (
    "it uses xara (the package `opensees`), whose models rcfe cannot read. Write `import openseespy.opensees as ops` "
    "and call its commands in place of the Model's, or record the members' forces and check them as a force table."
)
_IMPORTS_XARA = re.compile(rb"^\s*(?:import|from)\s+(?:xara\b|opensees\.\w|opensees\s+import\s+openseespy)", re.M)
_PYTHON_CELLS = ("time", "capture", "prun")  # the cell magics whose body is run as it stands
_RCFE = Path(__file__).parents[2]


class ScriptText:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._cells: dict[int, int] = {}  # the number of each cell, by its first line in the program
        self._pushing: dict[str, set[int]] = {}
        if path.suffix.lower() == ".tcl":
            raise InputError(f"{path.name}: {TCL}")
        try:
            self.source = path.read_bytes()
        except OSError as error:
            raise InputError(f"{path.name}: it cannot be read: {error.strerror}.") from None
        if path.suffix.lower() == ".ipynb":
            self.source = self._from_notebook().encode(errors="replace")
        try:
            self.code = compile(self.source, str(path), "exec", dont_inherit=True)
        except (SyntaxError, ValueError) as error:
            line = error.lineno if isinstance(error, SyntaxError) else None
            place = self.place(str(path), line) if line else path.name
            hint = f" {TCL}" if re.search(rb"^\s*model\s+\w+\s+-ndm", self.source, re.M) else ""
            raise InputError(f"{place}: it is not valid Python: {error.args[0]}.{hint}") from None

    @property
    def uses_xara(self) -> bool:
        return bool(_IMPORTS_XARA.search(self.source))

    def entry_points(self) -> list[str]:
        """The script's functions that need no arguments, and that nothing in it calls."""
        tree = ast.parse(self.source)
        called = {ast.unparse(node.func) for node in ast.walk(tree) if isinstance(node, ast.Call)}
        functions = [node for node in tree.body if isinstance(node, ast.FunctionDef) and node.name not in called]
        return [own.name for own in functions if len(own.args.args) == len(own.args.defaults)]

    def is_users(self, file: str) -> bool:
        """Whether the file is the script or one of its neighbours."""
        path = Path(file)
        is_installed = "site-packages" in path.parts or path.is_relative_to(_RCFE)
        return path == self.path or (path.is_relative_to(self.path.parent) and not is_installed)

    def place(self, file: str, line: int | None) -> str:
        path, folder = Path(file), self.path.parent
        name = path.relative_to(folder) if path.is_relative_to(folder) else path.name
        if path == self.path and self._cells and line:
            first = list(self._cells)[bisect_right(list(self._cells), line) - 1]
            return f"{name}, cell {self._cells[first]}, line {line - first + 1}"
        return f"{name}, line {line}"

    def tree(self, file: str) -> ast.Module | None:
        """Of one of the user's files, if it can be read."""
        try:
            return ast.parse(self.source if Path(file) == self.path else Path(file).read_bytes())
        except OSError, SyntaxError, ValueError:
            return None

    def pushing_lines(self, file: str) -> set[int]:
        """Those within a `while` that goes on until a node has moved far enough."""
        if file not in self._pushing:
            tree = self.tree(file) if self.is_users(file) else None
            loops = [node for node in ast.walk(tree) if _waits_for_displacement(node)] if tree else []
            self._pushing[file] = {getattr(node, "lineno", 0) for loop in loops for node in ast.walk(loop)}
        return self._pushing[file]

    def _from_notebook(self) -> str:
        try:
            cells = [(cell["cell_type"], "".join(cell["source"])) for cell in json.loads(self.source)["cells"]]
        except (ValueError, KeyError, TypeError, RecursionError) as error:
            cause = str(error) if isinstance(error, ValueError) else "it has no list of cells, as format 4 has"
            raise InputError(f"{self.path.name}: it is not a Jupyter notebook: {cause}. Save it again.") from None
        lines: list[str] = []
        for number, (kind, text) in enumerate(cells, 1):
            if kind == "code":
                self._cells[len(lines) + 1] = number
                lines += _as_python(text)
        return "\n".join(lines)


def _waits_for_displacement(node: ast.AST) -> bool:
    if not isinstance(node, ast.While):
        return False
    assignments = [each for each in ast.walk(node) if isinstance(each, ast.Assign)]
    moved = {ast.unparse(each.targets[0]) for each in assignments if "nodeDisp(" in ast.unparse(each.value)}
    limits = [each for each in ast.walk(node.test) if isinstance(each, ast.Compare)]
    return any(not {"nodeDisp", *moved}.isdisjoint(re.findall(r"\w+", ast.unparse(limit))) for limit in limits)


def _as_python(cell: str) -> list[str]:
    """A line for each of the cell's. Magics and shell commands are left out, but for %time and %run."""
    lines = re.split(r"\r\n|\r|\n", cell)
    if (magic := re.match(r"\s*%%(\w+)", cell)) and magic[1] not in _PYTHON_CELLS:
        return [""] * len(lines)
    for _ in lines:
        try:
            ast.parse("\n".join(lines))
        except SyntaxError as error:  # only a line that Python refuses is a magic: % may also start a remainder
            at = min(error.lineno or 1, len(lines)) - 1
            if (plain := _without_magic(lines[at])) != lines[at]:
                lines[at] = plain
                continue
        except ValueError:
            pass
        break
    return lines


def _without_magic(line: str) -> str:
    text = line.strip()
    indent = line[: len(line) - len(line.lstrip())]
    if text.startswith("%time "):
        return indent + text.removeprefix("%time ").lstrip()
    if run := re.fullmatch(r"%run\s+(?:-i\s+)?['\"]?(.+?\.py)['\"]?", text):
        return f"{indent}exec(compile(open({run[1]!r}, 'rb').read(), {run[1]!r}, 'exec'))"
    if text.startswith("%run"):
        return line  # what it would build must not be lost in silence
    is_magic = text.startswith(("%", "!", "?", "pip ", "conda ")) or text.endswith("?")
    return f"{indent}pass" if is_magic else line
