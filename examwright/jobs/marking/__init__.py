"""Bringing a record's marks up to date, and saying how they changed."""
