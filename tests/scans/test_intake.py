"""Files of every kind, and pages however they went through the scanner."""

import io
from dataclasses import replace

import numpy as np
import pikepdf
import pytest
from PIL import Image, ImageDraw, ImageFilter

from examwright import limits
from examwright.faults import Fault, InputError
from examwright.scans import intake
from examwright.scans.crops import crop
from examwright.scans.files.kinds import is_scan
from examwright.scans.simulation.made_up import save_scans, scan_filled
from tests.support.scanning import (
    ALL_ANSWERS,
    ANSWERS,
    CODE,
    LAYOUT,
    doubts,
    paper_in,
    read,
    read_picture,
    texts,
)

MM = 200 / 25.4


@pytest.fixture(scope="module")
def scan(tmp_path_factory):
    return scan_filled(paper_in(tmp_path_factory.mktemp("paper")), 1, LAYOUT, ANSWERS, seed=1)[0]


def scaled(picture, across, down=None):
    size = round(picture.width * across), round(picture.height * (down or across))
    return picture.resize(size, Image.Resampling.BILINEAR)


def photo(page):
    """From the foot of the page, on a dark desk, with the phone's shadow across it."""
    view = (1.25, 0.12, -330, 0.02, 1.42, -260, 0.00001, 0.00009)
    seen = page.transform(
        (1900, 2500), Image.Transform.PERSPECTIVE, view, Image.Resampling.BILINEAR, fillcolor=60
    )
    light = Image.new("L", seen.size, 230)
    ImageDraw.Draw(light).ellipse((700, 500, 2400, 1700), fill=130)
    return Image.fromarray((np.asarray(seen) / 255 * light.filter(ImageFilter.BoxBlur(40))).astype(np.uint8))


def askew(page):
    """As the far corners of a photo are, so that their marks are not square."""
    return page.transform(
        (2460, 2400),
        Image.Transform.AFFINE,
        (1, 0.32, -780, 0, 1, -30),
        Image.Resampling.BILINEAR,
        fillcolor=60,
    )


def stapled(page):
    torn = page.copy()
    ImageDraw.Draw(torn).polygon([(0, 0), (45 * MM, 0), (0, 35 * MM)], fill=240)
    return torn


def sixteen_bits(page):
    return Image.fromarray(np.asarray(page).astype(np.uint16) * 257)


def transparent(page):
    return Image.merge("LA", (Image.new("L", page.size), page.point(lambda level: 255 - level)))


WAYS = {
    "plain.pdf": lambda page: page,
    "colour.jpg": lambda page: page.convert("RGB"),
    "upside-down.png": lambda page: page.rotate(180),
    "sideways.tif": lambda page: page.rotate(90, expand=True),
    "skewed.jpg": lambda page: page.rotate(-12, Image.Resampling.BILINEAR, expand=True, fillcolor=255),
    "150-dpi.jpg": lambda page: scaled(page, 0.75),
    "600-dpi.jpg": lambda page: scaled(page, 3),
    "stretched.jpg": lambda page: scaled(page, 1.04, 0.95),
    "blurred.jpg": lambda page: page.filter(ImageFilter.GaussianBlur(1.6)),
    "photo.jpg": photo,
    "askew.jpg": askew,
    "stapled.jpg": stapled,
    "sixteen-bits.tif": sixteen_bits,
    "transparent.tif": transparent,
}


@pytest.mark.parametrize("name", WAYS)
def test_a_sheet_reads_the_same_however_it_was_scanned(scan, tmp_path, name):
    page = read_picture(WAYS[name](scan), tmp_path / name)
    assert is_scan((tmp_path / name).read_bytes())
    assert (page.code, page.is_aligned, page.is_blank) == (CODE, True, False)
    assert texts(page) == ALL_ANSWERS
    assert doubts(page) == {}
    assert page.written_id == ""
    assert not any(written.is_shaky for written in page.written)
    mark = Image.open(io.BytesIO(crop(page.image, LAYOUT.corners[2], LAYOUT, margin=-0.5)))
    assert np.asarray(mark).max() < 90


@pytest.mark.parametrize(
    ("name", "threshold"), [("a.tif", 128), ("b.pdf", 128), ("c.jpg", 150), ("d.jpg", 215)]
)
def test_black_and_white_is_an_ordinary_scan_of_a_clear_pen(scan, tmp_path, name, threshold):
    picture = scaled(scan, 1.5).point(lambda level: 255 * (level > threshold), "1")
    page = read_picture(picture, tmp_path / name)
    assert texts(page) == ALL_ANSWERS
    assert not any(written.is_shaky for written in page.written)
    assert doubts(page) == {}


