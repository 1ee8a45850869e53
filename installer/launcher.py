"""The script inside both programs of the bundle."""

import os
import sys
from pathlib import Path

from olas_planner.base.user_folder import user_folder

if __name__ == "__main__":
    program = Path(sys.executable).stem.lower()
    # In a bundle, Numba takes its cache to be stale when the running executable is not the one
    # that wrote it. With one folder, the two programs would undo each other's work.
    os.environ.setdefault("NUMBA_CACHE_DIR", str(user_folder() / "compiled" / program))
    if sys.platform == "linux":
        # Another program that opens an export must not load the bundle's libraries. A second
        # copy of this one has to be told to find them again.
        os.environ["LD_LIBRARY_PATH"] = os.environ.get("LD_LIBRARY_PATH_ORIG", "")
        os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"
    if program == "olas":
        from olas_desktop import cli

        sys.exit(cli.main())
    from olas_desktop.window import app

    sys.exit(app.main())
