"""Every question that can be put to one study, each worked out once."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, Protocol, TypeVar

from olas_core import Plan
from olas_core.analysis.blame import who_hurts
from olas_core.analysis.break_even import OfferRanking, rank_offers
from olas_core.analysis.frontier import Frontier, service_frontier
from olas_core.analysis.guarantee import Guarantees, every_promise, value_guarantees
from olas_core.analysis.replacement import Replacements, rank_replacements
from olas_core.analysis.resolving import Resolver, Solved
from olas_core.analysis.rules import cost_of_rules
from olas_core.analysis.sensitivity import Sensitivity, backlog_sensitivity
from olas_core.analysis.variations import OfferKey
from olas_core.stopping import StepObserver, StoppingRule
from olas_core.strategies import current_plan
from olas_desktop.report.negotiation.answer import Answer, Watch, build_table
from olas_desktop.report.negotiation.backlog import backlog_answer
from olas_desktop.report.negotiation.blame import PlanBlame, blame_answer
from olas_desktop.report.negotiation.brief import Brief, supplier_briefs
from olas_desktop.report.negotiation.guarantees import (
    curve_answer,
    guarantees_answer,
    usual_promises,
)
from olas_desktop.report.negotiation.prices import prices_answer
from olas_desktop.report.negotiation.reasons import reasons_answer
from olas_desktop.report.negotiation.replacements import NO_CURRENT_PLAN, replacements_answer
from olas_desktop.report.negotiation.rules import Hand, rules_answer, unavailable_offers
from olas_desktop.report.negotiation.service import service_answer
from olas_desktop.report.table import Field, Table
from olas_desktop.steering.revision import Revision
from olas_desktop.study.study import Study


class _Finishable(Protocol):
    @property
    def complete(self) -> bool: ...


_Found = TypeVar("_Found", bound=_Finishable)


class Negotiation:
    """``start`` is a plan to prefer where several tie. A stopped analysis is not remembered."""

    def __init__(self, study: Study, start: Plan | None = None) -> None:
        self.study = study
        self._problem = study.problem
        self._start = start
        self._found: dict[Hashable, Any] = {}

    def who_hurts(self, watch: Watch) -> Answer[tuple[PlanBlame, ...]]:
        best = self._best(watch)
        return blame_answer(self.study, best, complete=best.proved or not watch.stop())

    def reasons(self, watch: Watch) -> Answer[OfferRanking]:
        return reasons_answer(self.study, self._ranking(watch))

    def prices(self, watch: Watch) -> Answer[OfferRanking]:
        return prices_answer(self.study, self._ranking(watch))

    def replacements(self, watch: Watch) -> Answer[Replacements | None]:
        today = current_plan(self._problem)
        if today is None:
            return Answer(None, NO_CURRENT_PLAN, ())
        work = partial(rank_replacements, self._problem, today)
        return replacements_answer(
            self.study, today, self._once("Trying replacements", work, watch)
        )

    def guarantee_curve(self, key: OfferKey | None, watch: Watch) -> Answer[Guarantees]:
        """None stands for the offer whose lead time costs most in the best plan."""
        if key is None:
            plan = self._best(watch).plan
            shares = who_hurts(self._problem, plan).components
            index = max(range(len(plan)), key=lambda each: shares[each].cost)
            key = index, plan[index].offer
        promises = {key: every_promise(self._problem.components[key[0]].offers[key[1]])}
        work = partial(value_guarantees, self._problem, promises, start=self._start)
        return curve_answer(self.study, self._once("Valuing the guarantee", work, watch, key))

    def guarantees(self, watch: Watch) -> Answer[Guarantees]:
        promises = {
            (index, number): usual
            for index, component in enumerate(self._problem.components)
            for number, offer in enumerate(component.offers)
            if (usual := usual_promises(offer))
        }
        work = partial(value_guarantees, self._problem, promises, start=self._start)
        return guarantees_answer(self.study, self._once("Valuing guarantees", work, watch))

    def service(self, watch: Watch) -> Answer[Frontier]:
        work = partial(service_frontier, self._problem)
        return service_answer(self.study, self._once("Trying on-time targets", work, watch))

    def backlog(self, watch: Watch) -> Answer[Sensitivity]:
        work = partial(backlog_sensitivity, self._problem, start=self._start)
        return backlog_answer(self.study, self._once("Trying other backlog costs", work, watch))

    def rules(self, watch: Watch) -> Answer[Hand]:
        rules = Revision(self.study).rules()
        unavailable = unavailable_offers(self.study, rules)
        work = partial(cost_of_rules, self._problem, start=self._start, unavailable=unavailable)
        return rules_answer(self.study, self._once("Costing your rules", work, watch), rules)

    def briefs(self, watch: Watch) -> Answer[tuple[Brief, ...]]:
        """There are none unless all their figures are there."""
        prices, guarantees = self.prices(watch), self.guarantees(watch)
        complete, exact = prices.complete and guarantees.complete, prices.exact and guarantees.exact
        briefs = (
            supplier_briefs(self.study, prices.found, guarantees.found, exact) if complete else ()
        )
        headline = "One page to take into the meeting with each supplier. It is for your eyes only."
        return Answer(briefs, headline, (), complete, exact)

    def all_sheets(self, watch: Watch) -> tuple[Table, ...]:
        """A summary, then the tables of every answer. After a stop, of those begun by then."""
        questions: dict[str, Callable[[Watch], Answer[object]]] = {
            "Who hurts?": self.who_hurts,
            "Why these offers?": self.reasons,
            "What are the break-even prices?": self.prices,
            "Whom to replace first?": self.replacements,
            "What is a guarantee worth?": self.guarantees,
            "What does better service cost?": self.service,
            "What if the backlog cost is wrong?": self.backlog,
            "What do your rules cost?": self.rules,
        }
        answers = {text: ask(watch) for text, ask in questions.items() if not watch.stop()}
        summary = build_table(
            "Negotiation summary",
            (Field("Question"), Field("Answer"), Field("Sheets")),
            (
                (
                    text,
                    f"{each.headline} {each.caveat}".strip(),
                    ", ".join(t.title for t in each.tables),
                )
                for text, each in answers.items()
            ),
            "Internal: these sheets show what you would be willing to pay.",
        )
        return (summary, *(table for answer in answers.values() for table in answer.sheets))

    def _best(self, watch: Watch) -> Solved:
        watch.on_activity("Finding the best plan")
        return Resolver(watch.stop, None, 1).first(self._problem, self._start)

    def _ranking(self, watch: Watch) -> OfferRanking:
        work = partial(rank_offers, self._problem, start=self._start)
        return self._once("Trying every offer", work, watch)

    def _once(
        self,
        activity: str,
        work: Callable[[StoppingRule, StepObserver | None], _Found],
        watch: Watch,
        key: Hashable = None,
    ) -> _Found:
        known: _Found | None = self._found.get((activity, key))
        if known is not None:
            return known
        watch.on_activity(activity)
        found = work(watch.stop, watch.on_step)
        if found.complete and not watch.stop():
            self._found[activity, key] = found
        return found
