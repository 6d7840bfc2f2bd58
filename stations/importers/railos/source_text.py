"""The text of a RailOS file, however it has been saved since."""

from __future__ import annotations

import unicodedata

from stations.reading.document import marked_encoding

_SAMPLE = 64


def decode(data: bytes) -> str:
    """RailOS writes 8-bit text with CRLF, and ends its strings with NUL. Those are kept."""
    encoding = marked_encoding(data)
    head = data[:_SAMPLE]
    for name, zeros in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if not encoding and zeros and zeros.count(0) > 0.9 * len(zeros):
            encoding = name
    try:
        text = data.decode(encoding or "utf-8", "replace" if encoding else "strict")
    except UnicodeDecodeError:
        text = data.decode("cp1252", "replace")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", text)
