"""From an exam file to a checked exam."""

import re
import tomllib
from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path, PurePosixPath

from examwright.faults import Fault
from examwright.generator.exam import Bundle, Exam, Question
from examwright.generator.file_format import ExamKeys, OnlineKeys, QuestionKeys
from examwright.generator.loading.sections import read_sections
from examwright.generator.loading.tasks import Asking, make_tasks
from examwright.problem_bank import shipped
from examwright.problem_bank.folders import PICTURES, Folder, WantedAt, decode, read_file
from examwright.problem_bank.kinds.rule import exact_marks
from examwright.problem_bank.loading import load_problem, read_problem
from examwright.problem_bank.loading.steps import PI_WARNING
from examwright.problem_bank.problem import Problem
from examwright.problem_bank.solver import Solution
from examwright.problem_bank.toml_file import TomlFile

EXAM_FILE = "exam.toml"  # its name in a bundle, whatever it was on disk
_LABEL = re.compile(r"Q?((\d{1,3})[A-Za-z]{0,4})")
# What text in TOML's double quotes cannot hold as it is.
_TOML_ESCAPES = {code: f"\\u{code:04x}" for code in (*range(32), *b'"\\\x7f')}

FindProblem = Callable[[str, WantedAt], Problem]


def find_exam(reference: str | Path) -> Path:
    return shipped.find(str(reference), Path(), shipped.PAPERS)


def load_exam(reference: str | Path) -> Exam:
    """`reference` is an exam file's path, its folder, or the name of a shipped paper."""
    path = find_exam(reference)
    folder = Folder(path.parent, {EXAM_FILE: read_file(path)})
    file = TomlFile(str(path), decode(folder.files[EXAM_FILE], str(path)))
    return _read(file, folder, lambda problem, wanted_at: load_problem(problem, path.parent, wanted_at))


def restore_exam(bundle: Bundle) -> Exam:
    """The exam whose files these are, with nothing read from the disk."""

    def folder(origin: str) -> Folder:
        return Folder.stored({name: content for (own, name), content in bundle.items() if own == origin})

    def find(reference: str, wanted_at: WantedAt) -> Problem:
        name = PurePosixPath(reference.replace("\\", "/")).name
        stored = folder(reference)
        return read_problem(stored, name if name in stored.files else f"{name}.toml")

    return _read(TomlFile(EXAM_FILE, folder("").text(EXAM_FILE)), folder(""), find)


def exam_of(problem: Problem) -> Exam:
    """An exam of one problem alone, to preview or check it."""
    title = problem.title.translate(_TOML_ESCAPES)
    text = f'title = "{title}"\nlayout = "compact"\n[[question]]\nproblem = "own"\n'
    return _read(TomlFile(problem.file.name, text), Folder.stored({}), lambda reference, wanted_at: problem)


def _read(file: TomlFile, folder: Folder, find: FindProblem) -> Exam:
    if "steps" in file.data() and "question" not in file.data():
        raise file.error(("steps",), "this is a problem, not an exam", "Name it in an exam's [[question]].")
    keys = file.read_as(ExamKeys)
    problems: dict[str, Problem] = {}
    questions: list[Question] = []
    for index, own in enumerate(keys.question):
        references = [own.problem] if isinstance(own.problem, str) else own.problem
        for reference in references:
            if reference not in problems:
                problems[reference] = find(reference, partial(file.place, "question", index, "problem"))
        questions.append(_question(file, keys, own, [problems[each] for each in references], questions))
    _read_own_files(file, folder, keys)
    sources = {"": folder.files} | {reference: problem.files for reference, problem in problems.items()}
    highest_first = sorted(keys.grades.items(), key=lambda grade: -grade[1])
    return Exam(
        file=file,
        bundle={(origin, name): data for origin, files in sources.items() for name, data in files.items()},
        title=keys.title,
        seed="" if keys.seed is None else str(keys.seed),
        institution=keys.institution,
        course=keys.course,
        date=str(keys.date),
        duration=keys.duration,
        instructions=keys.instructions,
        paper="a4" if keys.paper.lower() == "a4" else "letter",
        layout=keys.layout,
        answers=keys.answers,
        logo=keys.logo,
        attach=tuple(keys.attach),
        key_statements=keys.key_statements,
        language=keys.language,
        decimal=keys.decimal,
        answer_any=keys.answer_any,
        scale_to=None if keys.scale_to is None else exact_marks(keys.scale_to),
        round_to=None if keys.round_to is None else exact_marks(keys.round_to),
        grades={name: exact_marks(least) for name, least in highest_first},
        questions=tuple(questions),
        sections=tuple(read_sections(file, keys, questions)),
        online=_online(file, keys.online),
        acknowledged=keys.acknowledge,
        warnings=tuple(_warnings(file, keys, questions)),
    )


