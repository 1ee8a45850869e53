"""The parts, their offers, and the price and lead time of each."""
