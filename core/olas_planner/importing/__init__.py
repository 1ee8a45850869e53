"""From files to a document: cells, tables found among them, and their interpreted values."""
