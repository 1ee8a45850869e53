"""The import assistant: from a planner's own files to a document, in four steps."""
