"""What the commands ask of a subject: a protocol for each of its modules, and the records that they exchange.

Commands and subjects both import this package, so neither the descriptor nor a command imports the other.
"""
