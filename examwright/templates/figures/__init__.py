"""Figures: a TikZ template or an image beside a problem."""
