"""The tables that are written to an exam's folder: keys, blank answers and results."""
