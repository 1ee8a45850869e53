"""ERP codes that mark an order line as cancelled, reversed or returned."""

from __future__ import annotations

from olas_desktop.reading.columnar import Columnar
from olas_desktop.reading.spelling import fold, folded
from olas_desktop.reading.values import cell_text

_TICKED = folded("x, 1, true, yes, y, oui, vrai, ja, wahr")
_FLAGS = (
    (
        folded("Movement type, MvT, Bewegungsart, BwA, BWART, Code mouvement, Type de mouvement"),
        {
            **dict.fromkeys(("102", "104", "106", "108", "110", "123", "162"), "reversal"),
            **dict.fromkeys(("122", "124", "161"), "return"),
        },
    ),
    (
        folded("Deletion indicator, Löschkennzeichen, LOEKZ, Témoin de suppression"),
        dict.fromkeys(("l", "x"), "cancelled"),
    ),
    (folded("Debit/Credit Ind., Soll/Haben-Kennz., SHKZG"), {"h": "reversal"}),
    (folded("Is return, Returns item, Retourenposition"), dict.fromkeys(_TICKED, "return")),
    (folded("Cancelled, Canceled, Annulé, Storniert"), dict.fromkeys(_TICKED, "cancelled")),
    (folded("docstatus"), {"2": "cancelled"}),
)


def status_from_flags(table: Columnar) -> None:
    """Puts into Status, in words, what the user's own columns say in codes."""
    for header, (origin, codes) in table.extras.items():
        for headers, meanings in _FLAGS:
            if fold(header) not in headers:
                continue
            said = {code: meanings.get(fold(cell_text(code))) for code in set(codes)}
            statuses = zip(codes, table.column("Status"), strict=True)
            table.values["Status"] = [said[code] or status for code, status in statuses]
            table.origins.setdefault("Status", origin)
