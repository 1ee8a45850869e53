"""The This week page: what to order and chase today."""
