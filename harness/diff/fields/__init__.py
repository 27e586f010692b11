"""One pair of rows: how their fields are found, paired and judged."""
