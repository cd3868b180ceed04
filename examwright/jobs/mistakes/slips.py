"""Saving an accepted mistake in its problem's file, as a slip that later exams know from the start."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import tomlkit

from examwright.faults import InputError, Place
from examwright.generator.loading import load_exam
from examwright.jobs.marking.marked_class import mark_class
from examwright.jobs.mistakes.deciding import find
from examwright.jobs.mistakes.finding import Mistake, class_mistakes
from examwright.jobs.stored_exam import exam_file, stored_exam
from examwright.problem_bank import shipped
from examwright.problem_bank.folders import Folder
from examwright.problem_bank.formulas import tree
from examwright.problem_bank.formulas.writing import write
from examwright.problem_bank.loading import read_problem
from examwright.problem_bank.problem import Problem
from examwright.record.opening import reading
from examwright.saving import save
from examwright.templates.reason_text import ReasonText

_MARKUP = re.compile(r"[\\*`$<]")  # a slip's words are Markdown, and a sentence here is plain text


@dataclass(frozen=True)
class SavedSlip:
    file: Path
    steps: tuple[str, ...]  # none, if the file had it already


def save_slip(folder: Path, name: str) -> SavedSlip:
    with reading(folder) as record:
        exam = stored_exam(record)
        mistake = find(class_mistakes(record, exam, mark_class(record, exam)), name)
        if mistake.state != "accepted":
            raise InputError(None, f"{mistake.name} is not accepted", "Accept it first.")
        tasks = load_exam(exam_file(record)).tasks
    problem = next((each.problem for each in tasks if each.problem.id == mistake.task.problem.id), None)
    if problem is None:
        raise InputError(None, f"the exam no longer has {mistake.task.problem.id}", "Put it back first.")
    return _saved(problem, mistake, ReasonText(exam.files)(mistake.reasons))


def _saved(problem: Problem, mistake: Mistake, says: str) -> SavedSlip:
    path = Path(problem.file.name)
    if path.resolve().is_relative_to(shipped.PROBLEMS.resolve()):
        remedy = (
            f"Copy it with `examwright new {problem.id} --from {problem.id}`, and name the copy in the exam."
        )
        raise InputError(None, f"{problem.id} comes with examwright, so it cannot be changed", remedy)
    if missing := [step for step in mistake.cause.steps if step not in problem.steps]:
        raise InputError(Place(str(path)), f"no longer has the step {missing[0]}", "Put it back first.")
    if any(f"{tree.SOLUTION}(" in write(each.node) for each in mistake.cause.formulas.values()):
        raise InputError(None, "saving a mistake in equations is not supported", "Accept it in each exam.")
    document: Any = tomlkit.parse(problem.file.text)
    added = []
    for name, formula in mistake.cause.formulas.items():
        step, text = problem.steps[name], write(formula.node)
        if any(write(each.formula.node) == text for each in step.slips):
            continue
        slip: dict[str, Any] = {"formula": text, "says": _MARKUP.sub(r"\\\g<0>", says)}
        if name == mistake.terms.step and mistake.terms.marks:
            slip["marks"] = round(float(mistake.terms.marks / mistake.task.worth(name) * step.marks), 4)
        _append(document["steps"][name], slip)
        added.append(name)
    ending = "\r\n" if b"\r" in problem.files[path.name] else "\n"
    content = tomlkit.dumps(document).replace("\n", ending).encode()
    read_problem(
        Folder(path.parent, {path.name: content}), path.name
    )  # never leave a file that fails to load
    if added:
        save(path, content)
    return SavedSlip(path, tuple(added))


def _append(step: Any, slip: dict[str, Any]) -> None:
    """In the form that the step's other slips have."""
    if "slips" not in step:
        step["slips"] = tomlkit.array()
    if isinstance(step["slips"], tomlkit.items.AoT):
        step["slips"].append(slip)
    else:
        inline = tomlkit.inline_table()
        inline.update(slip)
        step["slips"].append(inline)
