"""Notations that people paste: LaTeX, brackets, printouts, listings and console sessions."""
