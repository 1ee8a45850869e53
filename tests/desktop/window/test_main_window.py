import shutil

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QMenu,
    QMessageBox,
    QPushButton,
    QTabBar,
    QTabWidget,
)

from olas_desktop.bundled import bundled
from olas_desktop.window.data.grid import Grid
from olas_desktop.window.preferences import preferences, recent_files
from olas_desktop.window.shell.pages import PAGES
from olas_desktop.window.theme import DARK, colours
from olas_desktop.window.widgets.chart import Chart


@pytest.fixture
def workbook(tmp_path):
    return shutil.copyfile(bundled("resources", "example.xlsx"), tmp_path / "R&D, März.xlsx")


def drop(window, url):
    data = QMimeData()
    data.setUrls([url])
    how = Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    entering = QDragEnterEvent(QPoint(400, 300), *how)
    QApplication.sendEvent(window, entering)
    if entering.isAccepted():
        QApplication.sendEvent(window, QDropEvent(QPointF(400, 300), *how))
    return entering.isAccepted()


def answer(window, text):
    (box,) = [box for box in window.findChildren(QMessageBox) if box.isVisible()]
    next(button for button in box.buttons() if button.text() == text).click()


def test_a_dropped_file_opens_and_becomes_a_recent_one(qtbot, window, workbook, settle):
    with qtbot.waitSignal(window.session.opened, timeout=30_000):
        assert drop(window, QUrl.fromLocalFile(workbook))
    settle()
    assert window.windowTitle().startswith(workbook.name)
    assert recent_files() == [workbook]
    (button,) = window.page("Start").recent_buttons
    assert button.text() == "R&&D, März.xlsx"
    with qtbot.waitSignal(window.session.opened, timeout=30_000):
        button.click()


def test_a_dropped_web_address_is_refused(window):
    assert not drop(window, QUrl("https://example.invalid/parts.xlsx"))


def test_a_missing_file_is_named_and_the_open_data_stays(solved_window, tmp_path, settle):
    report = solved_window.session.report
    solved_window.open_files([tmp_path / "gone.xlsx"])
    settle()
    assert "gone.xlsx" in solved_window.findChild(QMessageBox).text()
    assert solved_window.session.report is report
    assert recent_files() == []


def test_data_with_errors_opens_on_the_data_page(window, example_session, settle):
    window.session.open(example_session.document.with_setting("Backlog cost", None))
    settle()
    assert window.pages.current_name == "Data"
    assert "1 problem" in window.statusBar().state.text()


def test_closing_asks_about_unsaved_changes(qtbot, solved_window):
    session = solved_window.session
    session.edit(session.document.with_setting("Product", "Pump"), "rename")
    assert solved_window.isWindowModified()
    assert not solved_window.close()
    answer(solved_window, "Cancel")
    assert not solved_window.close()
    answer(solved_window, "Don't save")
    qtbot.waitUntil(solved_window.isHidden)


def test_the_edit_menu_undoes_redoes_and_copies(qapp, solved_window):
    session, menus = solved_window.session, solved_window.menus
    session.edit(session.document.with_setting("Product", "Pump"), "rename")
    menus.undo.trigger()
    assert not session.modified
    menus.redo.trigger()
    assert session.name == "Pump"
    solved_window.page("Plan").views["Recommendation"].view.setFocus()
    qapp.focusWidget().selectAll()
    menus.copy.trigger()
    assert qapp.clipboard().text().startswith("Component\t")


def test_the_chosen_theme_is_applied_and_remembered(window):
    window.menus.themes["dark"].trigger()
    assert colours() is DARK
    assert preferences().value("theme") == "dark"


def test_no_two_menu_entries_share_a_key(window):
    menus = window.menuBar().findChildren(QMenu)
    keys = [key.toString() for menu in menus for a in menu.actions() for key in a.shortcuts()]
    assert len(keys) == len(set(keys)) > 15
    for menu in menus:
        letters = [QKeySequence.mnemonic(action.text()).toString() for action in menu.actions()]
        letters = list(filter(None, letters))
        assert len(letters) == len(set(letters)), menu.title()


@pytest.mark.parametrize("name", ["Data", "Plan", "Evidence", "Negotiate"])
def test_the_same_keys_filter_and_turn_the_tabs_on_every_page(qtbot, solved_window, settle, name):
    def press(key):
        qtbot.keyClick(QApplication.focusWidget(), key, Qt.KeyboardModifier.ControlModifier)

    solved_window.show_page(name)
    settle()
    press(Qt.Key.Key_F)
    assert QApplication.focusWidget().placeholderText() == "Filter"
    bars = solved_window.page(name).findChildren(QTabBar)
    before = [bar.currentIndex() for bar in bars]
    press(Qt.Key.Key_PageDown)
    assert sum(bar.currentIndex() for bar in bars) == sum(before) + 1
    press(Qt.Key.Key_PageUp)
    assert [bar.currentIndex() for bar in bars] == before


def every_view(window, settle):
    for name in PAGES:
        window.show_page(name)
        page = window.page(name)
        tabs = page.tabs if name == "Plan" else page.findChild(QTabWidget)
        for index in range(tabs.count() if tabs else 1):
            if tabs:
                tabs.setCurrentIndex(index)
            settle()
            for _ in range(20):  # A new size climbs one layout with each pass.
                QApplication.processEvents()
            settle()
            for _ in range(20):
                QApplication.processEvents()
            yield f"{name} {index}", page


def test_every_page_fits_a_small_laptop_without_scrolling(solved_window, settle):
    for name, page in every_view(solved_window, settle):
        area = solved_window.pages.currentWidget()
        assert not area.horizontalScrollBar().maximum(), name
        assert not area.verticalScrollBar().maximum(), name
        for button in page.findChildren(QAbstractButton):
            if button.isVisible() and button.text():
                assert button.width() >= button.minimumSizeHint().width(), (name, button.text())


def test_the_keyboard_reaches_every_button(solved_window, settle, qtbot):
    with qtbot.waitActive(solved_window):
        solved_window.activateWindow()
    for name, page in every_view(solved_window, settle):
        solved_window.side_bar.list.setFocus()
        reached = []
        while (focused := QApplication.focusWidget()) not in reached:
            reached.append(focused)
            qtbot.keyClick(focused, Qt.Key.Key_F6 if isinstance(focused, Grid) else Qt.Key.Key_Tab)
        buttons = [b for b in page.findChildren(QPushButton) if b.isVisible() and b.isEnabled()]
        assert [each.text() for each in buttons if each not in reached] == [], name


def test_the_window_can_shrink_to_that_laptop_at_double_size(solved_window, settle):
    solved_window.resize(683, 350)
    for name, page in every_view(solved_window, settle):
        assert solved_window.size().toTuple() == (683, 350), name
        assert page.size().expandedTo(page.minimumSizeHint()) == page.size(), name
        assert not solved_window.pages.currentWidget().horizontalScrollBar().maximum(), name


@pytest.mark.parametrize("size", [(960, 510), (683, 350)])
def test_no_chart_is_cut_off_at_double_size(solved_window, settle, size):
    solved_window.resize(*size)
    charts = 0
    for name, page in every_view(solved_window, settle):
        for chart in filter(Chart.isVisible, page.findChildren(Chart)):
            charts += 1
            inner = chart.canvas
            while inner is not page:
                assert inner.parentWidget().rect().contains(inner.geometry()), name
                inner = inner.parentWidget()
    assert charts > 10
