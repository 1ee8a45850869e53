"""The Plan page: the recommendation, its orders, and how it compares."""
