"""Where a table lies in a sheet, and what its headers and titles say."""
