"""Drawing givens. Chance comes from hashes alone, so a draw is the same on every machine and release."""

import hashlib
import json
import math
import struct
import time
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import chain, count, islice, product

from examwright import limits
from examwright.faults import InputError
from examwright.generator.exam import Exam, Question, Task
from examwright.generator.fluid_tables import issued_properties
from examwright.generator.variants import Draw
from examwright.problem_bank.solver import Solution, solve
from examwright.problem_bank.values import Value, Values

_OWN_TRIES = 300  # for each student, before turning to a survey of all the draws
_SURVEY = 30_000

DrawnValues = tuple[Value | None, ...]


def _chance(size: int, *sources: object) -> tuple[int, ...]:
    digest = hashlib.shake_256(json.dumps(sources).encode()).digest(8 * size)
    return struct.unpack(f">{size}Q", digest)


class Dealer:
    """Deals one task's variants, giving none twice while others are unused.

    Variants that differ in a given that the student needs go first; then those that differ at all.
    """

    def __init__(self, task: Task, seed: str, repeat: int = 0) -> None:
        self.task = task
        self._source = (seed, task.problem.id, repeat)
        self._drawn = sorted(name for name, choices in task.choices.items() if len(choices) > 1)
        self._dealt: Counter[DrawnValues] = Counter()
        self._dealt_needed: Counter[DrawnValues] = Counter()
        self._known: dict[
            DrawnValues, dict[DrawnValues, None]
        ] = {}  # valid draws, by the givens that are needed
        self._furthest_line = 0
        self._give_up_at = 0.0  # it only ends a search that has found nothing, so it changes no draw
        self._try = lru_cache(_SURVEY)(self._needed_if_valid)
        self._surveys = self._each_survey()

    @property
    def combinations(self) -> int:
        return math.prod(len(self.task.choices[name]) for name in self._drawn)

    def note(self, givens: Values) -> None:
        self._dealt[self._numbers(givens)] += 1
        self._dealt_needed[self.needed(givens)] += 1

    def deal(self, student: str, avoid: Iterable[Values] = ()) -> Solution:
        """`avoid` holds givens that this student has had before."""
        before = list(avoid)

        def is_new(needed: DrawnValues) -> bool:
            pairs = [
                (name, value) for name, value in zip(self._drawn, needed, strict=True) if value is not None
            ]
            return not any(all(old.get(name) == value for name, value in pairs) for old in before)

        tries = islice(self._attempts(student), min(_OWN_TRIES, 4 * self.combinations))
        unused = (
            numbers
            for numbers, needed in self._valid(tries)
            if needed not in self._dealt_needed and is_new(needed)
        )
        numbers = next(unused, None)
        if numbers is None:
            surveyed = self._surveyed()
            pick = _chance(2, *self._source, student)
            new = list(filter(is_new, surveyed)) or list(surveyed)
            needed = _least_dealt(list(filter(self._has_unused, new)) or new, self._dealt_needed, pick[0])
            numbers = _least_dealt(list(surveyed[needed]), self._dealt, pick[1])
        solution = solve(self.task.problem, self._solution(numbers), (step.name for step in self.task.steps))
        self.note(solution)
        return solution

    def sample(self, size: int) -> list[Solution]:
        """Up to `size` different valid draws, to check or preview a problem. No step is worked out yet."""
        found = _first_different((numbers for numbers, _ in self._in_any_order()), size)
        if not found:
            raise self._never_valid()
        return [self._solution(numbers) for numbers in found]

    def count_variants(self, most: int) -> int:
        """How many valid draws differ in a given that the student needs, up to `most`."""
        return len(_first_different((needed for _, needed in self._in_any_order()), most))

    def _in_any_order(self) -> Iterator[tuple[DrawnValues, DrawnValues]]:
        tries = islice(self._attempts(None), min(_SURVEY, self.combinations))
        return self._valid(chain(tries, self._every() if self.combinations <= _SURVEY else ()))

    def needed(self, givens: Values) -> DrawnValues:
        """The drawn givens, without those that play no part in what this student is asked."""
        solution = givens if isinstance(givens, Solution) else Solution(self.task.problem, givens)
        names = solution.needs(self.task.boxes)
        for name, given in reversed(list(self.task.problem.givens.items())):
            if name in names and given.formula is not None:
                names.update(given.formula.names)
        if names.isdisjoint(self._drawn):
            return self._numbers(givens)
        return tuple(givens[name] if name in names else None for name in self._drawn)

    def _numbers(self, givens: Values) -> DrawnValues:
        return tuple(givens[name] for name in self._drawn)

    def _solution(self, numbers: DrawnValues) -> Solution:
        drawn = {name: value for name, value in zip(self._drawn, numbers, strict=True) if value is not None}
        return Solution(self.task.problem, {**self.task.fixed, **drawn})

    def _attempts(self, student: str | None) -> Iterator[DrawnValues]:
        choices = [self.task.choices[name] for name in self._drawn]
        for attempt in count():
            picks = _chance(len(choices), *self._source, student, attempt)
            yield tuple(values[pick % len(values)] for values, pick in zip(choices, picks, strict=True))

    def _every(self) -> Iterator[DrawnValues]:
        return product(*(self.task.choices[name] for name in self._drawn))

    def _valid(self, draws: Iterable[DrawnValues]) -> Iterator[tuple[DrawnValues, DrawnValues]]:
        """Those that meet `valid`, each with its needed givens."""
        self._give_up_at = self._give_up_at or time.process_time() + limits.VALID_SECONDS
        for numbers in draws:
            if (needed := self._try(numbers)) is not None:
                self._give_up_at = math.inf
                yield numbers, needed
            elif self._give_up_at < math.inf and time.process_time() > self._give_up_at:
                raise self._never_valid()

    def _needed_if_valid(self, numbers: DrawnValues) -> DrawnValues | None:
        solution = self._solution(numbers)
        line = None if self.task.is_all_set else solution.broken_line()
        self._furthest_line = max(self._furthest_line, line or 0)
        return self.needed(solution) if line is None else None

    def _each_survey(self) -> Iterator[None]:
        """Each turn learns more valid draws, until no more turn up."""
        attempts = self._every() if self.combinations <= _SURVEY else self._attempts(None)
        while True:
            before = sum(map(len, self._known.values()))
            for numbers, needed in self._valid(islice(attempts, _SURVEY)):
                self._known.setdefault(needed, {})[numbers] = None
            if sum(map(len, self._known.values())) == before:
                return
            yield

    def _surveyed(self) -> Mapping[DrawnValues, Mapping[DrawnValues, None]]:
        if not any(map(self._has_unused, self._known)):
            next(self._surveys, None)
        if not self._known:
            raise self._never_valid()
        return self._known

    def _has_unused(self, needed: DrawnValues) -> bool:
        return any(numbers not in self._dealt for numbers in self._known[needed])

    def _never_valid(self) -> InputError:
        line = self._furthest_line
        return self.task.problem.file.error(
            ("valid", line),
            f"no draw of {self.task.problem.id} meets valid: none gets past line {line + 1} of it",
            "Loosen that line, or change the ranges (an exam's set and draw too).",
        )


