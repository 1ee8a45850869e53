"""What is made, of what, and when."""
