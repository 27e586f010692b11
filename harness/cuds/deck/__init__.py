"""CUDS's decks: what the cards hold, how they are punched, and how they are checked."""
