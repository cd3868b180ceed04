"""From values to pages: LaTeX and HTML templates, and the TeX runner."""
