"""The alignment of two printouts: which row of one belongs with which row of the other."""
