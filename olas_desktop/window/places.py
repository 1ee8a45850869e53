"""The names by which code refers to the pages, and to the tabs of the Plan page."""

from enum import StrEnum


class PageName(StrEnum):
    START = "Start"
    DATA = "Data"
    OPTIMISE = "Optimise"
    PLAN = "Plan"
    WEEK = "This week"
    EVIDENCE = "Evidence"
    NEGOTIATE = "Negotiate"
    SCENARIOS = "Scenarios"


class PlanTab(StrEnum):
    POLICIES = "Recommendation"
    TIMELINE = "Timeline"
    BILL = "Bill of materials"
    WARNINGS = "Warnings"
