"""Other people's formats: rosters, answer tables, gradebooks and Moodle."""
