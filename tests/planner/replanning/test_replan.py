import random
from datetime import timedelta
from itertools import product

import pytest

import olas_planner
from olas_core import Distribution
from olas_planner import InputError
from olas_planner.planning import RunOptions, make_week
from olas_planner.replanning.marking import with_built, with_placed, with_received
from olas_planner.study.build import build_study
from olas_planner.workbook.sheets import DELIVERIES, DEMAND, OPEN_ORDERS
from tests.planner.study.documents import (
    START,
    TODAY,
    bare_offer,
    chances,
    delivery,
    offer,
    places,
    said,
    study_of,
)


def day(offset):
    return TODAY + timedelta(offset)


def on_order(age, quantity=1, component="Gear", supplier="Acme", **cells):
    names = {"component": component, "supplier": supplier}
    return names | {"order_date": day(-age), "quantity": quantity} | cells


def due(after, quantity=1, **cells):
    return {"due_date": day(after), "quantity": quantity} | cells


def week_of(settings=None, **sheets):
    return rerun(study_of(settings, **sheets).document)


def rerun(document, after=0):
    return make_week(build_study(document, today=day(after)), RunOptions("exact")).week


def steps(week):
    return [(each.kind, each.quantity, (each.due - TODAY).days) for each in week.actions]


def stuck(backlog_cost, **sheets):
    return week_of(
        {"backlog_cost": backlog_cost},
        **{
            "components": [{"component": "Gear", "holding_cost": 0.1}],
            "offers": [bare_offer(price=1), bare_offer(supplier="Quick", price=3)],
            "lead_times": chances({10: 0.5, 12: 0.3, 30: 0.2}) + chances({3: 1}, supplier="Quick"),
            "demand": [due(5)],
            "open_orders": [on_order(11)],
        }
        | sheets,
    )


def test_the_known_answer():
    (build,) = stuck(100).builds
    (action,) = build.actions
    assert (action.kind, action.supplier, action.release) == ("back up", "Quick", TODAY)
    assert build.result.cost.total == pytest.approx(3.32)
    (build,) = stuck(0.2).builds
    assert [action.kind for action in build.actions] == ["wait"]
    assert (build.result.cost.total, build.on_time_probability) == pytest.approx((1.36, 0.6))
    assert (build.delay_within(0.6), build.delay_within(0.9)) == (0, 14)


def cost_by_hand(lots, backlog):
    """Each lot is (price, holding, chances by lead time, planned), per product."""
    total = 0.0
    for draw in product(*(lot[2].items() for lot in lots)):
        chance, late = 1.0, 0
        for (time, p), lot in zip(draw, lots, strict=True):
            chance, late = chance * p, max(late, time - lot[3])
        waits = sum(lot[1] * (lot[3] + late - t) for (t, _), lot in zip(draw, lots, strict=True))
        total += chance * (waits + backlog * late)
    return total + sum(lot[0] for lot in lots)


def first_of(one, other):
    found = {}
    for (a, p), (b, q) in product(one.items(), other.items()):
        found[min(a, b)] = found.get(min(a, b), 0) + p * q
    return found


