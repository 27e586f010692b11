"""Five calibration reports from 1962 to 1974, rerun and compared with their printed numbers.

PYTEST_DONT_REWRITE: else pytest warns whenever fanfold was imported before it loaded our fixtures.
"""

import lazy_loader

from .harness import __version__ as __version__

# The public names are in __init__.pyi. Each loads when first used, so that the command starts quickly.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
