"""Check a rewrite of a program that has a listing, on whole decks or one routine at a time."""
