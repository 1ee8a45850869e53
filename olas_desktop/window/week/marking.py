"""The questions asked on marking orders as placed or as received."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from datetime import date

from PySide6.QtCore import QDate
from PySide6.QtWidgets import QDateEdit, QDialog, QDoubleSpinBox, QFormLayout, QLineEdit, QWidget

from olas_desktop.window.widgets.dialog import lay_out_dialog
from olas_desktop.window.widgets.text import Label
from olas_planner.base.formatting import counted, listed
from olas_planner.base.spelling import tidy
from olas_planner.edits.decisions import Edit
from olas_planner.replanning.marking import with_placed, with_received
from olas_planner.replanning.open_orders import OpenOrder
from olas_planner.replanning.week import Action
from olas_planner.study.study import Study


def ask_placed(
    parent: QWidget, study: Study, orders: Sequence[Action], take: Callable[[Edit], object]
) -> None:
    dialog, number, form = QDialog(parent), QLineEdit(placeholderText="Optional"), QFormLayout()
    form.addRow("&PO number", number)
    suppliers = listed(list(dict.fromkeys(each.supplier for each in orders)))
    text = f"{counted(len(orders), 'order')} to {suppliers} will be open from {study.today}."
    lay_out_dialog(
        dialog, "Mark as placed", "Mark as placed", Label(text, wrap=True), form, width=440
    )
    dialog.accepted.connect(lambda: take(with_placed(study, orders, tidy(number.text()))))
    number.setFocus()
    dialog.open()


def ask_received(
    parent: QWidget, study: Study, orders: Sequence[OpenOrder], take: Callable[[Edit], object]
) -> None:
    """One order may have come in part."""
    dialog, form = QDialog(parent), QFormLayout()
    day = QDateEdit(_as_qt(study.today))
    day.setDisplayFormat("yyyy-MM-dd")
    day.setDateRange(_as_qt(max(each.ordered for each in orders)), _as_qt(study.today))
    form.addRow("Received &on", day)
    units = QDoubleSpinBox(decimals=0 if orders[0].quantity % 1 == 0 else 4, maximum=1e12)
    units.setMinimum(10 ** -units.decimals())
    units.setValue(orders[0].quantity)
    offered = units.value()
    if len(orders) == 1:
        form.addRow("&Units", units)

    def receive() -> None:
        receipts = {each: each.quantity for each in orders}
        if units.value() != offered:
            receipts[orders[0]] = units.value()
        chosen = day.date()
        take(with_received(study, receipts, date(chosen.year(), chosen.month(), chosen.day())))

    parts = listed([study.problem.components[each.part].name for each in orders])
    text = Label(f"{parts} will move to Deliveries and into stock.", wrap=True)
    lay_out_dialog(dialog, "Mark as received", "Mark as received", text, form, width=440)
    dialog.accepted.connect(receive)
    day.setFocus()
    dialog.open()


def _as_qt(day: date) -> QDate:
    return QDate(day.year, day.month, day.day)