@pytest.mark.parametrize("seed", range(25))
def test_against_enumeration(seed):
    rng, until = random.Random(seed), random.Random(seed).randint(0, 5)
    backlog, sheets, choices = rng.choice((0.5, 5.0, 50.0)), {}, []
    for name in ("A", "B"):
        holding, stock, ordered, age = rng.uniform(0.05, 1), *(rng.randint(0, 2) for _ in range(3))
        offers = {}
        for supplier in ("Acme", "Quick"):
            times = [rng.randint(1, 3), rng.randint(4, 7)]
            offers[supplier] = rng.uniform(1, 4), dict(zip(times, (0.7, 0.3), strict=True))
            sheets.setdefault("offers", []).append(bare_offer(name, supplier, offers[supplier][0]))
            sheets.setdefault("lead_times", []).extend(chances(offers[supplier][1], name, supplier))
        row = {"component": name, "holding_cost": holding, "stock": stock}
        sheets.setdefault("components", []).append(row)
        sheets.setdefault("open_orders", []).append(on_order(age + 1, ordered, name))
        left = {t - age - 1: p for t, p in offers["Acme"][1].items() if t > age + 1}
        left = {t: p / sum(left.values()) for t, p in left.items()}
        held, awaited = stock / 4, ordered / 4
        new, (price, quick) = 1 - held - awaited, offers["Quick"]
        choices.append([(0, holding * held, {0: 1.0}, 0)])
        if awaited:
            both = first_of(left, quick)
            choices.append(
                [(p * awaited, holding * awaited, t, until) for p, t in ((0, left), (price, both))]
            )
        if new:
            ways = product(offers.values(), range(until + 1))
            choices.append([(p * new, holding * new, t, x) for (p, t), x in ways])
    week = week_of({"backlog_cost": backlog}, demand=[due(until, 4)], **sheets)
    least = min(cost_by_hand(lots, backlog) for lots in product(*choices))
    assert week.builds[0].result.cost.total == pytest.approx(least)
    assert week.builds[0].result.optimal


def factory(seed):
    rng = random.Random(seed)
    parts = ("A", "B", "C")
    return {
        "bill_of_materials": [
            {"parent": "P", "component": "A", "quantity": 2},
            {"parent": "P", "component": "Sub", "offset": 2},
            {"parent": "Q", "component": "Sub", "quantity": 3},
            {"parent": "Sub", "component": "B", "quantity": 0.1},
            {"parent": "Sub", "component": "C"},
        ],
        "offers": [
            offer(part, supplier, rng.randint(5, 9), longest=rng.randint(5, 25))
            | {"order_multiple": rng.choice((0, 5)), "minimum_quantity": rng.choice((0, 0, 8))}
            for part in parts
            for supplier in ("Acme", "Quick")
        ],
        "demand": [due(4 * n + 1, rng.randint(8, 20), product=rng.choice("PQ")) for n in range(6)],
        "stock_list": [{"component": name, "stock": rng.randint(0, 9)} for name in (*parts, "Sub")],
        "open_orders": [
            on_order(rng.randint(1, 4), rng.randint(1, 30), rng.choice(parts)) for _ in range(4)
        ],
    }


@pytest.mark.parametrize("seed", range(15))
def test_no_quantity_vanishes_and_placing_the_orders_leaves_none_to_place(seed):
    sheets = factory(seed)
    week = week_of({"backlog_cost": 40}, **sheets)
    stock = {row["component"]: row["stock"] for row in sheets["stock_list"]}
    built = {p: sum(d["quantity"] for d in sheets["demand"] if d["product"] == p) for p in "PQ"}
    subs = built["P"] + 3 * built["Q"] - stock["Sub"]
    needs = {"A": 2 * built["P"], "B": subs / 10, "C": subs}
    for at, part in enumerate(week.study.problem.components):
        ordered = sum(o["quantity"] for o in sheets["open_orders"] if o["component"] == part.name)
        new = sum(a.quantity for a in week.actions if a.lot.part == at and a.release)
        surplus = week.balances[at].surplus
        assert stock[part.name] + ordered + new - surplus == pytest.approx(needs[part.name])
        assert week.balances[at][:4] == pytest.approx(
            (needs[part.name], stock[part.name], ordered, new)
        )
        assert surplus >= 0
    assert all(a.release >= TODAY for a in week.actions if a.release)
    assert week.to_release
    assert rerun(with_placed(week.study, week.to_release, "PO-1").document).to_release == []


def test_stock_then_open_orders_then_a_rounded_order_whose_surplus_serves_on():
    week = week_of(
        components=[{"component": "Gear", "stock": 4}],
        offers=[offer(order_multiple=25)],
        open_orders=[on_order(1, 20, received_quantity=12), on_order(1, 9, status="Cancelled")],
        demand=[due(20, 10), due(30, 10), due(40, 10)],
    )
    assert steps(week) == [
        *(("stock", 4, 20), ("wait", 6, 20), ("wait", 2, 30), ("order", 25, 30)),
        ("stock", 10, 40),
    ]
    assert week.balances[0] == (30, 4, 8, 25, 7)


