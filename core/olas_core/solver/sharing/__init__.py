"""The search and the bound under shared delays, where the parts no longer decouple."""
