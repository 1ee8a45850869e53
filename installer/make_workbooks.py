"""Write the example and the template into resources/. Run it after a change to either."""

from pathlib import Path

from olas_planner.example import example_document
from olas_planner.export.save import save_document
from olas_planner.export.template import save_template


def make_workbooks(folder: Path) -> None:
    save_document(example_document(), folder / "example.xlsx")
    save_template(folder / "template.xlsx")


if __name__ == "__main__":
    make_workbooks(Path(__file__).parents[1] / "resources")
