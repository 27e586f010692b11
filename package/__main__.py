"""`python -m fanfold`."""

from .harness.cli import main

main()
