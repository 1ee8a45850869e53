import tomllib
from importlib import metadata

import environment
import pytest
import qt_libraries
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name


def test_all_that_the_program_and_its_tests_need_is_pinned_within_its_range():
    lines = environment.CONSTRAINTS.read_text("utf-8").splitlines()
    pins = [Requirement(line) for line in lines if line and not line.startswith("#")]
    versions = {
        canonicalize_name(pin.name): str(pin.specifier).removeprefix("==")
        for pin in pins
        if not pin.marker or pin.marker.evaluate()
    }
    project = tomllib.loads((environment.ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    wanted = project["dependencies"] + project["optional-dependencies"]["test"]
    while wanted:
        need = Requirement(wanted.pop())
        if not need.marker or need.marker.evaluate({"extra": ""}):
            assert versions[canonicalize_name(need.name)] in need.specifier
            wanted += metadata.requires(need.name) or []


def test_pip_runs_only_for_what_is_new(tmp_path, monkeypatch):
    installed, codes = [], [1, 0, 0, 0]
    monkeypatch.setattr(environment, "VENV", tmp_path)
    monkeypatch.setattr(environment, "CONSTRAINTS", tmp_path / "constraints.txt")
    monkeypatch.setattr(environment, "_has_pip", lambda: True)

    def pip(*arguments, folder):
        installed.append(arguments[-1])
        return codes.pop(0)

    monkeypatch.setattr(environment, "run_python", pip)
    environment.CONSTRAINTS.write_text("a==1")
    with pytest.raises(SystemExit, match="installation failed"):
        environment.set_up()
    for extras in ([], [], ["test"], [], ["test"]):
        environment.set_up(*extras)
    environment.CONSTRAINTS.write_text("a==2")
    environment.set_up()
    assert installed == [".", ".", ".[test]", ".[test]"]


def test_missing_libraries_are_named_with_the_command(monkeypatch):
    missing = ["libEGL.so.1", "libdbus-1.so.3", "libgthread-2.0.so.0", "libxkbcommon-x11.so.0"]
    monkeypatch.setattr(qt_libraries.sys, "platform", "linux")
    monkeypatch.setattr(qt_libraries.os, "geteuid", lambda: 1000, raising=False)
    monkeypatch.setattr(qt_libraries.shutil, "which", lambda name: name == "apt-get")
    monkeypatch.setattr(qt_libraries, "_missing_libraries", lambda display: missing)
    command = "sudo apt-get install -y libdbus-1-3 libegl1 libglib2.0-0 libxkbcommon-x11-0"
    with pytest.raises(SystemExit, match=command):
        qt_libraries.provide_qt_libraries("xcb")
