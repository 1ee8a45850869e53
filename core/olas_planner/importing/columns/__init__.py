"""Which of a table's columns is which of ours, and what its cells hold."""
