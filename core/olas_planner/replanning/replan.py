"""Each build's best actions, one build after another, so that a rush never moves a later one."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import cache

from olas_core import Component, Problem, Result, who_hurts
from olas_core.cost import unreachable_targets
from olas_core.watch import UNWATCHED, Watch
from olas_planner.base.formatting import percent
from olas_planner.replanning.lots import LotTerms, Terms
from olas_planner.replanning.netting import Ledger, Lot, Requirement
from olas_planner.replanning.open_orders import read_open_orders
from olas_planner.replanning.stock import Items, read_stock
from olas_planner.replanning.week import DAYS_AHEAD, Action, Balance, Build, Week
from olas_planner.study.findings import Findings
from olas_planner.study.names import name_key
from olas_planner.study.settings import Settings
from olas_planner.study.study import Study
from olas_planner.workbook.column import Name
from olas_planner.workbook.sheets import DEMAND

_TURNS = ("stock", "open", "surplus", "new")
_MOVE = "Move the date, or if it is built, delete it and correct the stock."


def plan_week(study: Study, solve: Callable[[Problem], Result], watch: Watch = UNWATCHED) -> Week:
    """Raises ``InputError``. Stopping is left to ``solve``, so that no build goes without."""
    findings, items = Findings(replace(study.document, notes=())), Items(study)
    _check_possible(study, findings)
    stock, orders = read_stock(study, items, findings), read_open_orders(study, items, findings)
    findings.stop_on_errors()
    ledger, builds = Ledger(study, stock, orders), []
    planner = _BuildPlanner(study, ledger, solve, findings)
    watch.announce("Planning the builds")
    for turn, requirement in enumerate(ledger.requirements):
        builds.append(planner.plan(requirement, turn))
        watch.step(turn + 1, len(ledger.requirements))

    parts = study.problem.components
    needed, on_order, new, doubled = ([0.0] * len(parts) for _ in range(4))
    for order in orders:
        on_order[order.part] += order.quantity
    for kind, lot, _, quantity, *_ in (action for each in builds for action in each.actions):
        needed[lot.part] += lot.units
        new[lot.part] += quantity * (kind in ("order", "back up"))
        doubled[lot.part] += lot.units * bool(kind == "back up" or lot.cover)
    balances = (
        Balance(
            *(needed[at], stock.get(name_key(part.name), 0.0), on_order[at], new[at]),
            ledger.left_over(at) + doubled[at],
        )
        for at, part in enumerate(parts)
    )
    warnings = (*findings.listed(), *study.warnings)
    return Week(study, tuple(builds), tuple(orders), tuple(balances), warnings)


def _check_possible(study: Study, findings: Findings) -> None:
    if not study.demand:
        remedy = "List your due dates in Demand, or enter a Due date in Settings."
        findings.about_sheet(DEMAND, "Replanning needs to know what is due, and when.", remedy)
    if study.problem.orders == "pooled":
        cause = "Replanning ties each order to a build, so it cannot work with pooled orders."
        Settings(study.document, findings).report(Name.ORDERS, cause, "Set Orders to dedicated.")


class _BuildPlanner:
    def __init__(
        self, study: Study, ledger: Ledger, solve: Callable[[Problem], Result], findings: Findings
    ) -> None:
        self._study, self._ledger, self._findings = study, ledger, findings
        self._terms, self._solve = LotTerms(study), solve
        self._known: dict[tuple[int, ...], tuple[Problem, Result, list[float]]] = {}
        self._at_hand = cache(lambda component: component)
        self._week_end = study.today + timedelta(DAYS_AHEAD)

    def plan(self, requirement: Requirement, turn: int) -> Build:
        study, (due, products, index) = self._study, requirement.demand
        assembly, today = study.problem.assemblies[index], study.today
        name = assembly.name or study.product
        lots = [lot for need in requirement.lots for lot in self._ledger.draw(need, turn)]
        if due < today:
            self._warn(
                due, f"The due date {due} has passed, so its parts are wanted at once.", _MOVE
            )
            lots = [lot._replace(need=today) for lot in lots]
        at_hand = [lot for lot in lots if lot.source in ("stock", "surplus")]
        awaited = [lot for lot in lots if lot.source in ("open", "new")]
        rest = [self._at_hand(self._terms.at_hand(at_hand, products))] * bool(at_hand or not lots)
        target = assembly.on_time_target if due >= today else None
        while True:
            terms = [self._terms.of(lot, products) for lot in awaited]
            problem, result, costs = self._solved(
                [t.component for t in terms] + rest, index, target
            )
            rows = zip(awaited, terms, result.plan, costs, strict=False)
            actions = [
                self._action(lot, due, t, *choice, products * c) for lot, t, choice, c in rows
            ]
            covered = [
                (each.kind == "back up" and self._ledger.covered(each.lot, each.supplier))
                or each.lot
                for each in actions
            ]
            if covered == awaited:
                break
            awaited = covered
        if target and not problem.on_time_target:
            cause = (
                f"No orders can bring {name or 'the build'} to its on-time target of "
                f"{percent(target)} on {due}, so it is planned at least cost."
            )
            self._warn(due, cause, "Move the due date, or find a quicker offer.")
        actions = self._with_followers(problem, result, terms, actions)
        for action in actions:
            self._ledger.add_surplus(action.lot.part, action.quantity - action.lot.units)
        actions += [Action("stock", lot, due, lot.units) for lot in at_hand]
        item = study.made[index].item if study.made else ""
        if study.bill and len(study.made) > 1:
            actions = [each._replace(product=study.bill.names[item]) for each in actions]
        actions.sort(key=lambda each: (each.lot.part, _TURNS.index(each.lot.source)))
        overdue = max(1, study.calendar.periods_between(due, today)) if due < today else 0
        return Build(
            name, item, due, products, result, overdue, target, (*actions,), requirement.assemblies
        )

    def _solved(
        self, components: list[Component], product: int, target: float | None
    ) -> tuple[Problem, Result, list[float]]:
        """With each component's share of the cost of lateness."""
        key = (product, bool(target), *map(id, components))
        if key not in self._known:
            whole = self._study.problem
            problem = Problem(
                tuple(components),
                whole.assemblies[product].backlog_cost,
                on_time_target=target,
                shared_delays=whole.shared_delays,
            )
            if unreachable_targets(problem):
                problem = problem.with_target(None)
            result = self._solve(problem)
            shares = who_hurts(problem, result.plan).components
            self._known[key] = problem, result, [share.delay_cost for share in shares]
        return self._known[key]

    def _action(
        self, lot: Lot, due: date, terms: Terms, choice: int, planned: int, cost: float
    ) -> Action:
        index = terms.offers[choice]
        chance = terms.component.offers[choice].lead_time.probability_within(planned)
        if index is None:
            assert lot.order
            names = lot.order.supplier, lot.order.policy
            return Action("wait", lot, due, lot.units, *names, None, None, planned, chance, cost)
        offer = self._study.problem.components[lot.part].offers[index]
        size = self._study.facts[lot.part][index].lot_size.covering(lot.units)
        if lot.order:
            planned = max(0, self._terms.room(lot.need, offer.supplier))
        release = self._release(lot, planned, offer.supplier)
        return Action(
            "back up" if lot.order else "order",
            *(lot, due, size, offer.supplier, offer.policy, index, release, planned, chance, cost),
            is_now=release < self._week_end,
        )

    def _release(self, lot: Lot, planned: int, supplier: str) -> date:
        calendar = self._study.calendar
        if lot.order or self._terms.room(lot.need, supplier) < 0:
            return calendar.first_open_day(self._terms.start, supplier)
        return calendar.release_date(lot.need, planned, supplier)

    def _with_followers(
        self, problem: Problem, result: Result, terms: Sequence[Terms], actions: list[Action]
    ) -> list[Action]:
        """Orders placed today are safer than on their date, which can pull others into the week.

        Those are this week's too, so that a run after placing them all asks for nothing new.
        """
        components, plan = list(problem.components), list(result.plan)
        waiting = {at for at, each in enumerate(actions) if each.kind == "order"}
        while placed := {at for at in waiting if actions[at].is_now}:
            waiting -= placed
            for at in placed:
                components[at] = self._terms.as_placed(actions[at].lot, terms[at], plan[at].offer)
            is_earlier = any(components[at].pinned_lead_time != plan[at][1] for at in placed)
            if not (waiting and is_earlier):
                break
            after = self._solve(replace(problem, components=tuple(components))).plan
            for at in waiting:
                supplier = components[at].offers[after[at].offer].supplier
                release = self._release(actions[at].lot, after[at].planned_lead_time, supplier)
                actions[at] = actions[at]._replace(is_now=release < self._week_end)
        return actions

    def _warn(self, due: date, cause: str, remedy: str) -> None:
        table = self._study.document.table(DEMAND)
        if due in (days := table.column(Name.DUE_DATE)):
            self._findings.add(
                table.fault(days.index(due), Name.DUE_DATE, cause, remedy, "warning")
            )
        else:
            settings = Settings(self._study.document, self._findings)
            settings.report(Name.DUE_DATE, cause, remedy, "warning")
