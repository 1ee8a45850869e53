"""Files that are text: delimited lists and web pages."""
