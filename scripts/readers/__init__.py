"""Compare the file reader with that of an earlier revision, on a large seeded corpus."""
