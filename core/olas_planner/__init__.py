"""Files in, plans out."""
