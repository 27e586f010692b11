"""One printout as a reader sees it: its rows, pages, stamps, headers and column headings."""
