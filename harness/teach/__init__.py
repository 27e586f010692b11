"""The teaching commands: `explain`, `trace` and `cards`."""
