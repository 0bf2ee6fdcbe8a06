"""Runs a page's live cells, in the reader's browser. worker.js calls it.

A cell needs the names that it reads. Each comes from the last cell above it that binds the name and can run here: a
live cell, a single import out of any cell, or the module that an exported cell is part of.
"""

import ast
import io
import linecache
import pprint
import re
import symtable
import traceback
from contextlib import redirect_stderr, redirect_stdout
from itertools import dropwhile
from typing import Any

from shredlit.core.tables import Table
from shredlit.theory import display

MOST_CHARACTERS = 20_000  # of what one cell prints
ABSENT = {"scipy": "SciPy", "matplotlib": "matplotlib", "pandas": "pandas", "igraph": "igraph"}
GROUPS = {  # the wheels that code needs if it has one of these words
    "sympy": re.compile(r"\b(sympy|mpmath|Claim|decide|quantity|Evidence)\b"),
    "prover": re.compile(r"\b(z3|flint|Claim|decide|quantity|Evidence|ball|\w+_ball)\b"),
}
Output = dict[str, Any]


def globals_in(table: symtable.SymbolTable, is_top: bool = True) -> tuple[set[str], set[str]]:
    """The global names that some code reads, and those that it binds."""
    symbols = [symbol for symbol in table.get_symbols() if is_top or symbol.is_global()]
    read = {symbol.get_name() for symbol in symbols if symbol.is_referenced()}
    bound = {symbol.get_name() for symbol in symbols if symbol.is_assigned() or symbol.is_imported()}
    for child in table.get_children():
        read |= globals_in(child, is_top=False)[0]
    return read, bound


class Code:
    """The names that a cell's text needs from other cells, and the names that it binds."""

    def __init__(self, source: str) -> None:
        self.needs: set[str] = set()
        self.binds: set[str] = set()
        self.imports: dict[str, str] = {}  # for each imported name, a statement that imports it alone
        try:
            for statement in ast.parse(source).body:
                self._add(statement)
        except SyntaxError:
            return  # running the cell will show the error

    def _add(self, statement: ast.stmt) -> None:
        read, bound = globals_in(symtable.symtable(ast.unparse(statement), "cell", "exec"))
        for node in ast.walk(statement):
            if isinstance(node, ast.AugAssign) and isinstance(node.target, ast.Name):
                read.add(node.target.id)
        # Python 3.12 and later list the variable of a comprehension among the names of the scope around it.
        bound &= _bound_outside_comprehensions(statement)
        self.needs |= read - self.binds
        self.binds |= bound
        if isinstance(statement, ast.Import | ast.ImportFrom):
            start = "import" if isinstance(statement, ast.Import) else f"from {statement.module} import"
            for alias in statement.names:
                self.imports[alias.asname or alias.name.partition(".")[0]] = f"{start} {ast.unparse(alias)}"


def _bound_outside_comprehensions(node: ast.AST) -> set[str]:
    if isinstance(node, ast.comprehension):
        return set().union(*map(_bound_outside_comprehensions, [node.iter, *node.ifs]))
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        return {node.name}
    if isinstance(node, ast.alias):
        return {node.asname or node.name.partition(".")[0]}
    if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
        return {node.id}
    return set().union(*map(_bound_outside_comprehensions, ast.iter_child_nodes(node)))


class Printed(io.TextIOBase):
    """A stream that adds what is printed to a cell's outputs, in order with whatever else it shows."""

    def __init__(self, outputs: list[Output]) -> None:
        self.outputs = outputs
        self.room = MOST_CHARACTERS

    def write(self, text: str) -> int:
        kept = text[: self.room]
        if 0 < self.room <= len(text):
            kept += "\n[The rest is left out.]\n"
        self.room = max(0, self.room - len(text))
        if kept and self.outputs and self.outputs[-1]["kind"] == "printed":
            self.outputs[-1]["text"] += kept
        elif kept:
            self.outputs.append({"kind": "printed", "text": kept})
        return len(text)


def shown(value: Any) -> Output:
    """The value of a cell's last line, as a notebook would show it."""
    if hasattr(type(value), "_repr_latex_") and (latex := value._repr_latex_()):
        return {"kind": "formula", "text": latex.strip("$")}
    if isinstance(value, Table):
        return {"kind": "table", "lines": value.as_text()}
    is_container = type(value) in (list, tuple, dict, set)
    text = pprint.pformat(value, sort_dicts=False, compact=True) if is_container else repr(value)
    return {"kind": "value", "text": text[:MOST_CHARACTERS]}


def _ends_in_a_failed_report(outputs: list[Output]) -> bool:
    return bool(outputs) and outputs[-1]["kind"] == "report" and outputs[-1]["report"]["mark"] == "✗"


