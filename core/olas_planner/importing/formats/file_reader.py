"""What every format's reader shares while it reads one file: progress, limits and refusals."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from dataclasses import dataclass
from pathlib import Path
from typing import IO, TypeVar

from olas_core.watch import Watch
from olas_planner.base.faults import Fault, InputError, cell_name
from olas_planner.importing.formats import limits

_CHUNK_BYTES = 1 << 17
_PIECE_LENGTH = 1 << 14
"""Both small enough that no single call on one holds the GIL for long."""
EXPORT_LESS = "Export fewer rows or columns, such as the last three years of this product's parts."
SAVE_AS_XLSX = "Open it in Excel and save it as an Excel workbook (.xlsx)."

_Result = TypeVar("_Result")


@dataclass
class Reading:
    path: Path
    watch: Watch
    _share: float = 0.0
    _stage: tuple[float, float] = (0.0, 1.0)
    _cells: int = 0
    _sheets: int = 0
    _unpacked: int = 0

    def begin_stage(self, part: float) -> None:
        """What follows is this part of the whole job; ``report`` takes shares of it."""
        self._stage = (self._share, part)

    def report(self, share: float | None = None) -> None:
        if share is not None:
            start, part = self._stage
            self._share = min(1.0, max(self._share, start + part * share))
        self.watch(f"Reading {self.path.name}", self._share)

    def chunks(self, stream: IO[bytes], size: int) -> Iterator[bytes]:
        """A stream of ``size`` bytes in pieces, as the whole of the current stage."""
        while chunk := stream.read(_CHUNK_BYTES):
            yield chunk
            self.report(stream.tell() / size)

    def pieces(self, text: str) -> Iterator[str]:
        """A text in pieces, as the whole of the current stage."""
        for start in range(0, len(text), _PIECE_LENGTH):
            yield text[start : start + _PIECE_LENGTH]
            self.report(start / len(text))

    def wait_for(self, call: Callable[[], _Result]) -> _Result:
        """Keep reporting during a library call that cannot. If cancelled, it ends unheeded."""
        outcome: Future[_Result] = Future()

        def run() -> None:
            try:
                outcome.set_result(call())
            except BaseException as error:
                outcome.set_exception(error)

        threading.Thread(target=run, daemon=True).start()
        while not wait([outcome], timeout=0.05).done:
            self.report()
        return outcome.result()

    def check_extent(self, sheet: str, rows: int, columns: int) -> None:
        """Refuse a sheet that reaches this far, if that is past a limit."""
        if rows > limits.MAX_ROWS:
            excess = f"more than the {limits.MAX_ROWS:,} rows that a sheet may have"
        elif columns > limits.MAX_COLUMNS:
            excess = f"more than the {limits.MAX_COLUMNS:,} columns that a sheet may have"
        elif self._cells + rows * columns > limits.MAX_CELLS:
            excess = f"which takes the file past the limit of {limits.MAX_CELLS:,} cells"
        else:
            return
        raise self.refusal(
            f"The sheet reaches as far as {cell_name(rows - 1, columns - 1)}, {excess}.",
            f"Delete any stray cells far below or beside the table. {EXPORT_LESS}",
            sheet=sheet,
        )

    def admit_unpacked(self, size: int) -> None:
        """Count bytes that a zipped workbook unpacks to against the file's limit."""
        self._unpacked += size
        if self._unpacked > limits.MAX_UNPACKED_BYTES:
            raise self.refusal(
                f"The file unpacks to {self._unpacked / 1e6:,.0f} MB, more than the limit of "
                f"{limits.MAX_UNPACKED_BYTES / 1e6:,.0f} MB.",
                EXPORT_LESS,
            )

    def admit_sheet(self, sheet: str, rows: int, columns: int) -> None:
        """Count a whole sheet against the file's limits."""
        self.check_extent(sheet, rows, columns)
        self._cells += rows * columns
        self._sheets += 1
        if self._sheets > limits.MAX_SHEETS:
            raise self.refusal(
                f"The file has more than the limit of {limits.MAX_SHEETS:,} sheets.",
                "Copy the sheets you need into a new workbook.",
            )

    def refusal(self, cause: str, remedy: str, *, sheet: str = "", cell: str = "") -> InputError:
        return InputError([Fault(cause, remedy, file=self.path.name, sheet=sheet, cell=cell)])

    def damaged(self) -> InputError:
        return self.refusal(
            "The file is damaged or incomplete.",
            "Download or export it again, or let Excel repair it and save a copy.",
        )

    def protected(self) -> InputError:
        return self.refusal(
            "The file is password-protected.",
            "Open it in Excel and save a copy with no password and no encrypting sensitivity "
            "label (File > Info > Protect Workbook).",
        )

    def foreign(self, kind: str) -> InputError:
        return self.refusal(
            f"The file is {kind}, not a spreadsheet that can be read.",
            "Choose an Excel, OpenDocument or CSV file, or export the data as one.",
        )