def test_a_rush_moves_no_later_build():
    offers = [offer(price=5, shortest=20, most_likely=21, longest=22), offer(supplier="Quick")]
    week = week_of(offers=offers, demand=[due(8), due(60)])
    assert [each.supplier for each in week.actions] == ["Quick", "Acme"]
    assert [each.is_now for each in week.actions] == [True, False]


def test_an_order_placed_for_a_later_build_stays_with_it():
    offers = [offer(price=5, shortest=50, most_likely=52, longest=56), offer(supplier="Quick")]
    week = week_of(offers=offers, demand=[due(30), due(60)])
    again = rerun(with_placed(week.study, week.to_release).document)
    assert [(e.kind, e.supplier) for e in again.actions] == [("order", "Quick"), ("wait", "Acme")]


@pytest.mark.parametrize("status", [True, False])
def test_a_back_up_once_placed_is_not_asked_for_again(status):
    week = stuck(100)
    document = with_placed(week.study, week.to_release).document
    if not status:
        table = document.table(OPEN_ORDERS)
        document = document.with_table(table.with_values({(1, OPEN_ORDERS.index("Status")): None}))
    for after in (0, 1):
        again = rerun(document, after)
        assert [each.kind for each in again.actions] == ["wait"]
        assert again.builds[0].on_time_probability == 1


def history():
    return [delivery(10 + n % 3, 7 * n, quantity=5) for n in range(100)]


def open_line(age, **cells):
    return delivery(None, (TODAY - START).days - age, **cells)


def test_open_lines_of_deliveries_count_once_and_forgotten_ones_not_at_all():
    lines = [open_line(3, order="7", quantity=5), open_line(2, order="8", quantity=6)]
    lines += [open_line(600, quantity=50), open_line(1, order="9")]
    week = week_of(
        deliveries=history() + lines, open_orders=[on_order(3, 4, order="7")], demand=[due(40, 99)]
    )
    assert sorted(order.quantity for order in week.open_orders) == [4, 6]
    assert "has no quantity" in said(week.warnings)
    assert "is blank" not in said(week.warnings)


def test_an_order_that_deliveries_shows_as_received_is_not_awaited():
    came = delivery(2, (TODAY - START).days - 3, order="7", quantity=4)
    week = week_of(
        deliveries=[*history(), came], open_orders=[on_order(3, 4, order="7")], demand=[due(40)]
    )
    assert week.open_orders == ()
    assert "as received" in said(week.warnings)


@pytest.mark.parametrize("listed", [True, False])
@pytest.mark.parametrize("units", [4, 10])
def test_a_receipt_goes_to_deliveries_and_stock(listed, units):
    source = [on_order(9, 10, order="7")] if listed else []
    lines = [] if listed else [open_line(9, order="7", quantity=10)]
    week = week_of(deliveries=history() + lines, open_orders=source, demand=[due(40, 10)])
    document = with_received(week.study, {week.open_orders[0]: units}).document
    assert rerun(document).balances[0] == (10, units, 10 - units, 0, 0)
    assert document.table(DELIVERIES).column("Receipt date").count(TODAY) == 1


def test_one_of_two_equal_lines_received_leaves_the_other_awaited():
    week = week_of(
        offers=[offer()], open_orders=[on_order(2, 5, order="7")] * 2, demand=[due(9, 10)]
    )
    document = with_received(week.study, {week.open_orders[0]: 5}).document
    assert rerun(document).balances[0] == (10, 5, 5, 0, 0)


def test_a_build_takes_its_stock_and_leaves_demand():
    stock = [{"component": "Gear", "stock": units} for units in (3, 9)]
    week = week_of(offers=[offer()], stock_list=stock, demand=[due(0, 10), due(30, 5)])
    document = with_built(week.study, week.builds[0]).document
    assert len(document.table(DEMAND).rows) == 1
    assert steps(rerun(document)) == [("stock", 2, 30), ("order", 3, 30)]


