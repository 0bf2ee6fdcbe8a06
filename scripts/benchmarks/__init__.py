"""Benchmarks. Each is run by hand on an idle machine, and none is a test."""