def _first_different(draws: Iterable[DrawnValues], most: int) -> list[DrawnValues]:
    found: dict[DrawnValues, None] = {}
    for numbers in draws:
        found[numbers] = None
        if len(found) == most:
            break
    return list(found)


def _least_dealt(draws: list[DrawnValues], dealt: Counter[DrawnValues], chance: int) -> DrawnValues:
    fewest = min(dealt[each] for each in draws)
    tied = [each for each in draws if dealt[each] == fewest]
    return tied[chance % len(tied)]


def draw_question(
    exam: Exam,
    question: Question,
    papers: Iterable[str],
    issued: Iterable[Draw] = (),
    earlier: Mapping[str, Sequence[Draw]] | None = None,
) -> Iterator[tuple[str, Draw]]:
    """A draw for each new paper, in ID order. `earlier` holds what each student had in another exam."""
    dealers = {}
    for problem, task in question.tasks.items():
        repeat = sum(problem in other.tasks for other in exam.questions[: question.index])
        dealers[problem] = Dealer(task, exam.seed, repeat)
    for draw in issued:
        dealers[draw.problem].note(draw.givens)
    pool = sorted(dealers)
    for paper in sorted(papers):
        problem = pool[_chance(1, exam.seed, pool, paper)[0] % len(pool)]
        before = [draw.givens for draw in (earlier or {}).get(paper, ()) if draw.problem == problem]
        solution = dealers[problem].deal(paper, before)
        givens = {name: solution[name] for name in solution.problem.givens}
        yield paper, Draw(problem, givens | issued_properties(dealers[problem].task.steps, solution))
