"""From a path to bytes, and from bytes to text, for every reader."""

import codecs
import io
import os
import re
from collections.abc import Iterator
from pathlib import Path

from ..errors import InputError

MAX_BYTES = 50_000_000

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_STRAY = {0xDC00 + byte: bytes([byte]).decode("cp1252", errors="ignore") or chr(byte) for byte in range(256)}
_SAMPLE = 4096
_BLOCK = 1 << 18


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """The whole of a file or pipe, up to the size limit."""
    name = os.fspath(path)
    try:
        with Path(path).open("rb") as file:
            # A pipe states no size, so the read is bounded too.
            too_large = (size := os.fstat(file.fileno()).st_size) > MAX_BYTES
            data = b"" if too_large else file.read(size + 1)
            if len(data) > size:
                data += file.read(MAX_BYTES - size)
    except FileNotFoundError:
        raise InputError(f"{name}: no such file") from None
    except IsADirectoryError:
        raise InputError(f"{name}: this is a folder; name a file") from None
    except OSError as error:
        raise InputError(f"{name}: cannot be read ({error.strerror})") from None
    except ValueError:
        raise InputError(f"{name!r} is not a possible file name") from None
    if too_large:
        raise _too_large(name)
    return within_limit(data, name)


def within_limit(data: bytes, name: str) -> bytes:
    if len(data) > MAX_BYTES:
        raise _too_large(name)
    return data


def unpacked(data: bytes, name: str) -> bytes:
    """The content of a gzip file, unpacked no further than the size limit; other data as they are."""
    if not data.startswith(b"\x1f\x8b"):
        return data
    import gzip
    import zlib

    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            return within_limit(file.read(MAX_BYTES + 1), f"{name}, unpacked")
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{name}: a damaged gzip file ({error})") from None


def is_ebcdic(data: bytes) -> bool:
    """The two codes share no blank and no digit, and EBCDIC's letters all lie beyond ASCII."""
    sample = data[:8000].replace(b"\0", b"")
    blanks_and_digits = sum(map(sample.count, " 0123456789".encode("cp037")))
    if blanks_and_digits <= 4 * sum(map(sample.count, b" 0123456789\n")):
        return False
    plain = sum(mark.isascii() and (mark.isalnum() or mark in " .,-+=*") for mark in sample.decode("cp037"))
    return blanks_and_digits > len(sample) / 4 or (b"@" in sample and plain > 0.8 * len(sample))


def from_ebcdic(data: bytes) -> str:
    return data.rstrip(b"\0").decode("cp037").replace("\x85", "\n").rstrip("\x1a")


def decode(data: bytes, name: str) -> str:
    """The text of a file, without byte-order marks or end padding. Line ends are left as they are."""
    return decode_with_guess(data, name)[0]


def decode_with_guess(data: bytes, name: str, allow_nul: bool = False) -> tuple[str, str | None]:
    """As `decode`, with the name of the code page if one had to be guessed."""
    if data.startswith((b"PK\x03\x04", b"\x1f\x8b")):
        raise InputError(f"{name}: this is a workbook or a compressed file, not text")
    if data.startswith(b"%PDF-"):
        raise InputError(f"{name}: this is a PDF file, not text")
    guess = None
    if encoding := _evident_encoding(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            raise InputError(
                f"{name}: starts as {encoding.upper()} but is damaged at byte {error.start + 1}; "
                "save it again as UTF-8"
            ) from None
    else:
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError:
            text, guess = _decode_legacy(data)
    # Joined files have a mark at each joint. DOS ends a file with Ctrl-Z, and tapes pad with NUL.
    text = text.replace("\ufeff", "").rstrip("\0")
    if "\x1a" in text and (ended := text.rstrip("\r\n")).endswith("\x1a"):
        text = ended.rstrip("\x1a")
    if not allow_nul and "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"{name}: not a text file (line {line} has a NUL byte)")
    return text, guess


def lines_of(text: str) -> Iterator[str]:
    """Lines ended by LF, CRLF, CR or the CR CR LF of a twice-converted file, a block at a time."""
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    start = 0
    while start < len(text):
        end = text.find("\n", start + _BLOCK)
        if end < 0:
            end = len(text) - text.endswith("\n")
        yield from text[start:end].split("\n")
        start = end + 1


def quoted(text: str) -> str:
    """A user's text for a message: short, and with control characters spelled out."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def _too_large(name: str) -> InputError:
    return InputError(f"{name}: larger than the limit of {MAX_BYTES // 1_000_000} MB")


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark: digits and Latin letters leave every other byte zero.
    sample = data[:_SAMPLE].rstrip(b"\0")
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 4 and min(even, odd) <= len(sample) / 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_legacy(data: bytes) -> tuple[str, str]:
    """Text that is not UTF-8, or is UTF-8 but for a few bytes typed in another editor."""
    valid = data.decode("utf-8", errors="ignore")
    accented = len(valid) - len(valid.encode("ascii", errors="ignore"))
    stray = len(data) - len(valid.encode())
    if accented >= stray:
        return data.decode("utf-8", errors="surrogateescape").translate(_STRAY), "UTF-8 mixed with cp1252"
    page = _code_page(data)
    try:
        return data.decode(page), page
    except UnicodeDecodeError:
        return data.decode(page, errors="surrogateescape").translate(_STRAY), page


def _code_page(data: bytes) -> str:
    """Scattered accents say too little for statistics, and mean Western Windows far more often than not."""
    word = re.search(rb"[\x80-\x9f\xa1-\xff]{4}", data)
    if word is None:
        return "cp1252"
    from charset_normalizer import from_bytes

    start = data.rfind(b"\n", 0, word.start()) + 1
    lines = data[start : start + 16 * _SAMPLE].splitlines()
    pages = [f"cp{number}" for number in (*range(1250, 1258), 874, 932, 949, 950)] + ["gb18030"]
    best = from_bytes(b"\n".join(line for line in lines if not line.isascii()), cp_isolation=pages).best()
    return best.encoding if best else "cp1252"
