"""Formulas on quantities: parsing, the dimension check, evaluation and printing."""
