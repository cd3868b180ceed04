"""Reading a student's text. It gives a value or a named reason, and never evaluates the text."""
