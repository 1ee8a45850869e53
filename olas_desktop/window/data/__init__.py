"""The Data page: the input tables to edit, and what is wrong with them."""

from olas_desktop.window.data.page import DataPage

__all__ = ["DataPage"]
