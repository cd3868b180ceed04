"""Maps a picture of an answer sheet onto its layout, by the corner marks."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from examwright.generator.geometry import Layout, Rect
from examwright.scans.ink import Grey, evenly_lit
from examwright.scans.pages import PIXELS_PER_MM

Points = NDArray[np.float64]
Homography = NDArray[np.float64]

_SEARCH_PIXELS_PER_MM = 3.5
_CANDIDATES = 3  # for each corner
_WORST_FIT_MM = 1.0


def align(grey: Grey, code_corners: Points, layout: Layout) -> Homography | None:
    """The homography from pixels to mm, if at least three corner marks agree with the QR code."""
    printed_code = _corners(layout.code)
    marks = np.array([_corners(mark).mean(axis=0) for mark in layout.corners])
    scale = cv2.arcLength(code_corners.astype(np.float32), True) / (4 * layout.code.width)
    squares, sides = _solid_squares(grey, scale, layout.corners[0].width)

    # The code is small, so it places a far corner only roughly, above all in a photo.
    roughly = _move(squares, _affine(code_corners, printed_code))
    candidates = []
    for mark in marks:
        misses = np.linalg.norm(roughly - mark, axis=1)
        reach = 6 + 0.45 * np.linalg.norm(mark - printed_code[0])
        candidates.append([int(index) for index in np.argsort(misses)[:_CANDIDATES] if misses[index] < reach])

    def misfit(fit: tuple[Homography, tuple[int, ...]]) -> float:
        to_mm, chosen = fit
        at_code = np.linalg.norm(_move(code_corners, to_mm) - printed_code, axis=1).mean()
        outlines = (
            _move(_corners(Rect(squares[n, 0], squares[n, 1], sides[n], sides[n])), to_mm) for n in chosen
        )
        sizes = np.sqrt([cv2.contourArea(outline.astype(np.float32)) for outline in outlines])
        return float(at_code + 0.4 * np.abs(sizes - layout.corners[0].width).max())

    # A staple or a fold may hide one mark.
    for choices in ([(0, 1, 2, 3)], [(1, 2, 3), (0, 2, 3), (0, 1, 3), (0, 1, 2)]):
        fits = [
            fit
            for used in choices
            for fit in _fits(squares, [candidates[n] for n in used], marks[list(used)])
        ]
        if fits and misfit(best := min(fits, key=misfit)) < _WORST_FIT_MM:
            return best[0]
    return None


def flatten(grey: Grey, to_mm: Homography, layout: Layout) -> Grey:
    """The printed page alone, upright, at PIXELS_PER_MM."""
    # A pixel's index names its middle, and a length in mm starts at its edge.
    to_page = np.array([[PIXELS_PER_MM, 0, -0.5], [0, PIXELS_PER_MM, -0.5], [0, 0, 1]]) @ to_mm
    page = _move(
        _corners(Rect(0, 0, layout.width, layout.height)), np.asarray(np.linalg.inv(to_mm), np.float64)
    )
    shrinking = np.linalg.norm(page[0] - page[1]) / (layout.width * PIXELS_PER_MM)
    if shrinking > 1.5:  # or thin strokes would fall between the pixels
        grey = np.asarray(cv2.GaussianBlur(grey, (3, 3), 0.4 * float(shrinking)))
    size = round(layout.width * PIXELS_PER_MM), round(layout.height * PIXELS_PER_MM)
    return np.asarray(cv2.warpPerspective(grey, to_page, size, borderMode=cv2.BORDER_REPLICATE))


def _fits(
    squares: Points, candidates: list[list[int]], marks: Points
) -> Iterator[tuple[Homography, tuple[int, ...]]]:
    for chosen in product(*candidates):
        points = squares[list(chosen)].astype(np.float32)
        if len(set(chosen)) < len(chosen) or not cv2.isContourConvex(points):
            continue
        if len(chosen) == 4:
            yield np.asarray(cv2.getPerspectiveTransform(points, marks.astype(np.float32))), chosen
        else:
            yield _affine(squares[list(chosen)], marks), chosen


def _solid_squares(grey: Grey, scale: float, side_mm: float) -> tuple[Points, Points]:
    """The middle and the side, in pixels, of each dark patch that may be a corner mark."""
    step = max(round(scale / _SEARCH_PIXELS_PER_MM), 1)
    height, width = grey.shape[0] // step, grey.shape[1] // step
    small = cv2.resize(grey[: height * step, : width * step], (width, height), interpolation=cv2.INTER_AREA)
    side = side_mm * scale / step
    dark = (evenly_lit(np.asarray(small), scale / step) < 150).astype(np.uint8)
    # Opening sheds a pen stroke that touches a mark. A kernel of even size would shift it.
    solid = cv2.morphologyEx(dark, cv2.MORPH_OPEN, np.ones((int(side / 8) * 2 + 1,) * 2, np.uint8))
    found = []
    for outline in cv2.findContours(solid, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)[0]:
        moments = cv2.moments(outline)
        short, long = sorted(cv2.minAreaRect(outline)[1])
        area = moments["m00"]
        if (
            0.5 * side < short
            and long < min(1.8 * side, 1.6 * short)
            and _has_four_corners(outline, short, long)
        ):
            found.append((moments["m10"] / area + 0.5, moments["m01"] / area + 0.5, area**0.5 + 1))
    table = np.reshape(found, (-1, 3)) * step
    return table[:, :2] - 0.5, table[:, 2]


def _has_four_corners(outline: NDArray[Any], short: float, long: float) -> bool:
    """It fills the rectangle about it, or is askew in a photo. A filled bubble is neither."""
    area, corners = cv2.contourArea(outline), cv2.approxPolyDP(outline, 0.15 * short, closed=True)
    is_askew = len(corners) == 4 and cv2.isContourConvex(corners) and cv2.contourArea(corners) > 0.85 * area
    return area > (0.7 if is_askew else 0.82) * short * long


def _corners(rect: Rect) -> Points:
    x, y, width, height = rect
    return np.array([(x, y), (x + width, y), (x + width, y + height), (x, y + height)])


def _affine(start: Points, end: Points) -> Homography:
    solution = np.linalg.lstsq(np.column_stack([start, np.ones(len(start))]), end, rcond=None)[0]
    return np.vstack([solution.T, (0, 0, 1)])


def _move(points: Points, homography: Homography) -> Points:
    moved = np.column_stack([points, np.ones(len(points))]) @ homography.T
    return np.asarray(moved[:, :2] / moved[:, 2:])
