"""Named what-ifs: the Scenarios sheet, and the data as each scenario would have it."""
