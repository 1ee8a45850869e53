"""Build the self-contained program in dist/olas/ and, beside it, this system's installer.

python installer/build.py

Windows needs NSIS. On macOS, set OLAS_SIGN_IDENTITY to a Developer ID to sign, and
OLAS_NOTARY_PROFILE to a notarytool keychain profile to notarise as well.
"""

from __future__ import annotations

import argparse
import sys

from environment import ROOT, run_python, set_up
from packages import DIST, make_package
from qt_libraries import provide_qt_libraries


def main() -> int:
    argparse.ArgumentParser(usage=__doc__).parse_args()
    set_up("bundle")
    provide_qt_libraries("xcb")  # PyInstaller copies them into the bundle.
    recipe = "installer/recipe/olas.spec"
    if failure := run_python("-m", "PyInstaller", "--noconfirm", "--clean", recipe, folder=ROOT):
        return failure
    package = make_package()
    files = (path for path in (DIST / "olas").rglob("*") if not path.is_symlink())
    unpacked = sum(path.stat().st_size for path in files if path.is_file())
    print(f"{DIST / 'olas'}: {unpacked / 1e6:.0f} MB")
    print(f"{package}: {package.stat().st_size / 1e6:.0f} MB")
    return 0


if __name__ == "__main__":
    sys.exit(main())
