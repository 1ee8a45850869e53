"""The Negotiate page: a tab for each of a buyer's questions."""

from olas_desktop.window.negotiate.page import NegotiatePage

__all__ = ["NegotiatePage"]
