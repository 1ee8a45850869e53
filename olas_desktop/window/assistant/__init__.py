"""The import assistant: from a planner's own files to a document, in four steps."""

from olas_desktop.window.assistant.opening import open_files

__all__ = ["open_files"]
