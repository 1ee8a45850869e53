import os
import sys
from pathlib import Path

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if sys.platform == "win32":
    # The offscreen platform looks nowhere else for fonts there, and some tests measure text.
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["SYSTEMROOT"], "Fonts")))


@pytest.fixture(scope="session")
def shared():
    """The folder of outside data beside the checkout. Tests that need it skip without it."""
    folder = Path(__file__).parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("../shared is absent")
    return folder


@pytest.fixture(autouse=True)
def _private_user_folder(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("OLAS_HOME", str(tmp_path_factory.mktemp("home")))


@pytest.fixture(scope="session")
def cases():
    """Synthetic workbooks with known optima."""
    return Path(__file__).parent / "cases"
