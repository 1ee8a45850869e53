"""The OLAS Planner program. Its commands are public; its modules are internal."""

__version__ = "1.0.0"
