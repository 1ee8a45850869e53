"""The script inside both programs of the bundle."""

import os
import sys
from pathlib import Path

from kernel_cache import SHIPPED, use_copy_of
from packed_llvm import PACKED, unpack_when_needed

from olas_planner.base.user_folder import user_folder

if __name__ == "__main__":
    program = Path(sys.executable).stem.lower()
    use_copy_of(Path(__file__).parent / SHIPPED, user_folder() / SHIPPED)
    if sys.platform == "linux":
        unpack_when_needed(Path(__file__).parent / PACKED)
        # Another program that opens an export must not load the bundle's libraries. A second
        # copy of this one has to be told to find them again.
        os.environ["LD_LIBRARY_PATH"] = os.environ.get("LD_LIBRARY_PATH_ORIG", "")
        os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"
    if program == "olas":
        from olas_desktop import cli

        sys.exit(cli.main())
    from olas_desktop.window import app

    sys.exit(app.main())
