"""The files of the pictures that a TeX run includes. A figure is drawn only if the cache lacks it."""

from collections.abc import Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from examwright.faults import Fault, InputError
from examwright.saving import save
from examwright.templates.figures.drawings import Drawing, Image, draw, runs
from examwright.templates.figures.stencils import Stencilled, can_be_filled, define_copies, stencilled
from examwright.workers import cores, until_a_fault


class Included(NamedTuple):
    files: dict[str, bytes]
    definitions: tuple[str, ...] = ()  # LaTeX that the run needs before its documents
    digits: tuple[tuple[str, ...], ...] = ()  # for `stencils.fill`


class Pictures:
    """`known` must hold each picture by the time that it is asked for."""

    def __init__(self, known: Mapping[str, Drawing | Image], cache: Path, *, uses_stencils: bool) -> None:
        self._known, self._cache, self._uses_stencils = known, cache, uses_stencils
        self._can_fill: dict[str, bool] = {}  # by each stencil's name
        self._stencils: dict[Drawing, Drawing] = {}  # one copy of each, whose name is worked out once
        self.warnings: dict[Fault, None] = {}

    def in_use(self) -> set[str]:
        """The names of the files that are worth keeping in the cache."""
        return {*self._known, *self._can_fill}

    def included(self, names: Iterable[str]) -> Included:
        pictures = [self._known[name] for name in sorted(set(names))]
        found = {each.name: own for each in pictures if (own := self._stencilled(each))}
        self._try({own.stencil.name: own for own in found.values() if own.stencil.name not in self._can_fill})
        copies = {name: own for name, own in found.items() if self._can_fill[own.stencil.name]}
        files = self._files(copies[each.name].stencil if each.name in copies else each for each in pictures)
        if not copies:
            return Included(files)
        definition = define_copies({name: own.stencil.name for name, own in copies.items()})
        return Included(files, (definition,), tuple(own.digits for own in copies.values()))

    def _stencilled(self, picture: Drawing | Image) -> Stencilled | None:
        own = stencilled(picture) if isinstance(picture, Drawing) and self._uses_stencils else None
        return own and own._replace(stencil=self._stencils.setdefault(own.stencil, own.stencil))

    def _try(self, new: Mapping[str, Stencilled]) -> None:
        """If a stencil fails, the figures themselves are drawn, and they name any fault of the author's."""
        self._can_fill |= dict.fromkeys(new, False)
        with suppress(InputError):
            files = self._files(own.stencil for own in new.values())
            self._can_fill |= {name: can_be_filled(files[name], own.digits) for name, own in new.items()}

    def _files(self, wanted: Iterable[Drawing | Image]) -> dict[str, bytes]:
        pictures = {each.name: each for each in wanted}
        drawings = {name for name, each in pictures.items() if isinstance(each, Drawing)}
        kept = {name for name in drawings if (self._cache / name).is_file()}
        files, warnings = picture_files(each for name, each in pictures.items() if name not in kept)
        self.warnings |= dict.fromkeys(warnings)
        for name in drawings - kept:
            save(self._cache / name, files[name])
        return files | {name: (self._cache / name).read_bytes() for name in kept}


def picture_files(pictures: Iterable[Drawing | Image]) -> tuple[dict[str, bytes], list[Fault]]:
    """Each picture's file by its name, and any warnings from drawing them."""
    wanted = list(pictures)
    files = {each.name: each.content for each in wanted if isinstance(each, Image)}
    warnings: list[Fault] = []
    pool = ThreadPoolExecutor(cores())  # A thread only waits for its TeX.
    try:
        drawings = (each for each in wanted if isinstance(each, Drawing))
        for drawn in pool.map(partial(until_a_fault, draw, met=[]), runs(drawings)):
            files |= drawn.pdfs
            warnings += drawn.warnings
    finally:
        pool.shutdown(cancel_futures=True)
    return files, warnings
