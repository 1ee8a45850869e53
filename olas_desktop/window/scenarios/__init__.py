"""The Scenarios page: named what-ifs, side by side."""

from olas_desktop.window.scenarios.page import ScenariosPage

__all__ = ["ScenariosPage"]
