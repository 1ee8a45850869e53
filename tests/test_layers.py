"""Who may import what. Imports inside functions and for type checking count too."""

import ast
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
QT = {"PySide6", "shiboken6", "pyqtgraph"}
NETWORK = ("socket", "ssl", "http", "urllib.request", "urllib3", "requests", "httpx", "ftplib")
NETWORK += ("smtplib", "xmlrpc", "PySide6.QtNetwork", "PySide6.QtWebEngineCore")


def imports_of(source, package):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else ()
            module = [*base, node.module] if node.module else base
            yield from (".".join((*module, alias.name)) for alias in node.names)


def within(name, *packages):
    return any(f"{name}.".startswith(f"{package}.") for package in packages)


@pytest.fixture(scope="module")
def imports():
    """Every pair of a module of the program and a name that it imports."""
    pairs = []
    for top in (ROOT / "core" / "olas_core", ROOT / "core" / "olas_planner", ROOT / "olas_desktop"):
        for path in top.rglob("*.py"):
            parts = path.relative_to(top.parent).with_suffix("").parts
            names = imports_of(path.read_text("utf-8"), parts[:-1])
            pairs += ((".".join(parts), name) for name in names)
    return pairs


def test_every_form_of_import_is_seen():
    source = "import a.b\ndef f():\n  from c import d\n  from ..window import e\n  from . import g"
    assert list(imports_of(source, ("p", "q"))) == ["a.b", "c.d", "p.window.e", "p.q.g"]


def test_the_core_needs_only_numpy_and_numba(imports):
    used = {name.split(".")[0] for module, name in imports if within(module, "olas_core")}
    assert used - sys.stdlib_module_names == {"olas_core", "numpy", "numba"}


def test_only_the_window_knows_qt(imports):
    users = {module for module, name in imports if within(name, *QT, "olas_desktop.window")}
    assert users
    assert {module for module in users if not within(module, "olas_desktop.window")} == set()


def test_nothing_imports_a_way_to_the_network(imports):
    assert [(module, name) for module, name in imports if within(name, *NETWORK)] == []
