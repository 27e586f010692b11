"""What `check` needs to know about CUDS: the decks to try, and the results to expect."""
