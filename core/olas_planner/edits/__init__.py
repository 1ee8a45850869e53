"""Functions from one document to the next: typed and pasted cells, rules, pins and targets."""
