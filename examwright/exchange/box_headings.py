"""Which box a heading such as `Q1a.T (N m)` names, and whether its unit is still the box's own."""

import re
import unicodedata
from collections.abc import Mapping

from examwright.exchange.headings import squeezed
from examwright.faults import InputError, Place, suggest
from examwright.problem_bank.units import UnknownUnitError, unit

_NAME = re.compile(r"q[\w-]*(?:\.\w+)+", re.IGNORECASE)
_FORM_EXTRA = re.compile(r"\[(score|feedback)\]$", re.IGNORECASE)
_BRACKETS = re.compile(r"\((?:[^()]|\([^()]*\))*\)|\[[^\[\]]*\]")
_WORTH = re.compile(r"([\d.,]+ ?)?(marks?|points?|pts?)|out of [\d.,]+", re.IGNORECASE)
_HEADING_CHARACTERS = 1_000


class BoxHeadings:
    def __init__(self, labels: Mapping[str, str]) -> None:
        """`labels` gives each box's unit, as our own header prints it."""
        self._labels = labels
        self._by_letters = {squeezed(name): name for name in labels}
        self._questions = {name.rpartition(".")[0].casefold() for name in labels}

    def is_meant(self, heading: str) -> bool:
        """Whether a heading is meant for a box, even if it names none."""
        if _FORM_EXTRA.search(heading):
            return False
        if match := _NAME.match(heading):
            return match[0][1].isdigit() or match[0].rpartition(".")[0].casefold() in self._questions
        return self._misspelt(heading) is not None

    def box(self, heading: str, place: Place) -> str:
        match = _NAME.match(heading)
        written = match[0] if match else heading
        fits = [name for name in self._labels if name.casefold() == written.casefold()]
        if written in fits:
            fits = [written]
        if not fits:
            near = self._misspelt(heading)
            remedy = suggest(near or written, self._labels)
            raise InputError(place, f'"{written[:60]}" names no box of this exam', remedy)
        if len(fits) > 1:
            problem = f"{written} fits the boxes {' and '.join(fits)}, which differ only in case"
            raise InputError(place, problem, "Write the name exactly as the answer sheet does.")
        self._check_unit(fits[0], heading[len(written) : _HEADING_CHARACTERS].strip(), place)
        return fits[0]

    def _misspelt(self, heading: str) -> str | None:
        """The box behind `Q1_T` or `Q1 T (N m)`. Ignoring such a column would mark its answers as blank."""
        start = re.split(r"[(\[:]", heading, maxsplit=1)[0]
        return self._by_letters.get(squeezed(start)) if re.search(r"\d[\w-]*\W*[ _./-]", start) else None

    def _check_unit(self, name: str, rest: str, place: Place) -> None:
        label = self._labels[name]
        brackets = [group[1:-1].strip() for group in _BRACKETS.findall(rest)]
        if _BRACKETS.fullmatch(rest):
            others = [text for text in brackets if text and not _WORTH.fullmatch(text)]
        else:
            # A form's question is prose, in which only a unit that could be the answer's matters.
            ends = [rest.lstrip(":/,- "), *re.findall(r"\bin ([^,;?]+)", rest)]
            others = [text for text in (*brackets, *ends) if _could_replace(text.strip(".?: "), label)]
        for written in others:
            if not is_same_unit(written.strip(".?: "), label):
                own = f"is in {label}" if label else "has no unit"
                raise InputError(
                    place,
                    f'the heading gives "{written}" as the unit, but {name} {own}',
                    f'Head the column "{f"{name} ({label})" if label else name}", '
                    "and write any other unit after the number in each cell.",
                )


def is_same_unit(written: str, label: str) -> bool:
    theirs, ours = _spelling(written), _spelling(label)
    if theirs.casefold() == ours.casefold():
        # A whole header may have been put in one case, but mW against MW is no accident.
        return not any(
            a != b
            and a in "mM"
            and theirs[i + 1 : i + 2] == ours[i + 1 : i + 2] != ours[i + 1 : i + 2].lower()
            for i, (a, b) in enumerate(zip(theirs, ours, strict=False))
        )
    try:
        first, second = unit(written), unit(label)
    except UnknownUnitError:
        return False
    return (first.dimension, first.factor, first.offset) == (second.dimension, second.factor, second.offset)


def _spelling(text: str) -> str:
    return re.sub(r"[\s*·⋅.^]|-(?!\d)", "", unicodedata.normalize("NFKC", text))


def _could_replace(written: str, label: str) -> bool:
    try:
        return bool(written) and unit(written).dimension == unit(label).dimension
    except UnknownUnitError:
        return bool(label) and _spelling(written)[1:].casefold() == _spelling(label).casefold()
