"""Reads users' files: tables, card decks and printouts, as people and archives keep them."""
