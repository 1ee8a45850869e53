"""The examples that come with the program: a synthetic gearbox, and a family of them."""

from olas_planner.example.document import example_document, fresh_due_date
from olas_planner.example.family import family_document

__all__ = ["example_document", "family_document", "fresh_due_date"]
