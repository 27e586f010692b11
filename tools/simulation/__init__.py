"""`make simulation`: each stated uncertainty against the real scatter, each warning against clean data."""
