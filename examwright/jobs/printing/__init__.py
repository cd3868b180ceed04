"""From issued papers to PDF files: many students to a TeX run, and only what has changed."""
