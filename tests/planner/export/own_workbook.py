"""A planner's own workbook, with all that a round trip must keep."""

from datetime import date

import openpyxl
import xlsxwriter


def own_workbook(path):
    with xlsxwriter.Workbook(path) as book:
        settings, offers, mine = map(book.add_worksheet, ("Settings", "Offers", "Mine"))
        day, yellow = (
            book.add_format({"num_format": "dd.mm.yyyy"}),
            book.add_format({"bg_color": "yellow"}),
        )
        rows = [
            ("Setting", "Value"),
            ("Backlog cost", 5),
            ("Annual holding rate", 0.25),
            ("Quantity", 10),
        ]
        for at, row in enumerate(rows):
            settings.write_row(at, 0, row)
        settings.write_row(4, 0, ("Due date", date(2027, 6, 1)), day)
        settings.write_row(5, 0, ("Today", date(2027, 5, 20)), day)
        headers = ("Component", "Supplier", "Price", "Shortest", "Most likely", "Longest")
        data = [
            ("Gear", "Acme", 10, 2, 4, 8),
            ("Gear", "Bolt & Co", 11, 2, 4, 8),
            ("Axle", "Acme", 5, 1, 2, 30),
        ]
        offers.add_table(0, 0, 3, 5, {"data": data, "columns": [{"header": h} for h in headers]})
        offers.write(1, 2, 10, yellow)
        offers.write_comment("C2", "Agreed in May")
        offers.conditional_format("C2:C4", {"type": "data_bar", "data_bar_2010": True})
        mine.write_formula("A1", "=SUM(Offers!C2:C4)", None, 26)
        mine.write_formula("A2", "=A1*2", None, 52)
        mine.insert_textbox("C3", "Ask about the axle")
        mine.add_sparkline("B1", {"range": "Offers!C2:C4"})
        chart = book.add_chart({"type": "column"})
        chart.add_series({"values": "=Offers!$C$2:$C$4"})
        mine.insert_chart("H2", chart)
        book.define_name("Prices", "=Offers!$C$2:$C$4")
    return path


def records(path, sheet, header=4):
    headers, *rows = openpyxl.load_workbook(path)[sheet].iter_rows(min_row=header, values_only=True)
    return [dict(zip(headers, row, strict=True)) for row in rows]


def edit(path, change):
    book = openpyxl.load_workbook(path)
    change(book)
    book.save(path)
