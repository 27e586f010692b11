"""CALIB."""