class Session:
    """The Python of one page."""

    def __init__(self, page: dict[str, Any]) -> None:
        self.module: str = page["module"]
        self.cells: list[dict[str, Any]] = page["cells"]
        self.sources: list[str] = [cell["source"] for cell in self.cells]
        self.code = [Code(source) for source in self.sources]
        self.scope: dict[str, Any] = {"__name__": "__main__"}
        self.ran: dict[int, tuple[str, int]] = {}  # for each cell that has run to its end, its text and when
        self.clock = 0
        self.owners: dict[str, int] = {}  # for each name, the live cell that last bound it
        self.failed_imports: dict[str, ImportError] = {}

    def edit(self, index: int, source: str) -> None:
        self.sources[index] = source
        self.code[index] = Code(source)

    def _supplier(self, name: str, before: int) -> int | None:
        for index in reversed(range(before)):
            cell, code = self.cells[index], self.code[index]
            can_supply = cell["is_live"] or cell["is_exported"] or name in code.imports
            if can_supply and name in code.binds:
                return index
        return None

    def _suppliers(self, target: int) -> dict[int, dict[str, int]]:
        """For `target` and for each live cell that it rests on, the cell that supplies each name that it needs."""
        found: dict[int, dict[str, int]] = {}
        waiting = [target]
        while waiting:
            index = waiting.pop()
            found[index] = {}
            for name in sorted(self.code[index].needs):
                supplier = self._supplier(name, index)
                if supplier is None and name not in self.code[index].binds:
                    supplier = self._supplier(name, target)  # a function may call one that is defined further down
                if supplier is not None:
                    found[index][name] = supplier
                    if self.cells[supplier]["is_live"] and supplier not in found:
                        waiting.append(supplier)
        return found

    def _import_of(self, name: str, supplier: int) -> str:
        return self.code[supplier].imports.get(name, f"from {self.module} import {name}")

    def _is_current(self, index: int, suppliers: dict[int, dict[str, int]], target: int) -> bool:
        """Whether a cell has run as it is now written, after those that it rests on, and still owns its names."""
        source, when = self.ran.get(index, (None, 0))
        if source != self.sources[index]:
            return False
        if any(self.ran.get(other, ("", 0))[1] > when for other in suppliers[index].values() if other < index):
            return False
        later = [self.code[other].binds for other in suppliers if index < other < target]
        supplied = {name for names in suppliers.values() for name, other in names.items() if other == index}
        return all(self.owners.get(name) == index for name in supplied.difference(*later))

    def plan(self, target: int) -> dict[str, list]:
        """The cells to run, in order, of which the last is `target`; and the groups of wheels that they need."""
        suppliers = self._suppliers(target)
        above = sorted(suppliers.keys() - {target})
        stale = dropwhile(lambda index: self._is_current(index, suppliers, target), above)
        texts = [self.sources[index] for index in suppliers]
        texts += [self._import_of(name, other) for names in suppliers.values() for name, other in names.items()]
        groups = [group for group, words in GROUPS.items() if words.search("\n".join(texts))]
        return {"cells": [*stale, target], "groups": groups}

    def _supply_imports(self, index: int, target: int) -> None:
        for name, supplier in self._suppliers(target).get(index, {}).items():
            if self.cells[supplier]["is_live"]:
                continue
            try:
                exec(self._import_of(name, supplier), self.scope)
            except ImportError as error:  # the cell may never reach the line that uses it
                self.failed_imports[name] = error
            else:
                self.owners[name] = supplier

    def _execute(self, source: str, file: str) -> Any:
        linecache.cache[file] = (len(source), None, source.splitlines(keepends=True), file)
        tree = ast.parse(source, file)
        has_value = bool(tree.body) and isinstance(tree.body[-1], ast.Expr) and not source.rstrip().endswith(";")
        last = tree.body.pop() if has_value else None
        exec(compile(tree, file, "exec"), self.scope)
        if last is None:
            return None
        return eval(compile(ast.Expression(last.value), file, "eval"), self.scope)

    def run(self, index: int, target: int) -> list[Output]:
        """Run one cell of the plan for `target`. If it fails, its last output is an error."""
        outputs: list[Output] = []
        stream = Printed(outputs)
        display.listener = lambda report: outputs.append({"kind": "report", "report": report.as_json()})
        self.ran.pop(index, None)
        self.owners |= dict.fromkeys(self.code[index].binds, -1)
        try:
            self._supply_imports(index, target)
            with redirect_stdout(stream), redirect_stderr(stream):
                value = self._execute(self.sources[index], f"<cell {index}>")
                if value is not None:
                    outputs.append(shown(value))
        except (Exception, SystemExit) as error:
            # A claim that fails has shown why, and a traceback would add nothing.
            is_explained = isinstance(error, AssertionError) and _ends_in_a_failed_report(outputs)
            outputs.append({"kind": "error", "text": "" if is_explained else self._traceback(error, index)})
            return outputs
        self.clock += 1
        self.ran[index] = (self.sources[index], self.clock)
        self.owners |= dict.fromkeys(self.code[index].binds, index)
        return outputs

    def _traceback(self, error: BaseException, index: int) -> str:
        """The last lines of the reader's own cells that led to the error, and then the error."""
        frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename.startswith("<cell")]
        lines = []
        for frame in frames[-3:]:
            place = "" if frame.filename == f"<cell {index}>" else " of another cell"
            lines.append(f"Line {frame.lineno}{place}: {frame.line}")
        if isinstance(error, SyntaxError) and str(error.filename).startswith("<cell"):
            return f"Line {error.lineno}: {(error.text or '').strip()}\n{type(error).__name__}: {error.msg}"
        return "\n".join([*lines, f"{type(error).__name__}: {self._message(error)}"])

    def _is_bound_out_of_reach(self, name: str | None) -> bool:
        homes = [cell for cell, code in zip(self.cells, self.code) if name in code.binds]
        return bool(homes) and not any(cell["is_live"] or cell["is_exported"] for cell in homes)

    def _message(self, error: BaseException) -> str:
        if isinstance(error, NameError) and error.name in self.failed_imports:
            error = self.failed_imports[error.name]
        elif isinstance(error, NameError) and self._is_bound_out_of_reach(error.name):
            return f"{error.name} comes from a cell that runs only in JupyterLab."
        if isinstance(error, ModuleNotFoundError):
            library = (error.name or "").partition(".")[0]
            return f"this needs {ABSENT.get(library, library)}, which the browser lacks. It runs in JupyterLab."
        return str(error)[:2000]
