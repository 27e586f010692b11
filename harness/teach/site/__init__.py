"""Write the course as a static site, from the installed sources, for `explain --out`."""
