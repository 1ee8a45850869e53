"""PyInstaller's recipe: two programs that share one folder of libraries."""

import os
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from PIL import Image
from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis
from PyInstaller.depend.bindepend import get_imports
from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

sys.path.insert(0, str(Path("installer").resolve()))

from binaries import oldest_macos, stripped
from environment import MACOS, ROOT
from kernel_cache import SHIPPED
from licences import third_party_licences
from packages import DIST, NAME, RECIPE, SIGN_IDENTITY, VERSION, WINDOWS_ICON
from packed_llvm import LIBRARY, pack
from trimming import trim

ICON = ROOT / "resources" / "icons" / "olas.png"
LICENCES = ROOT / "build" / "THIRD-PARTY-LICENCES.txt"
UNUSED_QT = ("DBus", "Network", "Qml", "Quick", "Test", "UiTools")
# What the libraries would import if it happened to be installed, or only for their own tests.
UNUSED = ("PIL", "_pytest", "jinja2", "matplotlib", "mypy", "pandas", "pygments", "pytest")
UNUSED += ("readline", "scipy", "setuptools", "tkinter", "zstandard.backend_cffi", "zstandard._cffi", "xlsxwriter", "lxml.html", "lxml.isoschematron", "lxml.objectify", "pyqtgraph.examples", "pyqtgraph.opengl")


def windows_version(program):
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, VERSION.split(".")), 0)
    fields = {
        "FileDescription": NAME,
        "FileVersion": VERSION,
        "OriginalFilename": f"{program}.exe",
        "ProductName": NAME,
        "ProductVersion": VERSION,
    }
    table = info.StringTable("040904B0", [info.StringStruct(*field) for field in fields.items()])
    language = info.VarFileInfo([info.VarStruct("Translation", [0x0409, 1200])])
    fixed = info.FixedFileInfo(filevers=numbers, prodvers=numbers)
    return info.VSVersionInfo(fixed, [info.StringFileInfo([table]), language])


def executable(program, *, console):
    on_windows = sys.platform == "win32"
    return EXE(
        archive,
        analysis.scripts,
        name=program,
        console=console,
        exclude_binaries=True,
        upx=False,
        icon=str(WINDOWS_ICON) if on_windows else None,
        version=windows_version(program) if on_windows else None,
        codesign_identity=SIGN_IDENTITY,
        entitlements_file=str(RECIPE / "entitlements.plist"),
    )


KERNELS = ROOT / "build" / SHIPPED
shutil.rmtree(KERNELS, ignore_errors=True)
subprocess.run([sys.executable, ROOT / "installer" / "kernel_cache.py", KERNELS], check=True)

# Numba needs Microsoft's C++ runtime and brings none. Qt's binding does, in a folder of its own.
runtime = Path(find_spec("shiboken6").origin).parent.glob("msvcp140*.dll")

analysis = Analysis(
    [str(ROOT / "installer" / "launcher.py")],
    pathex=[str(ROOT), str(ROOT / "core"), str(ROOT / "installer")],
    binaries=[(str(file), ".") for file in runtime],
    datas=[
        (str(KERNELS), SHIPPED),
        (str(ROOT / "resources"), "olas_desktop/resources"),
        (str(ROOT / "docs"), "olas_desktop/docs"),
        *collect_data_files("holidays"),
        *collect_data_files("olas_planner"),
        *copy_metadata("holidays"),
    ],
    # These are imported by name, where the analysis cannot see it.
    hiddenimports=[
        *collect_submodules("holidays", on_error="raise"),
        *collect_submodules("olas_core", on_error="raise"),
        *collect_submodules("olas_planner", on_error="raise"),
        *collect_submodules("olas_desktop", on_error="raise"),
        "PySide6.QtOpenGL",
        "PySide6.QtOpenGLWidgets",
    ],
    excludes=[*UNUSED, *(f"PySide6.Qt{module}" for module in UNUSED_QT)],
    # Code in the archive has relative file names. For such kernels Numba ignores the cache folder
    # that it is given, and compiles again in each working folder.
    module_collection_mode={"olas_core": "py"},
)
files = trim(
    [*analysis.binaries, *analysis.datas], lambda file: (name for name, _ in get_imports(file))
)
LICENCES.write_text(
    third_party_licences(
        [Path(place).parts[0] for place, _, _ in (*analysis.pure, *files)],
        [source for _, source, kind in files if kind == "BINARY"],
    ),
    encoding="utf-8",
)
if sys.platform == "linux":
    files = stripped(files, ROOT / "build" / "stripped")
    (llvm,) = (each for each in files if each[0].endswith(LIBRARY) and each[2] != "SYMLINK")
    packed = pack(Path(llvm[1]), ROOT / "build")
    files = [each for each in files if not each[0].endswith(LIBRARY)]
    files.append((packed.name, str(packed), "DATA"))
Image.open(ICON).save(WINDOWS_ICON)

archive = PYZ(analysis.pure)
folder = COLLECT(
    executable("olas-desktop", console=False), executable("olas", console=True), files, name="olas"
)
for extra in (LICENCES, ICON):
    (DIST / "olas" / extra.name).write_bytes(extra.read_bytes())

if sys.platform == "darwin":
    from PyInstaller.building.osx import BUNDLE

    os.environ["PYINSTALLER_STRICT_BUNDLE_CODESIGN_ERROR"] = "1"  # Else it is only a warning.
    oldest = oldest_macos(source for _, source, kind in files if kind in ("BINARY", "EXTENSION"))
    if oldest > MACOS:
        sys.exit(f"These libraries need macOS {oldest}, not {MACOS}. Build with Python 3.13.")
    BUNDLE(
        folder,
        [(LICENCES.name, str(LICENCES), "DATA")],
        name=f"{NAME}.app",
        icon=str(ICON),
        version=VERSION,
        bundle_identifier="org.olas.planner",
        info_plist={
            "CFBundleExecutable": "olas-desktop",
            "CFBundleVersion": VERSION,
            "LSBackgroundOnly": False,
            "LSMinimumSystemVersion": "{}.{}".format(*oldest),
            "NSHighResolutionCapable": True,
            # Files can be dropped on the icon, while Excel stays their default program.
            "CFBundleDocumentTypes": [
                {
                    "CFBundleTypeName": "Spreadsheet",
                    "CFBundleTypeRole": "Viewer",
                    "LSHandlerRank": "Alternate",
                    "LSItemContentTypes": ["public.spreadsheet", "public.delimited-values-text"],
                }
            ],
        },
    )
