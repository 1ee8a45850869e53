"""From stock, open orders and Demand to what has to be done today."""
