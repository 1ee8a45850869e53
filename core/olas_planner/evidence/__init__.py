"""How far the lead times and a plan can be trusted, as numbers."""
