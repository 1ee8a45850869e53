from olas_planner.report.importing_parts import parts_in
from tests.planner.importing.sheets import load_csv


def test_only_deliveries_that_the_study_uses_are_counted(tmp_path):
    document = load_csv(
        tmp_path,
        """Part,Supplier,Order date,Receipt date,Price,Status
        Bolt,Acme,2024-01-05,2024-01-25,2,
        Bolt,Best,2024-01-05,2024-01-25,1,Cancelled
        Nut,Acme,2024-01-05,,1,Draft""",
    )
    found = [(p.name, p.suppliers, p.deliveries, p.in_product) for p in parts_in(document)]
    assert found == [("Bolt", 1, 1, True), ("Nut", 0, 0, False)]
