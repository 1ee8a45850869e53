"""What every other layer stands on: faults, progress, tables, wording of figures, safe writes."""
