"""What a marker may change. Each change is checked against what they saw, and then stored."""
