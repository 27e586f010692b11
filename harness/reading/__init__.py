"""Users' files, as people and archives keep them."""
