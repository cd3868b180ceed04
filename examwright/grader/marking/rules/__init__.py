"""The rules that look beyond one box, and adjust the marks of the boxes as they were judged."""