@pytest.mark.parametrize("name", ["stack.pdf", "stack.tif"])
def test_blank_backs_are_told_from_pages_without_a_code(scan, tmp_path, name):
    back = scan.transpose(Image.Transpose.FLIP_LEFT_RIGHT).point(lambda level: 232 + level // 16)
    ImageDraw.Draw(back).ellipse((8 * MM, 100 * MM, 14 * MM, 106 * MM), fill=0)
    working = back.copy()
    ImageDraw.Draw(working).text((400, 900), "T = P / w", fill=130, font_size=40)
    back.save(tmp_path / name, save_all=True, append_images=[working, scan.copy()])
    pages = read(tmp_path / name)
    assert [(page.number, page.code, page.is_blank) for page in pages] == [
        (1, None, True),
        (2, None, False),
        (3, CODE, False),
    ]


def test_a_sheet_of_another_exam_is_named_but_not_read(scan, tmp_path):
    scan.rotate(90, expand=True).save(tmp_path / "a.jpg")
    (page,) = intake.read_files([tmp_path / "a.jpg"], "OTHER", {(1, 7): LAYOUT})
    assert (page.code, page.is_aligned, page.written) == (CODE, False, ())
    upright = np.asarray(Image.open(io.BytesIO(page.image)))
    assert upright[:800].mean() < upright[-800:].mean()  # the boxes are at the top
    assert upright.shape[0] > upright.shape[1]


def test_half_a_sheet_is_not_aligned(scan, tmp_path):
    page = read_picture(scan.crop((0, 0, scan.width, scan.height // 2)), tmp_path / "half.jpg")
    assert (page.code, page.is_aligned, page.written) == (CODE, False, ())


def test_the_digest_follows_the_content_alone(scan, tmp_path):
    save_scans([scan, scan.rotate(0.1)], tmp_path / "both.pdf")
    save_scans([scan], tmp_path / "one.pdf")
    first, second = read(tmp_path / "both.pdf")
    assert replace(read(tmp_path / "one.pdf")[0], file=first.file) == first
    assert first.digest != second.digest


def test_bad_files_are_refused_by_name_and_the_rest_are_read(scan, tmp_path):
    scan.save(tmp_path / "good.jpg")
    (tmp_path / "cut.jpg").write_bytes((tmp_path / "good.jpg").read_bytes()[:20_000])
    (tmp_path / "noise.pdf").write_bytes(b"%PDF-1.7\n" + bytes(range(256)))
    (tmp_path / "empty.png").touch()
    (tmp_path / "phone.heic").write_bytes(b"\0\0\0\x18ftypheic")
    with pikepdf.open(paper_in(tmp_path)) as pdf:
        pdf.save(tmp_path / "locked.pdf", encryption=pikepdf.Encryption(user="a", owner="b"))
    Image.new("1", (12_000, 12_000)).save(tmp_path / "huge.tif", compression="group4")
    problems = {
        "noise.pdf": "damaged",
        "empty.png": "damaged",
        "phone.heic": "damaged",
        "locked.pdf": "encrypted",
        "absent.pdf": "cannot be opened",
        "cut.jpg": "page 1: is damaged",
        "huge.tif": "more than 120,000,000 pixels",
    }
    *faults, page = read(*(tmp_path / name for name in [*problems, "good.jpg"]))
    assert texts(page) == ALL_ANSWERS
    for fault, (name, problem) in zip(faults, problems.items(), strict=True):
        assert fault.place.file == str(tmp_path / name)
        assert problem in str(fault)


@pytest.mark.parametrize("limit", ["SCAN_BYTES", "SCAN_PAGES", "PAGE_PIXELS"])
def test_each_limit_refuses_a_pdf(scan, tmp_path, monkeypatch, limit):
    save_scans([scan], tmp_path / "a.pdf")
    monkeypatch.setattr(limits, limit, 0)
    (fault,) = read(tmp_path / "a.pdf")
    assert isinstance(fault, Fault)
    assert " than 0 " in fault.problem


@pytest.mark.parametrize("size", [(1, 1), (3000, 2), (120, 120)])
def test_a_scrap_of_a_picture_is_unidentified(tmp_path, size):
    noise = np.random.default_rng(0).integers(0, 256, size, np.uint8)
    page = read_picture(Image.fromarray(noise), tmp_path / "scrap.png")
    assert (page.code, page.written) == (None, ())


@pytest.mark.parametrize("start", [b"student,Q1.T\n1,%PDF-\n", b"BMI,student,Q1.T\n", b"P5 student,Q1.T\n"])
def test_a_table_is_not_a_scan(start):
    assert not is_scan(start)


def test_without_the_extra_a_scan_says_what_to_install(scan, tmp_path, monkeypatch):
    monkeypatch.setattr(intake, "has_scan_extra", lambda: False)
    with pytest.raises(InputError, match=r'a\.jpg.*pip install "\.\[scan\]"'):
        read_picture(scan, tmp_path / "a.jpg")
