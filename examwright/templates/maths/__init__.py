"""Symbols, values and worked lines, as LaTeX maths that MathJax can print too."""
