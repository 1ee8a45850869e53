import pytest
from PySide6.QtWidgets import QDialog, QDoubleSpinBox, QFileDialog, QLineEdit

from olas_planner.workbook.sheets import DEMAND, OPEN_ORDERS
from tests.planner.export.own_workbook import records
from tests.planner.study.documents import document, offer


@pytest.fixture
def view(window, settle):
    window.open_example(family=True)
    settle()
    assert window.pages.current_name == "This week"
    return window.page("This week").view


def dialog_of(view):
    (dialog,) = filter(QDialog.isVisible, view.findChildren(QDialog))
    return dialog


def test_placed_orders_leave_the_list_and_are_saved(window, view, settle, names, tmp_path):
    count, awaited = len(view.release.table.rows), len(view.chase.table.rows)
    assert view.headline.text().startswith(f"Release {count} orders")
    view.release.select_row(0)
    view.placed.click()
    dialog_of(view).findChild(QLineEdit).setText("4711")
    dialog_of(view).accept()
    settle()
    assert window.session.document.table(OPEN_ORDERS).column("Order")[-1] == "4711"
    assert len(view.release.table.rows) == count - 1
    view.placed.click()
    dialog_of(view).accept()
    names.append(tmp_path / "week.xlsx")
    window.saving.save()
    settle()
    assert view.headline.text().startswith("Nothing to release")
    assert len(records(tmp_path / "week.xlsx", "Orders to chase")) == awaited + count


def test_a_part_delivery_goes_into_stock(view, settle):
    order = view.report.awaited[0].order
    before = view.report.week.balances[order.part]
    view.chase.select_row(0)
    view.received.click()
    dialog_of(view).findChild(QDoubleSpinBox).setValue(3)
    dialog_of(view).accept()
    settle()
    after = view.report.week.balances[order.part]
    assert (after.stock, after.on_order) == (before.stock + 3, before.on_order - 3)


def test_a_finished_build_leaves_demand(window, view, settle):
    view.builds.select_row(0)
    view.built.click()
    settle()
    assert len(window.session.document.table(DEMAND).rows) == len(view.builds.table.rows) == 8


def test_each_supplier_gets_its_own_orders(window, view, answer, tmp_path, monkeypatch):
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(tmp_path))
    next(iter(window.page("This week").send.entries())).act()
    answer("Close")
    sent = [len(records(path, "Orders")) for path in tmp_path.glob("Orders *.xlsx")]
    orders = view.report.week.to_release
    assert (len(sent), sum(sent)) == (len({each.supplier for each in orders}), len(orders))


def test_the_timeline_tells_of_a_build_and_then_its_orders(window, view):
    window.show_page("This week", "Timeline")
    assert view.timeline.describe(0).startswith("60 × Geared motor GM-400")
    assert "In time" in view.timeline.describe(3)


def test_the_page_stays_out_of_sight_and_says_what_it_lacks(window, settle):
    window.session.open(document(offers=[offer()]))
    settle()
    rows = [window.side_bar.list.item(at) for at in range(window.side_bar.list.count())]
    assert [each.text().strip() for each in rows if each.isHidden()] == ["This week"]
    window.show_page("This week")
    settle()
    assert "what is due" in window.page("This week").view.placeholder.text.text()
