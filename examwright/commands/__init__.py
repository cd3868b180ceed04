"""The click commands: each parses its arguments, calls one job and prints."""
