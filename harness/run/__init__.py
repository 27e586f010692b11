"""`fanfold run`: what the subjects' commands share, from their options to the report folder."""
