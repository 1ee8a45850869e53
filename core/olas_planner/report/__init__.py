"""The result tables that the window, the command line and the export all show."""
