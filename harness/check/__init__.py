"""`fanfold check`: compare a rewrite of a program, or our own port, with a reference on many inputs."""
