"""The Optimise page: Run, Stop, and the search as it converges."""
