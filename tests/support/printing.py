"""Reading back what was printed."""

import pypdfium2


def page_texts(pdf):
    """Each page's words, from a PDF's bytes or path."""
    with pypdfium2.PdfDocument(pdf) as document:
        return [" ".join(page.get_textpage().get_text_bounded().split()) for page in document]


def text_of(pdf):
    return " ".join(page_texts(pdf))
