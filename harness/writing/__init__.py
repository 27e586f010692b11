"""Output: text for the terminal, HTML, JUnit XML, PDF, plots, and the safe writing of files."""
