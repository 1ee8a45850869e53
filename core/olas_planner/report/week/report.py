"""Everything that is said about a week, for the window, the command line and the export."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from olas_planner.base.formatting import counted, money
from olas_planner.base.table import Table
from olas_planner.replanning.week import DAYS_AHEAD, Action, Week
from olas_planner.report.plan.records import warnings_table
from olas_planner.report.purchase_orders import PurchaseOrder
from olas_planner.report.week.builds import balance_table, builds_table, is_at_risk
from olas_planner.report.week.orders import (
    Awaited,
    awaited_orders,
    chase_table,
    is_worth_chasing,
    orders_table,
    to_send,
    value_of,
)

TITLES = ("Orders to release", "Orders to chase", "Builds", "Later orders", "Supply balance")
_RELEASE, _CHASE, _BUILDS, _LATER, _BALANCE = TITLES


@dataclass(frozen=True)
class WeekReport:
    week: Week

    @cached_property
    def headline(self) -> str:
        study, orders, builds = self.week.study, self.week.to_release, self.week.builds
        value = money(sum(value_of(study, each) for each in orders), study.currency)
        work = f"Release {counted(len(orders), 'order')} worth {value} this week"
        if not orders:
            work = "Nothing to release this week"
            work += f" (the next order is on {self.later[0].release})" if self.later else ""
        risky = sum(map(is_at_risk, builds))
        if len(builds) == 1:
            return f"{work}; the build is {'' if risky else 'not '}at risk."
        verb = "is" if risky < 2 else "are"
        return f"{work}; {risky or 'none'} of {len(builds):,} builds {verb} at risk."

    @cached_property
    def awaited(self) -> list[Awaited]:
        """One for each row of ``chase``."""
        return awaited_orders(self.week)

    @cached_property
    def later(self) -> list[Action]:
        orders = (each for each in self.week.actions if each.release and not each.is_now)
        return sorted(orders, key=lambda each: (each.release, each.supplier, each.lot.part))

    @cached_property
    def release(self) -> Table:
        """One row for each of the week's ``to_release``."""
        note = (
            f"{self.headline} These are due out within {DAYS_AHEAD} days of "
            f"{self.week.study.today}. Give each supplier the requested delivery date."
        )
        return orders_table(_RELEASE, self.week.study, self.week.to_release, note)

    @cached_property
    def chase(self) -> Table:
        return chase_table(_CHASE, self.week.study, self.awaited)

    @cached_property
    def builds(self) -> Table:
        return builds_table(_BUILDS, self.week)

    @cached_property
    def later_table(self) -> Table:
        note = "As things stand. Each week's run decides them afresh."
        return orders_table(_LATER, self.week.study, self.later, note)

    @cached_property
    def balance(self) -> Table:
        return balance_table(_BALANCE, self.week)

    @property
    def to_chase(self) -> int:
        return sum(map(is_worth_chasing, self.awaited))

    @cached_property
    def sheets(self) -> tuple[Table, ...]:
        warnings = warnings_table(self.week.warnings)
        others = (self.chase, self.builds, self.later_table, self.balance, warnings)
        return self.release, *(table for table in others if table.rows)

    @property
    def purchase_orders(self) -> list[PurchaseOrder]:
        return [to_send(self.week.study, each) for each in self.week.to_release]
