import re

import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices, QTextDocument

from olas_desktop.bundled import bundled


@pytest.fixture
def viewer(window):
    window.show_help()
    return window.help_viewer


def test_every_page_of_the_manual_is_listed_with_the_guide_first(viewer):
    assert viewer.topics.count() == len(list(bundled("docs").glob("*.md")))
    assert (viewer.topic, viewer.topics.currentRow()) == ("guide.md", 0)


def test_a_link_leads_to_its_heading(viewer):
    viewer.show_topic("guide.md#keyboard-and-appearance")
    assert viewer.browser.textCursor().block().text() == "Keyboard and appearance"


def test_the_manuals_links_and_pictures_exist():
    folder = bundled("docs")
    pages = [*folder.glob("*.md"), folder.parent / "README.md"]
    assert len(pages) > 10
    for page in pages:
        for name, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)", page.read_text("utf-8")):
            target = page.parent / (name or page.name)
            assert target.exists(), (page.name, name)
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text("utf-8").lower(), re.MULTILINE)
                slugs = [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]
                assert anchor in slugs, (page.name, name, anchor)


def test_nothing_outside_the_manual_is_opened(viewer, monkeypatch):
    monkeypatch.setattr(QDesktopServices, "openUrl", pytest.fail)
    viewer.browser.anchorClicked.emit(QUrl("https://example.invalid/guide.md"))
    assert viewer.topic == "guide.md"
    assert "example.invalid" in viewer.banner.label.text()
    outside = QUrl.fromLocalFile(bundled("resources", "icons/olas.png"))
    assert viewer.browser.loadResource(QTextDocument.ImageResource.value, outside).width() == 1


def test_search_goes_on_into_other_topics(qtbot, viewer):
    viewer.search.setText("Preiseinheit")
    qtbot.keyClick(viewer.search, Qt.Key.Key_Return)
    assert viewer.topic != "guide.md"
    assert viewer.browser.textCursor().selectedText() == "Preiseinheit"
