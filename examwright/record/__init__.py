"""The SQLite file of one exam: what was issued, what came back, what a person decided."""
