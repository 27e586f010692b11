"""The terminal and the files that commands write."""
