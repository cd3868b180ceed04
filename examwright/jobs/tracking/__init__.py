"""Keeping track: what is still open, what is out of date, and what was done."""
