"""What reading a scanned or typed-in page gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from examwright.generator.geometry import PageCode

PIXELS_PER_MM = 6  # of a page once it is aligned: about 150 dpi


@dataclass(frozen=True)
class ScannedBox:
    """What is in one box, read without the key."""

    box: str
    text: str  # as a student would type it: -12.5, 4.6e3, a bubble's option, or "" for nothing read
    # Other readings that are possible, the likeliest first, each with its odds against `text`.
    alternatives: Mapping[str, float] = field(default_factory=dict)
    doubt: str = ""  # why a person must look, whatever the mark
    rivals: tuple[str, ...] = ()  # those alternatives that are nearly as likely as `text`
    is_shaky: bool = False  # it may be misread in ways that cannot be listed
    is_typed: bool = False  # if not, its decimal mark is given as a point whatever the student wrote

    @property
    def is_blank(self) -> bool:
        return not self.text and not self.doubt


@dataclass(frozen=True)
class ScannedPage:
    """Only an answer sheet of this exam is read. Any other page has just its code and image."""

    file: str
    number: int  # in its file, from 1
    digest: str  # of the page's content alone
    code: PageCode | None
    is_blank: bool
    is_aligned: bool  # if so, `image` covers exactly the printed page
    image: bytes  # a grey JPEG
    written: tuple[ScannedBox, ...] = ()
    written_id: str = ""
    id_doubt: bool = False
    glimpses: tuple[PageCode, ...] = ()  # other answer sheets, of which the picture shows only a corner
    handwriting: bytes = b""  # a pickled Sheet, while it waits to be read with the rest of its script
