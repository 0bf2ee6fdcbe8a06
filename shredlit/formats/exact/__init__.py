"""Formats that state their layout: NumPy, MATLAB, Matrix Market, alist and pictures."""