@pytest.mark.parametrize(
    ("sheets", "place", "words"),
    [
        ({"open_orders": [on_order(-1)]}, "Open orders!D2", "after Today"),
        ({"open_orders": [on_order(1, component="Gear.")]}, "Open orders!A2", "Did you mean Gear"),
        ({"stock_list": [{"component": "Gear", "stock": -1}]}, "Stock list!B2", "negative"),
        ({"demand": []}, "Demand!", "what is due"),
        ({"settings": {"orders": "pooled"}}, "Settings!B4", "pooled"),
    ],
)
def test_errors_name_their_cell(sheets, place, words):
    with pytest.raises(InputError) as raised:
        week_of(**{"offers": [offer()], "demand": [due(9)]} | sheets)
    assert places(raised.value.faults[:1]) == [place]
    assert words in said(raised.value.faults)


@pytest.mark.parametrize(
    ("sheets", "words", "kinds"),
    [
        ({"open_orders": [on_order(1, component="Axle")]}, "no such part", ["order"]),
        ({"stock_list": [{"component": "Axle", "stock": 1}]}, "no such part", ["order"]),
        ({"open_orders": [on_order(1, supplier="Who")]}, "no known supplier", ["wait"]),
        ({"open_orders": [on_order(8)]}, "as long again", ["wait"]),
        ({"open_orders": [on_order(30, confirmed_date=day(2))]}, "its confirmed date", ["wait"]),
        ({"demand": [due(-3)]}, "has passed", ["order"]),
        ({"demand": [due(3)], "settings": {"on_time_target": 0.99}}, "on-time target", ["order"]),
    ],
)
def test_doubts_are_warned_of(sheets, words, kinds):
    week = week_of(**{"offers": [offer()], "demand": [due(20)]} | sheets)
    assert words in said(week.warnings)
    assert [each.kind for each in week.actions] == kinds


@pytest.mark.parametrize("spelling", ["Quick.", "Quick GmbH", "Ｑｕｉｃｋ"])
def test_an_order_is_not_backed_up_from_its_own_supplier_under_another_spelling(spelling):
    week = stuck(100, open_orders=[on_order(1, supplier=spelling)])
    assert [(each.kind, each.supplier) for each in week.actions] == [("wait", "Quick")]
    assert "counts as theirs" in said(week.warnings)


def test_an_overdue_build_is_not_on_time_and_orders_today():
    (build,) = week_of(offers=[offer()], demand=[due(-3)]).builds
    assert (build.on_time_probability, build.actions[0].release) == (0, TODAY)
    assert build.expected_delay == pytest.approx(3 + Distribution.three_point(2, 4, 8).mean)


def test_closures_handling_and_shared_delays_carry_over():
    week = week_of(
        {"shared_delays": 1.0},
        components=[{"component": name, "handling_time": 2} for name in ("Gear", "Axle")],
        offers=[offer(), offer("Axle")],
        closures=[{"from": TODAY, "to": day(2), "supplier": "Acme"}],
        demand=[due(9)],
    )
    assert {each.release for each in week.actions} == {day(3)}
    alone = Distribution.three_point(2, 4, 8).probability_within(4)
    assert week.builds[0].on_time_probability == pytest.approx(alone)


def test_the_library_gives_tables_and_the_next_study():
    study = stuck(100, open_orders=[on_order(11, order="PO-1")]).study
    study = build_study(study.document.with_setting("Today", TODAY))
    outcome = olas_planner.replan(study)
    assert outcome.headline == "Release 1 order worth 3.00 this week; the build is not at risk."
    (order,) = outcome.tables["Orders to release"].records()
    assert (order["Supplier"], order["Release date"]) == ("Quick", TODAY)
    assert outcome.tables["Orders to chase"].records()[0]["Expected"] == day(1)
    assert not olas_planner.replan(outcome.placed("PO-2")).tables["Orders to release"].rows
    assert olas_planner.replan(outcome.received("po-1")).result.cost.total == 0
    with pytest.raises(InputError, match="No open order has the number"):
        outcome.received("PO-9")
