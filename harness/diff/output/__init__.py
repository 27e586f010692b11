"""A comparison as sentences, terminal lines, JSON and CI reports."""
