"""Taking answers into the record, from files and from online, and saying what became of each."""
