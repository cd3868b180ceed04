"""How a question asks its problem: which boxes, for how many marks, drawn from what."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from examwright.faults import InputError, suggest
from examwright.generator.exam import Box, Policy, Task
from examwright.generator.file_format import ExamKeys, QuestionKeys
from examwright.generator.loading.weights import holdings, in_multiples
from examwright.problem_bank.authoring_checks import refuse
from examwright.problem_bank.kinds.rule import exact_marks
from examwright.problem_bank.problem import Problem, Step
from examwright.problem_bank.tolerance import read_tolerance
from examwright.problem_bank.toml_file import Key, TomlFile
from examwright.problem_bank.values import Value, Values, plain, series


@dataclass(frozen=True)
class Asking:
    """One [[question]] of an exam file."""

    file: TomlFile
    at: tuple[Key, ...]
    label: str
    exam: ExamKeys
    keys: QuestionKeys

    def error(self, key: str, problem: str, remedy: str) -> InputError:
        return self.file.error((*self.at, key), f"{self.label} {problem}", remedy)

    def setting(self, key: str) -> tuple[Any, tuple[Key, ...]]:
        """The question's own value or else the exam's, and where that is written."""
        if key in self.keys.model_fields_set:
            return getattr(self.keys, key), (*self.at, key)
        return getattr(self.exam, key), (key,)


def make_tasks(asking: Asking, problems: list[Problem]) -> dict[str, Task]:
    _check_names(asking, problems)
    policy = _policy(asking)
    tasks = {problem.id: _task(asking, problem, policy) for problem in problems}
    if len(tasks) < len(problems):
        raise asking.error("problem", "has two problems of one name in its pool", "Rename or remove one.")
    if len({task.marks for task in tasks.values()}) > 1:
        refuse(asking.error("problem", "has problems with different marks", "Give the question its marks."))
    return tasks


def _check_names(asking: Asking, problems: list[Problem]) -> None:
    """In a pool, a name need only suit one of the problems."""
    keys = asking.keys
    named: list[tuple[str, str, Iterable[str]]] = [
        ("parts", "parts", keys.parts or ()),
        ("steps", "steps", keys.steps or ()),
        ("set", "givens", keys.set),
        ("draw", "givens", keys.draw),
        ("erratum", "givens", keys.erratum),
    ]
    for key, table, names in named:
        known = dict.fromkeys(name for problem in problems for name in getattr(problem, table))
        for name in names:
            if name not in known:
                raise asking.error(key, f"has no {table[:-1]} {name}", suggest(name, known))
    if both := keys.set.keys() & keys.draw.keys():
        raise asking.error("draw", f"both sets and draws {min(both)}", "Take out one of them.")


def _policy(asking: Asking) -> Policy:
    written, at = asking.setting("tolerance")
    with asking.file.reading("tolerance", *at):
        tolerance = read_tolerance(written, None)
    size, offered = (asking.setting(key)[0] for key in ("mark_step", "multiple_choice"))
    if offered == 1:
        at = asking.setting("multiple_choice")[1]
        raise asking.file.error(
            at, "multiple_choice cannot be 1", "Offer from 2 to 10 options, or 0 for none."
        )
    return Policy(
        tolerance=tolerance,
        checkpoints=asking.setting("checkpoints")[0],
        implied=asking.setting("implied")[0],
        follow_through=_share(asking, "follow_through"),
        scale_slip=_share(asking, "scale_slip"),
        earned_follow_through=asking.setting("earned_follow_through")[0],
        mark_step=None if size is None else exact_marks(size),
        multiple_choice=offered,
        negative=_share(asking, "negative"),
        unit_marks=_share(asking, "unit_marks"),
        figures=_figures(asking),
        figure_marks=_share(asking, "figure_marks"),
    )


def _figures(asking: Asking) -> tuple[int, int] | None:
    written, at = asking.setting("figures")
    if written is None:
        if _share(asking, "figure_marks"):
            at = asking.setting("figure_marks")[1]
            raise asking.file.error(at, "figure_marks has no figures to go by", 'Add figures = "3..4".')
        return None
    found = re.fullmatch(r" *([1-9]) *(?:\.\. *([1-9]) *)?", plain(written))
    if found is None or found[1] > (found[2] or found[1]):
        raise asking.file.error(
            at, f"figures cannot be {plain(written)}", 'Write 3, or a range such as "3..4".'
        )
    return int(found[1]), int(found[2] or found[1])


def _share(asking: Asking, key: str) -> Fraction:
    written, at = asking.setting(key)
    found = re.fullmatch(r"\s*(\d{1,3}(?:\.\d{1,9})?)\s*%\s*|(0)", plain(written))
    share = Fraction(found[1] or 0) / 100 if found else None
    if share is None or share > 1:
        raise asking.file.error(at, f"{key} cannot be {plain(written)}", 'Write a share from "0%" to "100%".')
    return share


def _task(asking: Asking, problem: Problem, policy: Policy) -> Task:
    boxes = _boxes(asking, problem, policy)
    choices = {name: given.choices for name, given in problem.givens.items() if given.choices}
    choices |= _given_values(asking, problem, "draw", asking.keys.draw)
    choices |= _given_values(asking, problem, "set", _as_lists(asking.keys.set))
    errata = _given_values(asking, problem, "erratum", _as_lists(asking.keys.erratum))
    task = Task(problem, boxes, choices, {name: values[0] for name, values in errata.items()}, policy)
    _check_charts(asking, task)
    return task


def _boxes(asking: Asking, problem: Problem, policy: Policy) -> dict[str, Box]:
    held = holdings(problem, _asked(asking, problem), checkpoints=policy.checkpoints)
    own = {name: sum(steps.values(), Fraction(0)) for name, steps in held.items()}
    if not (total := sum(own.values())):
        raise asking.error(
            "problem", f"asks nothing of {problem.id} that has marks", "Ask a step with marks."
        )
    wanted = total if asking.keys.marks is None else exact_marks(asking.keys.marks)
    marks = {name: each * wanted / total for name, each in own.items()}
    size, at = policy.mark_step, asking.setting("mark_step")[1]
    if size is not None and wanted % size:
        problem_text = f"{asking.label} has {float(wanted):g} marks, which is no multiple of mark_step"
        refuse(asking.file.error(at, problem_text, "Change the question's marks, or mark_step."))
    elif size is not None:
        marks = in_multiples(marks, size)
    return {
        name: Box(
            f"{asking.label}.{name}",
            problem.steps[name],
            marks[name],
            {step: each * marks[name] / (own[name] or 1) for step, each in steps.items()},
            **_form(problem, problem.steps[name], policy),
        )
        for name, steps in held.items()
    }


def _form(problem: Problem, step: Step, policy: Policy) -> dict[str, Any]:
    """A number that hangs on the student's own design pick cannot be offered as options."""
    rule = step.rule
    is_number = rule.is_measured and not rule.is_reading and step.ask == "answer"
    if (
        policy.multiple_choice
        and is_number
        and not any(s.rule.candidates for s in problem.lineage[step.name])
    ):
        return {"numbers_offered": policy.multiple_choice}
    return {"asks_unit": bool(policy.unit_marks and rule.is_simple and rule.has_unit and step.unit.text)}


