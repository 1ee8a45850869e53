"""What a script, the command line and the window call. Slow imports wait until they are needed."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from olas_core import Result, Watch
from olas_core.watch import UNWATCHED
from olas_planner.base.faults import Fault, InputError, naming_options
from olas_planner.base.table import Table

if TYPE_CHECKING:
    from olas_planner.report.plan.report import PlanReport
    from olas_planner.study.study import Study


def read(
    *files: str | PathLike[str],
    settings: Mapping[str, object] | Sequence[str] | None = None,
    columns: Mapping[str, str] | Sequence[str] | None = None,
) -> Study:
    """Read and check these files as one problem. Raises ``InputError`` with every fault found.

    ``settings`` and ``columns`` are ``--set`` and ``--column``: by name, or as ``"Name=value"``.
    """
    from olas_planner.importing.load import load_document
    from olas_planner.study.build import build_study

    if not files:
        raise ValueError("read needs at least one file")
    try:
        paths = [Path(file) for file in files]
        study = build_study(
            load_document(paths, settings=_texts(settings), columns=_texts(columns))
        )
    except InputError as error:
        found = naming_options(error.faults)
        errors, warnings = ([f for f in found if f.severity == s] for s in ("error", "warning"))
        raise InputError(errors, warnings) from None
    return replace(study, warnings=naming_options(study.warnings))


def _texts(options: Mapping[str, object] | Sequence[str] | None) -> Sequence[str]:
    if isinstance(options, Mapping):
        return [f"{name}={_as_typed(value)}" for name, value in options.items()]
    return options or ()


def _as_typed(value: object) -> str:
    if isinstance(value, list | tuple):
        return ";".join(map(str, value))
    if isinstance(value, date):
        return f"{value:%Y-%m-%d}"
    return "" if value is None else str(value)


@dataclass(frozen=True)
class Outcome:
    """An answer about a study: a sentence, tables, and what to bear in mind."""

    study: Study
    result: Result
    headline: str
    warnings: tuple[Fault, ...]
    _sheets: Sequence[Table]
    _report: PlanReport | None = None

    @property
    def tables(self) -> dict[str, Table]:
        """By title, which is also the sheet's name in a workbook."""
        return {table.title: table for table in self._sheets}

    def export(self, path: str | PathLike[str]) -> None:
        """Write the tables and the inputs to a new workbook. Raises ``SaveError``."""
        from olas_planner.base.seal import check_replaceable
        from olas_planner.export.results import export_results, export_tables

        check_replaceable(Path(path), "results")
        if self._report:
            export_results(Path(path), self._report)
        else:
            export_tables(Path(path), self.study.document, self._sheets)


def plan(study: Study, **options: Any) -> Outcome:
    """The best plan. ``options`` are the keywords of ``olas_core.solve``."""
    from olas_planner.planning import RunOptions, make_plan

    hooks = {name: options.pop(name) for name in ("stop", "observer") if name in options}
    report = make_plan(study, RunOptions(**options), **hooks)
    return Outcome(study, report.result, report.headline, report.warnings, report.sheets, report)


def negotiate(study: Study, watch: Watch = UNWATCHED) -> Outcome:
    """Every answer of the Negotiate page, and the scenarios. A stopped run keeps what it has."""
    from olas_planner.report.negotiation.questions import Negotiation
    from olas_planner.report.scenarios import scenario_sheets

    result = plan(study, method="exact", stop=watch.stop).result
    negotiation = Negotiation(study, result.plan)
    tables = (*negotiation.all_sheets(watch), *scenario_sheets(study, watch))
    return Outcome(study, result, negotiation.prices(watch).headline, study.warnings, tables)
