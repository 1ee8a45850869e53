"""The example that comes with the program: a synthetic gearbox."""

from olas_planner.example.document import example_document, fresh_due_date

__all__ = ["example_document", "fresh_due_date"]
