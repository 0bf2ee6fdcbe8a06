"""What the notebooks of the reference show: a package's public names, and the program's help."""

import ast
import inspect
import re
import textwrap
from collections.abc import Collection, Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

import click
from IPython.display import Markdown

import shredlit
from docs.docstrings import as_markdown, items, prose, sections, table
from shredlit.cli.program import cli

MODULES = sorted(Path(shredlit.__file__).parent.rglob("*.py"))
LONGEST_INLINE_CODE = 75  # in characters; code within a sentence does not wrap


def notebook_of(source: str) -> str:
    """The link to the notebook that exported a module with this source."""
    return "../" + re.findall(r"File to edit: \S*?nbs/(\S+\.ipynb)", source)[0]


def definition(thing: Any) -> Any:
    return ast.parse(inspect.getsource(thing)).body[0]


def signature(name: str, function: ast.FunctionDef) -> str:
    """With the annotations as the author wrote them, and a parameter a line if they are many."""
    parameters = re.sub(r"^self\b(, )?", "", ast.unparse(function.args))
    if len(parameters) > 80:
        parameters = "\n    " + re.sub(r", (?=\*|\w+[:=])", ",\n    ", parameters) + ",\n"
    returns = f" -> {ast.unparse(function.returns)}" if function.returns and function.name != "__init__" else ""
    return name + "(" + re.sub(r"(: [^=\n]+)=", r"\1 = ", parameters) + ")" + returns


def members(thing: type, left_out: Collection[str] = ()) -> Iterator[str]:
    """A list item for each public field, property and method."""
    source = inspect.getsource(thing)
    for node in definition(thing).body:
        if isinstance(node, ast.AnnAssign) and (name := ast.unparse(node.target))[0] != "_" and name not in left_out:
            comment = source.splitlines()[node.lineno - 1].partition("  # ")[2]
            yield f"- `{name}: {ast.unparse(node.annotation)}`<br>{prose(comment)}"
        elif isinstance(node, ast.FunctionDef) and node.name[0] != "_":
            is_property = any("property" in ast.unparse(decorator) for decorator in node.decorator_list)
            head = f"{node.name}: {ast.unparse(node.returns)}" if is_property else signature(node.name, node)
            meaning = " ".join(prose(ast.get_docstring(node)).split())
            if len(head) <= LONGEST_INLINE_CODE:
                yield f"- `{head}`<br>{meaning}"
            else:
                block = textwrap.indent(f"```python\n{head}\n```", "  ")
                yield f"- `{node.name}`<br>{meaning}\n\n{block}\n"


def comment_on(constant: str) -> str:
    """The comment beside the definition of a constant, as a sentence."""
    for path in MODULES:
        if found := re.search(rf"^{constant} = .*  # (.*)$", path.read_text(encoding="utf-8"), re.M):
            return prose(f"{found[1][0].upper()}{found[1][1:]}.")
    raise ValueError(f"the public constant {constant} needs a comment on its line, for the reference")


def summary(name: str, thing: Any) -> str:
    if not callable(thing):
        return comment_on(name)
    return prose(inspect.getdoc(thing)).partition("\n\n")[0]


def entry(name: str, thing: Any, made_by_users: bool) -> Iterator[str]:
    yield f"### `{name}`"
    if not callable(thing):
        yield f"```python\n{name} = {thing!r}\n```"
        yield comment_on(name)
        return
    node = definition(thing)
    made = [part for part in node.body if getattr(part, "name", "") == "__init__"] if made_by_users else []
    if isinstance(node, ast.FunctionDef) or made:
        yield f"```python\n{signature(name, made[0] if made else node)}\n```"
    elif bases := ", ".join(map(ast.unparse, node.bases)):
        yield f"```python\nclass {name}({bases})\n```"
    docstring = inspect.getdoc(thing) or ""
    yield as_markdown(docstring)
    if inspect.isclass(thing):
        parts = sections(docstring)
        in_tables = [item.name for heading in ("Parameters", "Attributes") for item in items(parts.get(heading, ""))]
        yield "\n".join(members(thing, in_tables))
    yield f"[The code]({notebook_of(inspect.getsource(inspect.getmodule(thing)))}#def-{name.lower()})"


def results(things: list[Any]) -> dict[str, type]:
    """The package's classes that these functions return, and those that the members of a class hand out."""
    found: dict[str, type] = {}
    for thing in (things := list(filter(callable, things))):  # which grows as we go
        types = " ".join(members(thing)) if inspect.isclass(thing) else ast.unparse(definition(thing).returns)
        for name in re.findall(r"(?:^|[:>|] |\[)'?([A-Z]\w*)", types):
            other = getattr(inspect.getmodule(thing), name, None)
            if inspect.isclass(other) and other.__module__.startswith("shredlit.") and name not in found:
                found[name] = other
                things.append(other)
    return found


def aliases(text: str) -> list[str]:
    """The type aliases that `text` uses, directly or through one another."""
    known = {}
    for path in MODULES:
        source = path.read_text(encoding="utf-8")
        for name, value, comment in re.findall(r'^(\w+): TypeAlias = "?(.+?)"?(?:  # (.*))?$', source, re.M):
            known[name] = f"- [`{name}`]({notebook_of(source)}) is `{value}`"
            if comment:
                known[name] += f": {prose(comment)}"
    used = [name for name in known if re.search(rf"[:>|\[] ?'?{name}\b", text)]
    for name in used:  # which grows as we go
        used += [other for other in re.findall(r"\w+", known[name].split("`")[3]) if other in known.keys() - used]
    return [known[name] for name in sorted(set(used))]


def api(package: str) -> Markdown:
    """A table of the names in a package's `__all__`, then an entry for each and for the classes that they return."""
    module = import_module(package)
    public = {name: getattr(module, name) for name in module.__all__}
    returned = results(list(public.values()))
    everything = public | {name: thing for name, thing in returned.items() if name not in shredlit.__all__}
    entries = "\n\n".join(part for item in everything.items() for part in entry(*item, item[0] not in returned))
    glance = table(["Name", "What it is"], [[f"[`{n}`](#{n})", summary(n, thing)] for n, thing in public.items()])
    types = aliases(entries)
    blocks = [glance, "## The names", entries, "## Types in the signatures", "\n".join(types)]
    return Markdown("\n\n".join(blocks if types else blocks[:3]))


def commands() -> Markdown:
    """What `--help` prints for the program and for each command."""
    top = click.Context(cli, info_name="shredlit", terminal_width=100, **cli.context_settings)
    blocks = [f"```text\n{top.get_help()}\n```"]
    for name in cli.list_commands(top):
        command = click.Context(cli.get_command(top, name), top, info_name=name)
        blocks += [f"## shredlit {name}", f"```text\n{command.get_help()}\n```"]
    return Markdown("\n\n".join(blocks))
