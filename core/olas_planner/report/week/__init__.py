"""What is said about a week: orders to release, orders to chase, and the builds."""
