"""A buyer's questions about a problem, one to a module, answered by solving variations of it."""
