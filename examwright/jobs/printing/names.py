"""IDs and rooms as file names that every system accepts."""

import hashlib
import re
import sys
import unicodedata
from collections.abc import Iterable

_UNSAFE = re.compile(r"[^\w@+=,.() -]|^[. ]|[. ]$")
_DEVICE = re.compile(r"(con|prn|aux|nul|(com|lpt)[\d¹²³]) *(\..*)?", re.IGNORECASE)  # reserved by Windows
_ENCODING = sys.getfilesystemencoding()
_LONGEST = 48  # characters, of up to four bytes each


def file_stems(names: Iterable[str], taken: Iterable[str] = ()) -> dict[str, str]:
    """A different stem for each name, even where case is ignored.

    A name that is safe keeps its spelling unless an earlier one has it, so adding names renames nothing.
    """
    used, stems = set(map(_folded, taken)), {}
    for name in dict.fromkeys(names):
        nameable = name.encode(_ENCODING, errors="replace").decode(_ENCODING)
        stem = _UNSAFE.sub("_", nameable)[:_LONGEST]
        if _DEVICE.fullmatch(stem):
            stem = f"_{stem}"
        mark = hashlib.sha256(name.encode(errors="replace")).hexdigest()[:6]
        if stem != name or not stem:
            stem += f"-{mark}"
        while _folded(stem) in used:
            stem += f"-{mark}"
        used.add(_folded(stem))
        stems[name] = stem
    return stems


def _folded(stem: str) -> str:
    return unicodedata.normalize("NFKC", stem).upper().casefold()
