"""Pictures of pages, and of parts of them, for a person to look at."""

from io import BytesIO

from PIL import Image

from examwright.generator.geometry import Layout, Rect


def to_jpeg(picture: Image.Image, quality: int = 60) -> bytes:
    packed = BytesIO()
    picture.save(packed, "JPEG", quality=quality)
    return packed.getvalue()


def crop(image: bytes, rect: Rect, layout: Layout, margin: float = 2) -> bytes:
    """A JPEG of `rect`, and `margin` mm round it, from the image of an aligned page."""
    with Image.open(BytesIO(image)) as page:
        return to_jpeg(cut(page, rect, layout, margin), quality=90)


def cut(page: Image.Image, rect: Rect, layout: Layout, margin: float) -> Image.Image:
    scale = page.width / layout.width
    left, top = (max(round((start - margin) * scale), 0) for start in (rect.x, rect.y))
    right = min(round((rect.x + rect.width + margin) * scale), page.width)
    bottom = min(round((rect.y + rect.height + margin) * scale), page.height)
    return page.crop((left, top, right, bottom))
