"""What a script, the command line and the window call. Slow imports wait until they are needed."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from olas_core import Result, Watch
from olas_core.stopping import never
from olas_core.watch import UNWATCHED
from olas_planner.base.faults import Fault, InputError, naming_options
from olas_planner.base.table import Table

if TYPE_CHECKING:
    from olas_planner.export.selection import Selection
    from olas_planner.replanning.week import Week
    from olas_planner.study.study import Study


def read(
    *files: str | PathLike[str],
    settings: Mapping[str, object] | Sequence[str] | None = None,
    columns: Mapping[str, str] | Sequence[str] | None = None,
    watch: Watch = UNWATCHED,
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
        document = load_document(
            paths, settings=_texts(settings), columns=_texts(columns), watch=watch
        )
        study = build_study(document, watch)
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
    _selection: Selection

    @property
    def tables(self) -> dict[str, Table]:
        """By title, which is also the sheet's name in a workbook."""
        return {table.title: table for table in self._sheets}

    def export(self, path: str | PathLike[str]) -> None:
        """Write the tables and the inputs to a new workbook. Raises ``SaveError``."""
        from olas_planner.base.seal import check_replaceable
        from olas_planner.export.results import export_selection

        check_replaceable(Path(path), "results")
        export_selection(Path(path), self._selection)

    def update(self) -> Path:
        """Write the results into the workbook that was read, and keep all else in it.

        Returns the file written: one beside it, if it cannot hold results. Raises ``SaveError``.
        """
        from olas_planner.export.selection import Sheets
        from olas_planner.export.update.saving import update

        short = replace(self._selection, wanted=self._selection.wanted & ~Sheets.DETAILS)
        return update(self.study.document, short).path


@dataclass(frozen=True)
class WeekOutcome(Outcome):
    """What to do today. ``result`` is that of the first build."""

    _week: Week

    def placed(self, order: str = "") -> Study:
        """The study with this week's orders in Open orders, as lines of this order number."""
        from olas_planner.replanning.marking import with_placed
        from olas_planner.study.build import build_study

        return build_study(with_placed(self.study, self._week.to_release, order).document)

    def received(self, *orders: str) -> Study:
        """The study with the open orders of these numbers moved to Deliveries and Stock."""
        from olas_planner.replanning.marking import numbered, with_received
        from olas_planner.study.build import build_study

        return build_study(with_received(self.study, numbered(self.study, orders)).document)


def plan(study: Study, **options: Any) -> Outcome:
    """The best plan. ``options`` are the keywords of ``olas_core.solve``."""
    from olas_planner.export.selection import Selection, Sheets
    from olas_planner.planning import RunOptions, make_plan

    hooks = {name: options.pop(name) for name in ("stop", "observer") if name in options}
    report = make_plan(study, RunOptions(**options), **hooks)
    selection = Selection(study, Sheets.PLAN | Sheets.DETAILS, report)
    return Outcome(study, report.result, report.headline, report.warnings, report.sheets, selection)


def replan(study: Study, **options: Any) -> WeekOutcome:
    """What to order, wait for and back up, given the stock and the open orders.

    ``options`` are those of ``plan`` but ``start``; the method is ``exact`` unless given.
    """
    from olas_planner.export.selection import Selection, Sheets
    from olas_planner.planning import RunOptions, make_week

    if options.get("start") is not None:
        raise ValueError("replan takes no start: each build is a problem of its own")
    watch, observer = Watch(options.pop("stop", never)), options.pop("observer", None)
    report = make_week(study, RunOptions(**{"method": "exact", **options}), watch, observer)
    week, selection = report.week, Selection(study, Sheets.WEEK, week=report)
    first = week.builds[0].result
    return WeekOutcome(study, first, report.headline, week.warnings, report.sheets, selection, week)


def negotiate(study: Study, watch: Watch = UNWATCHED) -> Outcome:
    """Every answer of the Negotiate page, and the scenarios. A stopped run keeps what it has."""
    from olas_planner.export.selection import Sheets
    from olas_planner.report.negotiation.questions import Negotiation
    from olas_planner.report.scenarios import scenario_sheets

    best = plan(study, method="exact", stop=watch.stop)
    negotiation = Negotiation(study, best.result.plan)
    tables = (*negotiation.all_sheets(watch), *scenario_sheets(study, watch))
    selection = replace(best._selection, wanted=Sheets.NEGOTIATION | Sheets.SCENARIOS, known=tables)
    headline = negotiation.prices(watch).headline
    return Outcome(study, best.result, headline, study.warnings, tables, selection)
