"""What a problem is: its format, formulas, units, kinds and solver, and the shipped bank."""