def _online(file: TomlFile, keys: OnlineKeys) -> OnlineKeys:
    for name, time in (("opens", keys.opens), ("closes", keys.closes)):
        if time is not None and time.tzinfo is None:
            remedy = f"Add its offset from UTC, as in {time.isoformat()}+01:00."
            raise file.error(("online", name), f"{name} has no time zone", remedy)
    if keys.opens and keys.closes and keys.closes <= keys.opens:
        raise file.error(("online", "closes"), "it closes before it opens", "Correct one of the two times.")
    return keys


def _warnings(file: TomlFile, keys: ExamKeys, questions: list[Question]) -> Iterator[Fault]:
    for question, task in ((each, task) for each in questions for task in each.tasks.values()):
        if idle := [box.name for box in task.boxes.values() if box.step.marks and not box.marks]:
            problem = (
                f"{question.label} has too few marks for its boxes, so {', '.join(idle)} would earn none"
            )
            yield file.fault(("question", question.index), problem, "Raise its marks, or lower mark_step.")
        if PI_WARNING not in keys.acknowledge:
            yield from task.problem.warnings
        if task.is_all_set:
            yield from Solution(task.problem, task.fixed).valid_warnings()


def _read_own_files(file: TomlFile, folder: Folder, keys: ExamKeys) -> None:
    for key, names in (("logo", [] if keys.logo is None else [keys.logo]), ("attach", keys.attach)):
        for name in names:
            if PurePosixPath(name).suffix.lower() not in PICTURES:
                raise file.error((key,), f"{name} is not a picture", "Use a PNG, JPEG or PDF file.")
            folder.read(name, partial(file.place, key))
    for pattern in ("wording.toml", "templates/*.tex", "templates/*.html"):
        for name in folder.listing(pattern):
            folder.read(name)


def _question(
    file: TomlFile, exam: ExamKeys, keys: QuestionKeys, problems: list[Problem], before: list[Question]
) -> Question:
    at = ("question", len(before))
    following = max((int(question.number) for question in before), default=0) + 1
    found = _LABEL.fullmatch(str(following if keys.label is None else keys.label))
    if found is None:
        raise file.error(
            (*at, "label"), f"{keys.label} cannot be a label", 'Write a number, or one such as "1a".'
        )
    label = f"Q{found[1]}"
    if label.lower() in (question.label.lower() for question in before):
        raise file.error((*at, "label"), f"two questions are labelled {label}", "Give each its own label.")
    asking = Asking(file, at, label, exam, keys)
    tasks = make_tasks(asking, problems)
    return Question(
        label=label,
        number=str(int(found[2])),
        tasks=tasks,
        marks=tasks[problems[0].id].marks,
        void=keys.void,
        working_space=asking.setting("working_space")[0],
        index=len(before),
        section=keys.section,
    )


def seed_warnings(exam: Exam) -> Iterator[Fault]:
    if not exam.seed or exam.seed in _shipped_seeds():
        yield exam.file.fault(
            ("seed",),
            f"the exam has {'a shipped' if exam.seed else 'no'} seed, so students could build the key",
            "For a real exam set a secret seed, as `examwright init` does.",
        )


@cache
def _shipped_seeds() -> set[str]:
    papers = shipped.PAPERS.glob("*.toml")
    return {str(tomllib.loads(path.read_text(encoding="utf-8")).get("seed")) for path in papers}
