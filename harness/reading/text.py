"""Reads a file's bytes and decodes them to text, for every reader."""

import codecs
import io
import os
import re
from collections.abc import Iterator
from pathlib import Path

from ..errors import InputError

MAX_BYTES = 50_000_000

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Maps the code that `surrogateescape` gives an undecodable byte to that byte's character in cp1252.
_ESCAPED_BYTES = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", errors="ignore") or chr(byte) for byte in range(256)
}
_SAMPLE_BYTES = 4096
_BLOCK_CHARACTERS = 1 << 18


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """Return the content of a file or pipe, and refuse one that is over the size limit."""
    name = os.fspath(path)
    try:
        with Path(path).open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            data = file.read(size + 1) if size <= MAX_BYTES else b""
            if len(data) > size:  # A pipe states no size, so the read itself has to be bounded.
                data += file.read(MAX_BYTES - size)
    except FileNotFoundError:
        raise InputError(f"{name}: no such file") from None
    except IsADirectoryError:
        raise InputError(f"{name}: this is a folder; name a file") from None
    except OSError as error:
        raise InputError(f"{name}: cannot be read ({error.strerror})") from None
    except ValueError:
        raise InputError(f"{name!r} is not a possible file name") from None
    if size > MAX_BYTES:
        raise _too_large_error(name)
    return within_limit(data, name)


def within_limit(data: bytes, name: str) -> bytes:
    """Return the data of the file `name`, or refuse it if it is over the size limit."""
    if len(data) > MAX_BYTES:
        raise _too_large_error(name)
    return data


def unpacked(data: bytes, name: str) -> bytes:
    """Return the content of a gzip file, up to the size limit. Other data is returned unchanged."""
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
    """Return whether the bytes are text in EBCDIC, judging by their blanks and digits.

    EBCDIC and ASCII share no blank and no digit, and EBCDIC's letters all lie beyond ASCII.
    """
    sample = data[:8000].replace(b"\0", b"")
    ebcdic_count = sum(map(sample.count, " 0123456789".encode("cp037")))
    ascii_count = sum(map(sample.count, b" 0123456789\n"))
    if ebcdic_count <= 4 * ascii_count:
        return False
    if ebcdic_count > len(sample) / 4:
        return True
    # Prose has fewer blanks and digits, so nearly all of it must decode to ordinary characters.
    ordinary = re.findall(r"[A-Za-z0-9 .,\-+=*]", sample.decode("cp037"))
    return " ".encode("cp037") in sample and len(ordinary) > 0.8 * len(sample)


def from_ebcdic(data: bytes) -> str:
    """Return EBCDIC data as text with ordinary line ends, and without padding at its end."""
    return data.rstrip(b"\0").decode("cp037").replace("\x85", "\n").rstrip("\x1a")


def decode(data: bytes, name: str) -> str:
    """Return the text of a file, without byte-order marks or end padding. Line ends are unchanged."""
    return decode_with_guess(data, name)[0]


def decode_with_guess(data: bytes, name: str, allow_nul: bool = False) -> tuple[str, str | None]:
    """Return the text of a file as `decode` does, and the name of its code page if that was guessed."""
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
    """Yield the lines of a text. They may end in LF, CRLF, CR, or the CR CR LF of a twice-converted file.

    The text is split a block at a time, to save memory.
    """
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    start = 0
    while start < len(text):
        end = text.find("\n", start + _BLOCK_CHARACTERS)
        if end < 0:
            end = len(text) - 1 if text.endswith("\n") else len(text)
        yield from text[start:end].split("\n")
        start = end + 1


def quoted(text: str) -> str:
    """Return a user's text for a message: in quotes, shortened, and with control characters escaped."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def _too_large_error(name: str) -> InputError:
    return InputError(f"{name}: larger than the limit of {MAX_BYTES // 1_000_000} MB")


def _evident_encoding(data: bytes) -> str | None:
    """Return the encoding that a byte-order mark or a pattern of zero bytes shows, if there is one."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark: digits and Latin letters leave every other byte zero.
    sample = data[:_SAMPLE_BYTES].rstrip(b"\0")
    even_zeros = sample[0::2].count(0)
    odd_zeros = sample[1::2].count(0)
    if max(even_zeros, odd_zeros) > len(sample) / 4 and min(even_zeros, odd_zeros) <= len(sample) / 40:
        return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
    return None


def _decode_legacy(data: bytes) -> tuple[str, str]:
    """Return the text of data that is not valid UTF-8, and the name of the encoding that was guessed.

    The data may be in a code page, or in UTF-8 but for a few bytes that were typed in another editor.
    """
    valid = data.decode("utf-8", errors="ignore")
    accented = len(valid) - len(valid.encode("ascii", errors="ignore"))
    stray = len(data) - len(valid.encode())
    if accented >= stray:
        return data.decode("utf-8", errors="surrogateescape").translate(
            _ESCAPED_BYTES
        ), "UTF-8 mixed with cp1252"
    page = _code_page(data)
    try:
        return data.decode(page), page
    except UnicodeDecodeError:
        return data.decode(page, errors="surrogateescape").translate(_ESCAPED_BYTES), page


def _code_page(data: bytes) -> str:
    """Return the likeliest Windows code page of the data.

    Statistics need words of non-ASCII letters. Scattered accents nearly always mean Western Windows.
    """
    word = re.search(rb"[\x80-\x9f\xa1-\xff]{4}", data)
    if word is None:
        return "cp1252"
    from charset_normalizer import from_bytes

    start = data.rfind(b"\n", 0, word.start()) + 1
    lines = data[start : start + 16 * _SAMPLE_BYTES].splitlines()
    pages = [f"cp{number}" for number in (*range(1250, 1258), 874, 932, 949, 950)] + ["gb18030"]
    best = from_bytes(b"\n".join(line for line in lines if not line.isascii()), cp_isolation=pages).best()
    return best.encoding if best else "cp1252"