def _check_charts(asking: Asking, task: Task) -> None:
    """A chart is drawn with the problem's own constants, so the key must be worked with them too."""
    for chart in task.charts:
        for name in chart.constants:
            if task.choices[name] != task.problem.givens[name].choices:
                refuse(
                    asking.error(
                        "set" if name in asking.keys.set else "draw",
                        f"changes {name}, but the chart of {chart.y.name} is drawn "
                        "for the problem's own value",
                        f"Change it in the problem, or give the chart curves = {{ {name} = [...] }}.",
                    )
                )


def _asked(asking: Asking, problem: Problem) -> list[Step]:
    parts, names = asking.keys.parts, asking.keys.steps
    for name in names or ():
        if name in problem.steps and problem.steps[name].ask == "working":
            raise asking.error(
                "steps", f"asks {name}, which is only working", "Change its ask in the problem."
            )
    return [
        step
        for step in problem.steps.values()
        if step.ask != "working"
        and ((parts is None and names is None) or step.part in (parts or ()) or step.name in (names or ()))
    ]


def _as_lists(values: Values) -> dict[str, list[Value]]:
    return {name: [value] for name, value in values.items()}


def _given_values(
    asking: Asking, problem: Problem, key: str, written: Mapping[str, str | list[Value]]
) -> dict[str, tuple[Value, ...]]:
    values = {}
    for name in written:
        if name in problem.givens:  # in a pool, it may be another problem's
            with asking.file.reading(f"{name} in {asking.label}", *asking.at, key, name):
                values[name] = tuple(dict.fromkeys(map(problem.givens[name].read, series(written[name]))))
    return values
