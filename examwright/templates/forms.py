"""Form fields over the answer sheet, so that a student can type in place of writing."""

from collections.abc import Sequence
from functools import lru_cache

from pikepdf import Array, Dictionary, Name, Object, Pdf, String

from examwright import limits
from examwright.generator.geometry import Bubble, Layout, PageCode, Rect
from examwright.templates.drawing import POINTS_PER_MM, circle

_ID_FIELD = "student-id"
_RADIO_FLAG = 1 << 15
_FORM = b"""<< /DA (/Helv 12 Tf 0 g)
    /DR << /Font << /Helv << /Type/Font /Subtype/Type1 /BaseFont/Helvetica /Encoding/WinAnsiEncoding >> >> >>
>>"""


def add_fields(pdf: Pdf, layout: Layout, codes: Sequence[PageCode | None]) -> None:
    """Makes one student's paper fillable. `codes` has each page's code, or None for a page without one.

    Call this after splitting, which loses fields. A field has no border or background, so an empty
    one does not print. Each page also keeps its code as text, to be identified without a picture.
    """
    fields: list[Object] = []
    looks = _bubble_looks(pdf) if any(box.entry.bubbles for box in layout.boxes) else None
    for page, code in zip(pdf.pages, codes, strict=True):
        if code is None:
            continue
        page.obj[Name.ExamwrightCode] = String(str(code))
        if not code.is_sheet:
            continue
        widgets = []
        if code.page == 1:
            first, last = layout.id_cells[0], layout.id_cells[-1]
            frame = first._replace(width=last.x + last.width - first.x)
            widgets.append(_text_field(pdf, _ID_FIELD, frame, layout.height))
            fields.append(widgets[-1])
        for box in (box for box in layout.boxes if box.sheet == code.page):
            name = box.name.replace(".", ":")  # in a field's name, a full stop would mean a parent field
            if looks and box.entry.bubbles:
                fields.append(_radio_field(pdf, name, box.entry.bubbles, layout.height, looks))
                widgets.extend(fields[-1].Kids.as_list())
            else:
                fields.append(_text_field(pdf, name, box.entry.frame, layout.height))
                widgets.append(fields[-1])
        page.obj[Name.Annots] = Array(widgets)
    form = Object.parse(_FORM)
    form[Name.Fields] = Array(fields)
    pdf.Root[Name.AcroForm] = pdf.make_indirect(form)


def _text_field(pdf: Pdf, name: str, frame: Rect, page_height: float) -> Object:
    return pdf.make_indirect(Object.parse(_text_field_source(name, frame, page_height)))


@lru_cache(maxsize=4096)
def _text_field_source(name: str, frame: Rect, page_height: float) -> bytes:
    """Parsing a whole field is several times faster than setting its keys one by one."""
    keys = b"/FT/Tx /T %b /DA (/Helv 12 Tf 0 g) /MaxLen %d"
    return _widget_source(frame, page_height, keys % (String(name).unparse(), limits.ANSWER_CHARACTERS))


def _widget_source(rect: Rect, page_height: float, keys: bytes) -> bytes:
    bottom = page_height - rect.y - rect.height
    edges = (rect.x, bottom, rect.x + rect.width, bottom + rect.height)
    points = b" ".join(b"%.2f" % (edge * POINTS_PER_MM) for edge in edges)
    return b"<< /Type/Annot /Subtype/Widget /F 4 /Border[0 0 0] /Rect[%b] %b >>" % (points, keys)


def _radio_field(
    pdf: Pdf, name: str, bubbles: Sequence[Bubble], page_height: float, looks: tuple[Object, Object]
) -> Object:
    field = pdf.make_indirect(Dictionary(FT=Name.Btn, Ff=_RADIO_FLAG, T=String(name), V=Name.Off))
    filled, empty = looks
    buttons = []
    for bubble in bubbles:
        button = pdf.make_indirect(Object.parse(_widget_source(bubble.rect, page_height, b"/AS/Off")))
        # PDF keeps the state Off for "not chosen", so an option of that name gains a space.
        state = "/Off " if bubble.option == "Off" else f"/{bubble.option}"
        button[Name.AP] = Dictionary(N=Dictionary({state: filled, "/Off": empty}))
        button[Name.Parent] = field
        buttons.append(button)
    field[Name.Kids] = Array(buttons)
    return field


def _bubble_looks(pdf: Pdf) -> tuple[Object, Object]:
    """How a bubble is drawn when chosen, and when not."""
    filled, empty = (
        pdf.make_stream(drawing.encode(), Type=Name.XObject, Subtype=Name.Form, BBox=[0, 0, 10, 10])
        for drawing in (f"0 g {circle(Rect(0.5, 0.5, 9, 9))} f", "")
    )
    return filled, empty
