"""What is known of an offer's past lead times."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass


@dataclass(frozen=True)
class History:
    """The evidence on one offer, in whole periods. It may hold nothing but a quote."""

    component: str
    supplier: str
    _: KW_ONLY
    policy: str = ""
    counts: tuple[tuple[int, float], ...] = ()
    """(lead time, how many deliveries took that long), shortest first."""
    open_ages: tuple[int, ...] = ()
    """For each order still open, how long it has taken so far."""
    quoted_lead_time: int | None = None

    @property
    def deliveries(self) -> float:
        return sum(count for _, count in self.counts)
