"""The work behind each command. Only jobs join files, the record and TeX."""
