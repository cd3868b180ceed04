"""The model that reads a line of writing, column by column. `training/` makes it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np
from numpy.typing import NDArray

from examwright.scans.handwriting.alphabet import ALPHABET, CROSSED_OUT, DIGITS
from examwright.scans.handwriting.strips import Strip
from examwright.scans.ink import Ink

_LOST_POINT = 0.3  # the probability that a wide gap had a point in it
_SEEN_POINT = 30  # how much likelier a dot makes one. The model is apt to miss it in cramped writing.
_HUMILITY = 0.001
_STRUCK = 0.5  # the probability above which a line counts as crossed out
_BEAM = 30
_UNLIKELY = 1e-5


@dataclass(frozen=True)
class Line:
    strip: Strip
    chances: Ink  # for each column, the probability of each character of the alphabet
    shapes: Ink  # for each column, features that are alike where the writing is alike

    @property
    def is_crossed_out(self) -> bool:
        """All of it."""
        return bool(likelihoods(self.chances, [CROSSED_OUT])[0] > _STRUCK)


def read_line(strip: Strip) -> Line:
    scores, shapes = _model().run(None, {"picture": strip.picture[None]})
    chances = np.exp(scores[0])
    # A stranger's 9 can be just like others' 8s, so the model is not believed when it rules a digit out.
    digits = chances[:, DIGITS]
    digits += _HUMILITY * np.cbrt(digits * digits.sum(axis=1, keepdims=True) ** 2)
    chances /= chances.sum(axis=1, keepdims=True)
    for column in strip.dots:
        near = chances[max(column - 1, 0) : column + 2]
        near[:, ALPHABET.index(".")] *= _SEEN_POINT
        near /= near.sum(axis=1, keepdims=True)
    for column in strip.gaps:
        chances[column] *= 1 - _LOST_POINT
        chances[column, ALPHABET.index(".")] += _LOST_POINT
    return Line(strip, chances, shapes[0])


def spellings(chances: Ink, alphabet: str) -> dict[str, float]:
    """The likeliest texts, by CTC prefix search: columns that repeat a character with no gap are one."""
    beam = {"": [1.0, 0.0]}  # the probability of each text if it ends in a gap, and if in a character
    best = 1.0
    for column, peak in zip(chances.tolist(), chances.max(axis=1).tolist(), strict=True):
        options = [each for each in zip(alphabet[1:], column[1:], strict=True) if each[1] > _UNLIKELY]
        least = _UNLIKELY * best * peak
        longer = {text: [(ended + going_on) * column[0], 0.0] for text, (ended, going_on) in beam.items()}
        for character, chance in options:
            for text, (ended, going_on) in beam.items():
                odds = (ended + going_on) * chance
                if odds < least:
                    break
                if text[-1:] == character:
                    longer[text][1] += going_on * chance
                    odds = ended * chance
                longer.setdefault(text + character, [0.0, 0.0])[1] += odds
        ranked = sorted([(a + b, text) for text, (a, b) in longer.items()], reverse=True)[:_BEAM]
        best = ranked[0][0]
        beam = {text: longer[text] for odds, text in ranked if odds >= _UNLIKELY * best}
    return {text: sum(odds) for text, odds in beam.items()}


def likelihoods(chances: Ink, texts: Sequence[str]) -> NDArray[np.float64]:
    """The probability that the columns spell each text, however unlikely it is."""
    if not texts:
        return np.zeros(0)
    ends = 2 * np.array([len(text) for text in texts])
    states = np.zeros((len(texts), ends.max() + 1), int)  # a gap before and after each character
    for row, text in zip(states, texts, strict=True):
        row[1 : 2 * len(text) : 2] = [ALPHABET.index(character) for character in text]
    may_skip = states[:, 2:] != states[:, :-2]
    odds = np.zeros(states.shape)
    odds[:, 0] = 1
    for column in chances:
        before = odds.copy()
        odds[:, 1:] += before[:, :-1]
        odds[:, 2:] += before[:, :-2] * may_skip
        odds *= column[states]
    rows = np.arange(len(texts))
    return np.asarray(odds[rows, ends] + odds[rows, ends - 1] * (ends > 0))


@cache
def _model() -> Any:
    return load_model(files(__package__).joinpath("lines.onnx").read_bytes())


def load_model(model: bytes) -> Any:
    import onnxruntime

    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1  # each core has a process of its own
    options.enable_mem_pattern = False  # it would keep a plan for each width of line
    return onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])
