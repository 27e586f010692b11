"""The one verdict in which every comparison ends: its outcomes, its counts, and whether it passed."""
