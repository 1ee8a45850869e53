"""From the rows of Deliveries to past orders."""
