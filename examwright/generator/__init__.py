"""From an exam to a variant and its sheet geometry for each student."""
