from dataclasses import asdict
from datetime import date

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QKeySequence, QTextDocument

from olas_desktop.window.optimise.cost_scale import CostScale
from olas_desktop.window.theme import DARK, LIGHT, colours, theme
from olas_desktop.window.widgets.chart import Chart
from olas_desktop.window.widgets.column_widths import Need, share_width
from olas_desktop.window.widgets.messages import show_message
from olas_desktop.window.widgets.table_view import TableView
from olas_desktop.window.widgets.text import tooltip
from olas_planner.base.table import Field, Style, Table

MARKUP = "<b>Bolt</b> & <img src='x'>"
PARTS = Table(
    "Parts",
    (Field("Part"), Field("Price", Style.MONEY), Field("Release", Style.DATE)),
    (
        ("00417", 1200.5, date(2030, 3, 1)),
        ("=A-12", 90.0, None),
        (MARKUP, 300.0, date(2030, 1, 9)),
    ),
    marks=((1, 1, "changed"),),
)


@pytest.fixture
def parts(qtbot):
    view = TableView()
    qtbot.addWidget(view)
    view.set_table(PARTS)
    return view


def as_shown(markup):
    document = QTextDocument()
    document.setHtml(markup)
    return document.toPlainText()


def test_sorting_is_by_value_with_blanks_last(parts):
    parts.view.sortByColumn(1, Qt.SortOrder.AscendingOrder)
    assert parts.model.order == [1, 2, 0]
    assert parts.model.index(0, 1).data(Qt.ItemDataRole.FontRole).bold()
    for direction, order in ((Qt.AscendingOrder, [2, 0, 1]), (Qt.DescendingOrder, [0, 2, 1])):
        parts.view.sortByColumn(2, direction)
        assert parts.model.order == order


def test_the_filter_needs_every_word_and_rows_keep_their_numbers(qtbot, parts):
    parts.filter.setText("2030 BOLT")
    assert parts.model.order == [2]
    with qtbot.waitSignal(parts.row_selected) as selected:
        parts.select_row(2)
    assert selected.args == [2]


def test_copying_keeps_text_as_text_and_numbers_unrounded(qapp, parts):
    parts.view.copy_all()
    data = qapp.clipboard().mimeData()
    assert data.text().replace(",", ".").splitlines()[:3] == [
        "Part\tPrice\tRelease",
        "00417\t1200.5\t2030-03-01",
        "'=A-12\t90\t",
    ]
    assert data.html().count("mso-number-format") == 6
    assert MARKUP in as_shown(data.html())


def test_the_copy_key_takes_the_selected_rows(qtbot, qapp, parts):
    parts.select_row(1)
    keys = QKeySequence(QKeySequence.StandardKey.Copy)[0]
    qtbot.keyClick(parts.view, keys.key(), keys.keyboardModifiers())
    assert qapp.clipboard().text() == "'=A-12\t90\t\n"


@pytest.mark.parametrize(
    ("room", "widths"),
    [(1200, [120, 740, 340]), (510, [60, 370, 80]), (100, [60, 100, 80])],
    ids=["spare room is shared", "a blank column gives way first", "none goes below its least"],
)
def test_columns_share_the_width(room, widths):
    needs = [Need(60, [60] * 20), Need(100, [370] * 20), Need(80, [170] + [0] * 19)]
    assert share_width(needs, room) == widths


def test_long_text_wraps_to_fit_wherever_it_is_in_a_long_table(qtbot, parts):
    sentence = "Replaces another supplier, and is ordered a good many working days earlier. " * 2
    rows = [("A", 1.0, "As today")] * 5000
    rows[2501] = ("B", 123_456_789.0, sentence)
    fields = (Field("Part"), Field("Price", Style.MONEY), Field("Change"))
    parts.resize(520, 300)
    parts.show()
    parts.set_table(Table("Changes", fields, tuple(rows)))
    parts.select_row(2501)
    view = parts.view
    qtbot.waitUntil(lambda: view.rowHeight(2501) >= view.sizeHintForRow(2501) > view.rowHeight(0))
    assert view.horizontalScrollBar().maximum() == 0
    assert view.columnWidth(1) >= view.sizeHintForIndex(parts.model.index(2501, 1)).width()
    parts.filter.setText("Replaces")
    qtbot.waitUntil(lambda: view.rowHeight(0) >= view.sizeHintForRow(0))


def test_markup_in_a_users_text_is_shown_as_typed(qtbot):
    chart = Chart(MARKUP)
    qtbot.addWidget(chart)
    box = show_message(chart, MARKUP)
    assert as_shown(tooltip(MARKUP)) == MARKUP
    assert chart.plot.getAxis("bottom").label.toPlainText().strip() == MARKUP
    assert (box.text(), box.textFormat()) == (MARKUP, Qt.TextFormat.PlainText)


def test_escape_takes_the_last_choice_of_a_message(qtbot, parts):
    taken = []
    choices = {name: lambda name=name: taken.append(name) for name in ("Retry", "Cancel")}
    qtbot.keyClick(show_message(parts, "Locked", choices=choices), Qt.Key.Key_Escape)
    qtbot.waitUntil(lambda: taken == ["Cancel"])


def test_a_chart_is_painted_again_in_the_new_theme(qtbot):
    chart = Chart()
    qtbot.addWidget(chart)
    chart.draw(lambda: chart.line([0, 1], [0, 1], colours().series[0]))
    theme().apply("dark")
    (curve,) = chart.plot.listDataItems()
    assert curve.opts["pen"].color() == QColor(DARK.series[0])
    assert chart.canvas.backgroundBrush().color() == QColor(DARK.surface)


def luminance(colour):
    channels = QColor(colour).getRgbF()[:3]
    linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


@pytest.mark.parametrize("scheme", [LIGHT, DARK])
def test_text_has_the_contrast_that_wcag_asks_for(scheme):
    named = asdict(scheme)
    inks = ("text", "muted", "accent", "good", "warning", "error")
    pairs = [(ink, paper) for ink in inks for paper in ("window", "surface", "stripe")]
    pairs += [("text", paper) for paper in named if paper.endswith(("_soft", "selection"))]
    for pair in [*pairs, ("on_accent", "accent")]:
        darker, lighter = sorted(luminance(named[name]) for name in pair)
        assert (lighter + 0.05) / (darker + 0.05) >= 4.5, pair


@pytest.mark.parametrize(
    ("floor", "best", "top"), [(1e6, 1e6 + 20, 1e6 + 9000), (0, 0.5, 400), (7, 7, 7), (0, 0, 0)]
)
def test_cost_ticks_stand_where_their_labels_say(floor, best, top):
    scale = CostScale.spanning(floor, best, top)
    ticks = scale.ticks()
    assert len({label for _, label in ticks}) == len(ticks) >= 4
    for position, label in ticks:
        assert scale.position(float(label.replace(",", ""))) == pytest.approx(position)


def test_the_gap_stays_visible_under_a_mean_that_dwarfs_it():
    scale = CostScale.spanning(1000, 1010, 11_000)
    assert scale.position(1010) / scale.position(11_000) > 0.2
