"""From a document to a checked problem, with its calendar and evidence."""
