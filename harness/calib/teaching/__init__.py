"""What `explain`, `trace` and `cards` need to know about CALIB."""
