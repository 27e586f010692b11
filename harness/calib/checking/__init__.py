"""What `check` needs to know about CALIB: the decks to try, and the results to expect."""
