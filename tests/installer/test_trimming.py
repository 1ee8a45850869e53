from trimming import trim


def test_a_library_goes_only_if_nothing_but_dropped_plugins_needs_it():
    links = {
        "PySide6/QtGui.abi3.so": ["libGui.so"],
        "PySide6/Qt/plugins/platforms/libqxcb.so": ["libGui.so"],
        "PySide6/Qt/plugins/platforms/libqvnc.so": ["libGui.so", "@rpath/QtNetwork"],
        "PySide6/plugins/tls/qopensslbackend.dll": [],
        "PySide6/Qt/lib/QtNetwork.framework/Versions/A/QtNetwork": ["libkrb.so", "libz.so"],
        "PySide6/Qt/lib/libGui.so": [],
        "libkrb.so": [],
        "libz.so": [],
        "llvmlite/libllvmlite.so": ["libz.so"],
    }
    data = ["PySide6/Qt/lib/QtNetwork.framework/Info.plist", "PySide6/Qt/translations/qt_de.qm"]
    entries = [(place, place, "BINARY") for place in links]
    entries += [(place, place, "DATA") for place in (*data, "olas_desktop/docs/guide.md")]
    assert [place for place, _, _ in trim(entries, links.get)] == [
        "PySide6/QtGui.abi3.so",
        "PySide6/Qt/plugins/platforms/libqxcb.so",
        "PySide6/Qt/lib/libGui.so",
        "libz.so",
        "llvmlite/libllvmlite.so",
        "olas_desktop/docs/guide.md",
    ]


def test_type_stubs_go_and_source_stays():
    entries = [(place, place, "DATA") for place in ("pyqtgraph/Qt/QtTest.pyi", "olas_core/cost.py")]
    assert trim(entries, lambda source: []) == entries[1:]
