"""`fanfold verify`: compares every golden case with the values that its report prints."""
