"""Every question that can be put to one study, each worked out once."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from olas_core import Plan
from olas_core.analysis.blame import who_hurts
from olas_core.analysis.break_even import OfferRanking, PricedHolding, rank_offers
from olas_core.analysis.consolidation import Consolidations, value_consolidations
from olas_core.analysis.frontier import Frontier, service_frontier
from olas_core.analysis.guarantee import Guarantees, spaced_promises, value_guarantees
from olas_core.analysis.replacement import Replacements, rank_replacements
from olas_core.analysis.resolving import Resolver, Solved, affordable
from olas_core.analysis.rules import cost_of_rules
from olas_core.analysis.sensitivity import Sensitivity, backlog_sensitivity
from olas_core.analysis.variations import OfferKey
from olas_core.strategies import current_plan
from olas_core.watch import Watch
from olas_planner.base.table import Field, Table, build_table
from olas_planner.edits.revision import Revision
from olas_planner.report.negotiation.answer import Answer
from olas_planner.report.negotiation.backlog import backlog_answer
from olas_planner.report.negotiation.blame import PlanBlame, blame_answer
from olas_planner.report.negotiation.brief import Brief, brief_answer, offers_to_brief, suppliers
from olas_planner.report.negotiation.consolidation import consolidation_answer
from olas_planner.report.negotiation.guarantees import (
    curve_answer,
    guarantees_answer,
    offers_by_stake,
    usual_promise,
    usual_promises,
)
from olas_planner.report.negotiation.once import Once
from olas_planner.report.negotiation.prices import prices_answer
from olas_planner.report.negotiation.reasons import reasons_answer
from olas_planner.report.negotiation.replacements import NO_CURRENT_PLAN, replacements_answer
from olas_planner.report.negotiation.rules import RuleReview, rules_answer, unavailable_offers
from olas_planner.report.negotiation.service import highest_credible_target, service_answer
from olas_planner.study.study import Study

TITLES = (
    "Negotiation summary",
    *(f"{who} hurts {when}" for who in ("Who", "What") for when in ("today", "in the best plan")),
    *("Why chosen", "Single replacements", "Replace in turn", "Break-even prices", "Guarantees"),
    *("Guarantee curve", "Cost against service", "If the backlog cost is wrong"),
    *("Backlog cost range", "Cost of your rules", "Offers and rules", "Consolidation"),
)
_RANKING = "Trying every offer"
_GUARANTEE_EFFORT, _LEAST_GUARANTEES = 15_000, 60
"""Limits the points of a curve, and the offers on the sheet of guarantees, in a large product."""


class Negotiation:
    """``start`` is a plan to prefer where several tie. Questions may come from several threads."""

    def __init__(self, study: Study, start: Plan | None = None) -> None:
        self.study = study
        self._problem = study.problem
        self._start = start
        self._once = Once()
        self._most_guarantees = affordable(study.problem, _GUARANTEE_EFFORT, _LEAST_GUARANTEES)
        self._solved: Solved | None = None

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
        found = self._once("Trying replacements", work, watch)
        return replacements_answer(self.study, today, found)

    def guarantee_curve(
        self, watch: Watch, key: OfferKey | None = None, within: int | None = None
    ) -> Answer[Guarantees]:
        """By default of the offer with most at stake. The curve has a point at ``within``."""
        key = key or offers_by_stake(self._problem, self._best(watch).plan)[0]
        offer = self._problem.components[key[0]].offers[key[1]]
        promises = {*spaced_promises(offer, self._most_guarantees), *usual_promises(offer)}
        found = self._guarantees({key: sorted(promises)}, watch)
        if within is not None and within not in promises and found.complete:
            more = self._guarantees({key: [within]}, watch)
            points = [point for each in (*found.curves, *more.curves) for point in each.points]
            points.sort(key=lambda point: point.within)
            found = replace(more, curves=(replace(found.curves[0], points=tuple(points)),))
        return curve_answer(self.study, found)

    def guarantees(self, watch: Watch) -> Answer[Guarantees]:
        parts = self._problem.components
        promises = [
            ((index, number), usual)
            for index, number in offers_by_stake(self._problem, self._best(watch).plan)
            if (usual := usual_promises(parts[index].offers[number]))
        ]
        found = self._guarantees(dict(sorted(promises[: self._most_guarantees])), watch)
        return guarantees_answer(self.study, found, max(0, len(promises) - self._most_guarantees))

    def service(self, watch: Watch) -> Answer[Frontier]:
        work = partial(service_frontier, self._problem, highest=highest_credible_target(self.study))
        return service_answer(self.study, self._once("Trying on-time targets", work, watch))

    def backlog(self, watch: Watch) -> Answer[Sensitivity]:
        work = partial(backlog_sensitivity, self._problem, start=self._best(watch).plan)
        return backlog_answer(self.study, self._once("Trying other backlog costs", work, watch))

    def rules(self, watch: Watch) -> Answer[RuleReview]:
        rules, start = Revision(self.study).rules(), self._best(watch).plan
        unavailable = unavailable_offers(self.study, rules)
        work = partial(cost_of_rules, self._problem, start=start, unavailable=unavailable)
        return rules_answer(self.study, self._once("Costing your rules", work, watch), rules)

    def consolidation(self, watch: Watch) -> Answer[Consolidations]:
        work = partial(value_consolidations, self._problem, start=self._best(watch).plan)
        return consolidation_answer(self.study, self._once("Trying fewer suppliers", work, watch))

    def brief(self, watch: Watch, supplier: str | None = None) -> Answer[Brief | None]:
        """By default on the supplier who hurts most. None unless all its figures are there."""
        plan, parts = self._best(watch).plan, self._problem.components
        supplier = supplier or who_hurts(self._problem, plan).suppliers[0].supplier
        keys = offers_to_brief(self.study, plan, supplier)
        ranking = self._once.known(_RANKING) or self._ranking(
            watch, tuple(sorted({index for index, _ in keys}))
        )
        promises = {
            (index, number): [within]
            for index, number in keys
            if (within := usual_promise(parts[index].offers[number])) is not None
        }
        return brief_answer(self.study, supplier, keys, ranking, self._guarantees(promises, watch))

    def all_briefs(self, watch: Watch) -> tuple[Brief, ...]:
        """After a stop, only some."""
        self._ranking(watch)
        names, briefs = suppliers(self.study), []
        watch.announce("Writing the briefs")
        for done, name in enumerate(names, 1):
            if (brief := self.brief(Watch(watch.stop), name).found) is None:
                break
            briefs.append(brief)
            watch.step(done, len(names))
        return tuple(briefs)

    def all_sheets(self, watch: Watch, curve_of: OfferKey | None = None) -> tuple[Table, ...]:
        """A summary, then the tables of every answer. After a stop, of those begun by then."""

        def guarantees(watch: Watch) -> Answer[object]:
            many, curve = self.guarantees(watch), self.guarantee_curve(watch, curve_of)
            complete, exact = many.complete and curve.complete, many.exact and curve.exact
            return Answer(None, many.headline, many.tables + curve.tables, complete, exact)

        questions: dict[str, Callable[[Watch], Answer[object]]] = {
            "Who hurts?": self.who_hurts,
            "Why these offers?": self.reasons,
            "Whom to replace first?": self.replacements,
            "What are the break-even prices?": self.prices,
            "What is a guarantee worth?": guarantees,
            "What does better service cost?": self.service,
            "What if the backlog cost is wrong?": self.backlog,
            "What do your rules cost?": self.rules,
        }
        if self._problem.shared_delays:
            questions["What are fewer suppliers worth?"] = self.consolidation
        # The quick ones first, so that a stop leaves as many as it can.
        slow = (self.reasons, self.replacements, self.prices, guarantees, self.consolidation)
        order = sorted(questions, key=lambda text: questions[text] in slow)
        found = {text: questions[text](watch) for text in order if not watch.stop()}
        answers = {text: found[text] for text in questions if text in found}
        summary = build_table(
            TITLES[0],
            (Field("Question"), Field("Answer"), Field("Sheets")),
            (
                (
                    text,
                    f"{each.headline} {each.caveat}".strip(),
                    ", ".join(table.title for table in each.sheets),
                )
                for text, each in answers.items()
            ),
            "Internal: these sheets show what you would be willing to pay.",
        )
        summary = replace(summary, confidential=True)
        return (summary, *(table for answer in answers.values() for table in answer.sheets))

    def _best(self, watch: Watch) -> Solved:
        """Every answer starts from this plan, so that all agree where several plans tie."""
        if self._solved is not None:
            return self._solved
        watch.announce("Finding the best plan")
        solved = Resolver(Watch(watch.stop)).first(self._problem, self._start)
        if not watch.stop():
            self._solved = solved
        return solved

    def _ranking(self, watch: Watch, components: tuple[int, ...] | None = None) -> OfferRanking:
        work = partial(
            rank_offers,
            self._problem,
            start=self._best(watch).plan,
            components=components,
            priced_holding={
                index: PricedHolding(self.study.holding_rate, offers)
                for index, offers in enumerate(self.study.holding_bases)
                if offers and self.study.holding_rate
            },
        )
        return self._once(_RANKING, work, watch, components)

    def _guarantees(self, promises: Mapping[OfferKey, Sequence[int]], watch: Watch) -> Guarantees:
        work = partial(value_guarantees, self._problem, promises, start=self._best(watch).plan)
        asked = tuple((key, tuple(periods)) for key, periods in promises.items())
        return self._once("Valuing guarantees", work, watch, asked)
