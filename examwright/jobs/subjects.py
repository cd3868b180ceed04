"""What `check` and `preview` take: a problem or an exam, told apart by what the file holds."""

from dataclasses import dataclass
from pathlib import Path

from examwright.generator.exam import Exam
from examwright.generator.loading import exam_of, load_exam
from examwright.problem_bank import shipped
from examwright.problem_bank.folders import decode, read_file
from examwright.problem_bank.loading import load_problem
from examwright.problem_bank.toml_file import TomlFile


@dataclass(frozen=True)
class Subject:
    exam: Exam  # for a problem, an exam of it alone
    is_problem: bool


def find_subject(reference: str) -> Path:
    return shipped.find(reference, Path(), shipped.PROBLEMS, shipped.PAPERS)


def load_subject(reference: str) -> Subject:
    path = find_subject(reference)
    keys = TomlFile(str(path), decode(read_file(path), str(path))).data()
    is_problem = "question" not in keys and not keys.keys().isdisjoint({"steps", "statement", "givens"})
    return Subject(exam_of(load_problem(path)) if is_problem else load_exam(path), is_problem)
