"""Tests of the site, the packaging and the set-up. The tests of the package itself are in the notebooks."""
