"""`explain --out`: the course as a static site, made from the installed sources."""
