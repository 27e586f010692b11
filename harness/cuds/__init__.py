"""CUDS."""
