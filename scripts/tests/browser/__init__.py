"""Tests that drive Chromium. `make browser-test` runs them all."""
