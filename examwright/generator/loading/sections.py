"""An exam's sections, as in "all of A, and two from B"."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from examwright.faults import suggest
from examwright.generator.exam import Question, Section
from examwright.generator.file_format import ExamKeys
from examwright.problem_bank.authoring_checks import refuse
from examwright.problem_bank.toml_file import Key, TomlFile


def read_sections(file: TomlFile, keys: ExamKeys, questions: Sequence[Question]) -> Iterator[Section]:
    _check_places(file, keys, questions)
    if keys.section and keys.answer_any:
        raise file.error(
            ("answer_any",), "the exam has both answer_any and sections", "Move it into a [[section]]."
        )
    if loose := tuple(each for each in questions if not each.section):
        yield _checked(file, (), Section("", "", "", keys.answer_any, loose))
    for index, own in enumerate(keys.section):
        at, members = ("section", index), tuple(each for each in questions if each.section == own.name)
        if own.name in (each.name for each in keys.section[:index]):
            raise file.error((*at, "name"), f"two sections are named {own.name}", "Rename one of them.")
        if not members:
            refuse(
                file.error(at, f"section {own.name} has no questions", f'Give some section = "{own.name}".')
            )
        yield _checked(file, at, Section(own.name, own.title, own.instructions, own.answer_any, members))


def _checked(file: TomlFile, at: tuple[Key, ...], section: Section) -> Section:
    if (section.answer_any or 0) > len({question.number for question in section.questions}):
        refuse(
            file.error((*at, "answer_any"), "answer_any is more than the number of questions", "Lower it.")
        )
    return section


def _check_places(file: TomlFile, keys: ExamKeys, questions: Sequence[Question]) -> None:
    names, seen = [each.name for each in keys.section], set[str]()
    for name, (first, *others) in groupby(questions, lambda each: each.section):
        at = ("question", first.index, "section")
        if name and name not in names:
            remedy = suggest(name, names) if names else f'Add a [[section]] with name = "{name}".'
            raise file.error(at, f"there is no section {name}", remedy)
        # A question is printed under the last heading, so it must belong to that section.
        if name in seen or (seen and not name):
            problem = (
                f"{first.label} is {f'apart from the rest of section {name}' if name else 'in no section'}"
            )
            refuse(file.error(at, problem, "Give it a section, and keep each section's questions together."))
        seen.add(name)
        for own in (first, *others):
            if any(each.number == own.number and each.section != name for each in questions):
                problem = f"the parts of question {own.number} are in different sections"
                raise file.error(("question", own.index, "section"), problem, "Put them all in one.")
