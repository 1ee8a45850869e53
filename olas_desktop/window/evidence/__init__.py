"""The Evidence page: what the lead times rest on, and whether the plan's promises hold."""

from olas_desktop.window.evidence.lead_time_chart import LeadTimeChart
from olas_desktop.window.evidence.page import EvidencePage

__all__ = ["EvidencePage", "LeadTimeChart"]
