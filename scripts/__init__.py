"""The programs behind the make targets. Run one as a module: `.venv/bin/python -m scripts.benchmarks.fit`."""
