"""A student's worked key, for print."""

from examwright.generator.exam import Task
from examwright.templates.content.key import TaskKey
from examwright.templates.content.model import WorkedQuestion
from examwright.templates.markdown import words_in_maths
from examwright.templates.paper.booklet import Paper, Stationery
from examwright.templates.render.latex import question_values
from examwright.templates.tex.documents import Document

TYPE_POINTS = 10
_NO_STATEMENT = {"statement": "", "figure": ""}


def printed_keys(stationery: Stationery, *, with_slips: bool) -> dict[Task, TaskKey]:
    return {
        task: TaskKey(text, with_slips=with_slips, words_in_maths=words_in_maths)
        for task, text in stationery.texts.items()
    }


def statement_values(stationery: Stationery, question: WorkedQuestion) -> dict[str, str]:
    text, givens = question.text, question.values
    return {"statement": text.statement.latex(givens), "figure": stationery.include(text.picture(givens))}


class KeyWriter:
    """Makes the worked keys of one exam."""

    def __init__(self, stationery: Stationery) -> None:
        self._stationery, self._keys = stationery, printed_keys(stationery, with_slips=True)

    def document(self, paper: Paper) -> Document:
        stationery = self._stationery
        questions = [
            question_values(version)
            | (statement_values(stationery, version) if stationery.exam.key_statements else _NO_STATEMENT)
            for variant in stationery.variants(paper)
            for version in self._keys[variant.task].versions(variant)
        ]
        body = stationery.render(
            "key.tex",
            title=stationery.title,
            student=stationery.student(paper),
            paper=paper.label,
            questions=questions,
        )
        figures = tuple(question["figure"] for question in questions if question["figure"])
        return Document(stationery.preamble(TYPE_POINTS), body, pictures=figures)
