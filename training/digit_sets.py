"""The published sets of handwritten digits, split once for training and for measuring."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

HELD_OUT_EVERY = 5


@dataclass(frozen=True)
class Digits:
    images: NDArray[np.uint8]  # paper is 0 and black is 255
    labels: NDArray[np.uint8]


def load(folder: Path, *, held_out: bool) -> dict[str, Digits]:
    """MNIST is split by writer, as published. The others name no writers, so every fifth is held out."""
    part = "test" if held_out else "train"
    with np.load(folder / "mnist.npz") as mnist:
        sets = {"mnist": Digits(mnist[f"x_{part}"], mnist[f"y_{part}"])}
    for name, black in (("nsysu", 255), ("semeion", 1)):
        with np.load(folder / f"{name}.npz") as arrays:
            chosen = (np.arange(len(arrays["labels"])) % HELD_OUT_EVERY == 0) == held_out
            sets[name] = Digits(arrays["images"][chosen] * (255 // black), arrays["labels"][chosen])
    return sets
