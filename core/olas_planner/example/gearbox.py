"""The parts and suppliers of the example. Every firm and figure is synthetic."""

from __future__ import annotations

from typing import NamedTuple


class Firm(NamedTuple):
    """How a supplier's lead times, in working days, relate to its quotes."""

    name: str
    slip: float
    """The median lead time as a multiple of the quote."""
    scatter: float
    """The standard deviation of its logarithm."""
    mishaps: float
    """The share of orders that are held up by a fifth to a half of their lead time."""


class Bid(NamedTuple):
    firm: Firm
    price: float
    quote: int
    known_from: int | str
    """So many past orders, or "stated", "three-point" or "quote"."""
    policy: str = "standard"
    switching_cost: float | None = None


class GearboxPart(NamedTuple):
    number: str
    description: str
    quantity: int
    current_lead_time: int
    bids: tuple[Bid, ...]
    """The first is today's."""


_FOUNDRY = Firm("Nearby Foundry (demo)", 1.00, 0.07, 0.01)
_CASTINGS = Firm("Overseas Castings (demo)", 1.05, 0.09, 0.04)
GEARS = Firm("Valley Gears (demo)", 0.98, 0.06, 0.01)
FORGE = Firm("Far East Forge (demo)", 1.06, 0.10, 0.04)
_TURNING = Firm("Hometown Turning (demo)", 1.10, 0.17, 0.08)
_MACHINING = Firm("Borderland Machining (demo)", 1.00, 0.07, 0.01)
_BEARINGS = Firm("City Bearings (demo)", 0.97, 0.10, 0.02)
_TRADING = Firm("Seaway Trading (demo)", 1.03, 0.09, 0.03)
_SEALS = Firm("Corner Seals (demo)", 1.02, 0.14, 0.03)
_DRIVES = Firm("Upland Drives (demo)", 1.02, 0.08, 0.02)
_MOTORS = Firm("Longhaul Motors (demo)", 1.08, 0.11, 0.07)

# fmt: off
PARTS = (
    GearboxPart("GB-1010", "Housing, cast iron", 1, 65, (
        Bid(_CASTINGS, 148.00, 50, 34), Bid(_FOUNDRY, 171.00, 25, 14, switching_cost=6000))),
    GearboxPart("GB-1020", "Housing cover", 1, 70, (
        Bid(_CASTINGS, 46.50, 45, 30), Bid(_FOUNDRY, 47.20, 20, 16, switching_cost=300))),
    GearboxPart("GB-1030", "Motor flange", 1, 30, (
        Bid(_FOUNDRY, 38.90, 20, 28), Bid(_CASTINGS, 31.40, 45, 15, switching_cost=2400))),
    GearboxPart("GB-1040", "Bearing cap", 2, 30, (
        Bid(_FOUNDRY, 9.80, 20, 26), Bid(_CASTINGS, 8.90, 45, 12, switching_cost=4500))),
    GearboxPart("GB-2010", "Input pinion, 19 teeth", 1, 75, (
        Bid(FORGE, 41.20, 55, 32), Bid(FORGE, 44.90, 30, "three-point", "express"),
        Bid(GEARS, 42.10, 25, 18, switching_cost=400))),
    GearboxPart("GB-2020", "First-stage wheel, 74 teeth", 1, 75, (
        Bid(FORGE, 88.00, 55, 33), Bid(FORGE, 90.20, 30, "stated", "express"),
        Bid(GEARS, 104.00, 25, 12, switching_cost=2500))),
    GearboxPart("GB-2030", "Second-stage pinion, 17 teeth", 1, 35, (
        Bid(GEARS, 57.50, 25, 30), Bid(GEARS, 63.00, 15, "stated", "express"),
        Bid(FORGE, 56.10, 55, 11, switching_cost=1500))),
    GearboxPart("GB-2040", "Output wheel, 81 teeth", 1, 40, (
        Bid(GEARS, 196.00, 30, 31), Bid(FORGE, 163.00, 60, 14, switching_cost=5000),
        Bid(FORGE, 189.00, 35, "three-point", "express", 5000))),
    GearboxPart("GB-3010", "Input shaft", 1, 25, (
        Bid(_TURNING, 27.40, 15, 35), Bid(_MACHINING, 27.50, 20, 13))),
    GearboxPart("GB-3020", "Intermediate shaft", 1, 30, (
        Bid(_TURNING, 31.80, 15, 33), Bid(_MACHINING, 34.90, 20, 10))),
    GearboxPart("GB-3030", "Output shaft, hollow", 1, 35, (
        Bid(_MACHINING, 74.00, 25, 29), Bid(_TURNING, 73.80, 20, 16),
        Bid(FORGE, 72.40, 55, "quote", switching_cost=3000))),
    GearboxPart("GB-3040", "Spacer sleeve", 3, 20, (
        Bid(_TURNING, 3.10, 10, 27), Bid(_MACHINING, 3.45, 15, 9))),
    GearboxPart("GB-4010", "Tapered roller bearing 32208", 2, 20, (
        Bid(_BEARINGS, 21.70, 10, 36), Bid(_TRADING, 18.20, 40, 17))),
    GearboxPart("GB-4020", "Tapered roller bearing 32212", 2, 55, (
        Bid(_TRADING, 33.60, 40, 30), Bid(_BEARINGS, 38.90, 10, 15))),
    GearboxPart("GB-4030", "Ball bearing 6306", 2, 20, (
        Bid(_BEARINGS, 7.90, 10, 34), Bid(_TRADING, 7.80, 40, 12))),
    GearboxPart("GB-5010", "Shaft seal 35 × 52", 1, 20, (
        Bid(_SEALS, 2.35, 8, 31), Bid(_TRADING, 2.30, 40, "quote"))),
    GearboxPart("GB-5020", "Shaft seal 70 × 100", 2, 20, (Bid(_SEALS, 5.60, 8, 30),)),
    GearboxPart("GB-5030", "Cover gasket", 1, 20, (
        Bid(_SEALS, 3.20, 10, 24), Bid(_SEALS, 3.90, 4, "stated", "express"))),
    GearboxPart("GB-6010", "Motor, 4 kW", 1, 70, (
        Bid(_MOTORS, 298.00, 55, 32), Bid(_MOTORS, 329.00, 30, "three-point", "express"),
        Bid(_DRIVES, 302.00, 25, 19, switching_cost=1200))),
    GearboxPart("GB-6020", "Spring brake", 1, 30, (
        Bid(_DRIVES, 112.00, 20, 27), Bid(_MOTORS, 110.40, 50, 10, switching_cost=1200))),
    GearboxPart("GB-6030", "Jaw coupling", 1, 25, (
        Bid(_DRIVES, 24.60, 15, 25), Bid(_TRADING, 21.10, 40, 5))),
    GearboxPart("GB-7010", "Shim set", 1, 20, (Bid(_MACHINING, 4.80, 12, "three-point"),)),
    GearboxPart("GB-7020", "Parallel key 14 × 9", 3, 15, (Bid(_BEARINGS, 0.85, 5, 22),)),
    GearboxPart("GB-7030", "Hex bolt M10 × 35", 16, 50, (
        Bid(_TRADING, 0.14, 35, 28), Bid(_BEARINGS, 0.22, 5, "stated"))),
    GearboxPart("GB-7040", "Breather and sight glass", 1, 20, (Bid(_SEALS, 6.40, 10, 20),)),
)
# fmt: on
