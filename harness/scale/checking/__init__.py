"""What `check` needs to know about this subject: the tables to try, and the results to expect."""
