"""What the ``olas`` command prints and writes."""
