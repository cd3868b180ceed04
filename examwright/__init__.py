"""Engineering exams with different numbers for each student."""
