"""`review`: what waits for a person, and the storing of what they decide."""
