"""Write the examples and the template into resources/. Run it after a change to any."""

from pathlib import Path

from olas_planner.example import example_document, family_document
from olas_planner.export.save import save_document
from olas_planner.export.template import save_template


def make_workbooks(folder: Path) -> None:
    save_document(example_document(), folder / "example.xlsx")
    save_document(family_document(), folder / "family.xlsx")
    save_template(folder / "template.xlsx")


if __name__ == "__main__":
    make_workbooks(Path(__file__).parents[1] / "resources")
