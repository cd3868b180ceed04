"""The published sets of handwritten digits, split once for training and for measuring."""

import re
import string
import zipfile
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
from numpy.typing import NDArray

from examwright.scans.simulation.strokes import Stroke

HELD_OUT_EVERY = 5
_UJI_ORDER = 2 * (string.ascii_letters + string.digits)  # of each writer's characters


@dataclass(frozen=True)
class Digits:
    images: NDArray[np.uint8]  # paper is 0 and black is 255
    labels: NDArray[np.uint8]


def pictures(folder: Path, *, held_out: bool) -> dict[str, Digits]:
    """These sets name no writers, so every fifth digit is held out."""
    sets = {}
    for name, images, labels, black in (
        ("mnist", "x_train", "y_train", 255),
        ("nsysu", "images", "labels", 255),
        ("semeion", "images", "labels", 1),
    ):
        with np.load(folder / f"{name}.npz") as arrays:
            chosen = (np.arange(len(arrays[labels])) % HELD_OUT_EVERY == 0) == held_out
            sets[name] = Digits(arrays[images][chosen] * (255 // black), arrays[labels][chosen])
    return sets


def swiss_digits(folder: Path, *, held_out: bool) -> list[Digits]:
    """For each writer, scans of digits in their own pen or pencil. Every fifth writer is held out."""
    writers = []
    for index, writer in enumerate(sorted((folder / "numbers").iterdir())):
        if (index % HELD_OUT_EVERY == 0) == held_out:
            files = sorted(writer.glob("[0-9]/*.png"))
            labels = np.array([int(file.parent.name) for file in files], np.uint8)
            writers.append(Digits(np.stack([_centred(file) for file in files]), labels))
    return writers


def _centred(file: Path) -> NDArray[np.uint8]:
    """The square about a digit, without the remains of its printed box."""
    grey = cv2.imread(str(file), cv2.IMREAD_GRAYSCALE)[3:-3, 3:-3]
    ink = cv2.subtract(np.full_like(grey, np.median(grey)), grey)
    left, top, width, height = cv2.boundingRect((ink > 0.4 * ink.max()).view(np.uint8))
    return cv2.getRectSubPix(np.pad(ink, 1), (76, 76), (left + width / 2, top + height / 2))


def pen_digits(folder: Path, *, held_out: bool) -> list[list[tuple[str, list[Stroke]]]]:
    """For each writer, digits with their pen strokes. The set's 14 test writers are held out."""
    text = (folder / f"pendigits-orig.{'tes' if held_out else 'tra'}").read_text(encoding="ascii")
    writers: dict[str, list[tuple[str, list[Stroke]]]] = {}
    for segment in text.split(".SEGMENT")[1:]:
        digit, writer = re.findall(r"\.COMMENT\s+(\d)\s+(\d+)", segment)[0]
        strokes = [
            np.array(points.split(), float).reshape(-1, 2) * (1, -1)
            for points in re.findall(r"\.PEN_DOWN\s+([-\d][-\d\s]+)\.PEN_UP", segment)
        ]
        writers.setdefault(writer, []).append((digit, strokes))
    return list(writers.values())


def pen_characters(folder: Path, *, held_out: bool) -> list[tuple[str, list[Stroke]]]:
    """UJI's digits and letters, each stretched to fill a square. Its last 3 writers of 11 are held out."""
    found = []
    with zipfile.ZipFile(folder / "uji.zip") as archive:
        for name in sorted(each for each in archive.namelist() if each.endswith(".npz")):
            writer, place = divmod(int(Path(name).name[:6]), len(_UJI_ORDER))
            if (writer >= 8) == held_out:
                arrays = np.load(archive.open(name))
                points = np.column_stack([arrays["coord_x"], -arrays["coord_y"]]) * 2
                lifts = np.flatnonzero(points[:, 0] == 0)
                strokes = [each[each[:, 0] != 0] for each in np.split(points, lifts)]
                found.append((_UJI_ORDER[place], [each for each in strokes if len(each)]))
    return found
