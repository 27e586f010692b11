"""Compare two printouts that lie in files."""

import os
from dataclasses import replace

from ..reading.text import decode_with_guess, read_bytes
from .compare import compare
from .model import Asa, Comparison, Tolerance


def compare_files(
    expected: str | os.PathLike[str], actual: str | os.PathLike[str], tolerance: Tolerance, asa: Asa = "auto"
) -> Comparison:
    texts, notices = [], []
    for name in (os.fspath(expected), os.fspath(actual)):
        text, guess = decode_with_guess(read_bytes(name), name)
        texts.append(text)
        if guess:
            notices.append(f"{name} is not UTF-8, and was read as {guess}")
    comparison = compare(texts[0], texts[1], tolerance, asa=asa)
    return replace(comparison, notices=[*notices, *comparison.notices])
