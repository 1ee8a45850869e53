"""Each kind of sheet that the program writes."""
