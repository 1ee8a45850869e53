"""The OLAS Planner program. Its commands are public; its modules are internal."""
