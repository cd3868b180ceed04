"""The students' three pages: their paper, their marked paper, and a question to practise on."""

import threading
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path

import jinja2

from examwright import limits
from examwright.generator.exam import Exam
from examwright.generator.variants import Variant
from examwright.grader.collating.sittings import Sitting
from examwright.grader.marking.marks import Answer
from examwright.grader.marking.totals import out_of
from examwright.jobs.marking.questions import mark_one
from examwright.jobs.online import verdicts
from examwright.jobs.online.homework import Visit
from examwright.jobs.online.practice import Exercise
from examwright.jobs.online.returning import MarkedPaper, marked_paper, solutions_due
from examwright.jobs.schedule import in_words
from examwright.reasons import Reason
from examwright.templates.content.feedback import ExamFeedback
from examwright.templates.content.verdicts import Verdicts
from examwright.templates.figures.drawings import Drawing, Image
from examwright.templates.reason_text import ReasonText
from examwright.templates.render.html import MATHML
from examwright.templates.spans import Span, Typed
from examwright.web.student.questions import View, questions_of, worked_steps

# Python runs one thread at a time anyway. Taking a submission needs no turn, so it waits for no page.
TURN = threading.RLock()
_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader(__package__),
    autoescape=True,
    trim_blocks=True,
    auto_reload=False,
    undefined=jinja2.StrictUndefined,
)
_TEMPLATES.filters["html"] = MATHML
_TEMPLATES.globals["limits"] = limits


def own_page(folder: Path, visit: Visit, token: str, notice: str = "") -> str:
    """Whatever is due to the student now."""
    is_at_once = visit.exam.online.feedback == "at-once"
    has_marks = (visit.stage == "closed" and visit.has_paper) or (visit.stage == "used_up" and is_at_once)
    marked = marked_paper(folder, visit) if has_marks else None
    with TURN:
        if marked and visit.stage == "closed":
            return _page(
                "marked", visit, token, notice, **_marked(visit, marked, solutions_due(folder, visit))
            )
        total = marked.outcome.result.total if marked else None
        score = Verdicts(visit.exam, with_solutions=False).score
        return _page(
            "paper",
            visit,
            token,
            notice,
            is_being_marked=has_marks and total is None,
            total="" if total is None else score(total, out_of(visit.exam)),
            **_paper(visit),
        )


def practice_page(
    visit: Visit, token: str, exercise: Exercise, number: int, typed: Mapping[str, str], notice: str = ""
) -> str:
    variant, exam, label = exercise.variant, visit.exam, exercise.variant.question.label
    own, answers = questions_of(exam), {name: Answer(text) for name, text in typed.items() if text}
    worked = own.keys[variant.task].question(label, variant.key, variant)
    marks = {each.box: each for each in mark_one(variant, answers, exam.decimal, visit.room.ruled[label])}
    sitting = Sitting(visit.seat, {label: variant}, answers, {}, {}, (), {}, has_sat=True)
    told = {
        box: {"word": verdict.sign, "lead": verdict.score, "says": (" ", verdict.reason)}
        for name, verdict in Verdicts(exam, with_solutions=True).of(worked, variant, marks, sitting, ())
        if (box := variant.task.boxes[name].name) in answers and not marks[box].is_pending
    }
    needed = variant.key.needs(box.step.name for box in exercise.boxes.values())
    steps = (s for s in worked.steps if s.name in needed and (not s.box or s.box.name in exercise.boxes))
    return _page(
        "practice",
        visit,
        token,
        notice,
        depth=3,
        number=number,
        version=exercise.version,
        question=own.question(variant, exercise.boxes),
        steps=worked_steps(steps),
        work={"typed": typed, "read": verdicts.readings(exam, exercise.boxes, typed), "told": told},
    )


def pictures_of(exam: Exam, variant: Variant) -> list[Drawing | Image]:
    with TURN:
        return questions_of(exam).pictures(variant)


def _page(name: str, visit: Visit, token: str, notice: str, depth: int = 1, **values: object) -> str:
    """`depth` is how far below the site's root the page is. Addresses are relative, so any path will do."""
    own, root = questions_of(visit.exam), "../" * depth

    def time(moment: datetime | str) -> str:
        return in_words(datetime.fromisoformat(moment) if isinstance(moment, str) else moment, visit.exam)

    return _TEMPLATES.get_template(f"{name}.html").render(
        say=own.say,
        time=time,
        root=root,
        link=f"{root}s/{token}",
        exam=visit.exam,
        visit=visit,
        notice=notice,
        instructions=own.instructions,
        headings=own.headings,
        **values,
    )


def _paper(visit: Visit) -> View:
    last = visit.attempts[-1].answers if visit.attempts else {}
    typed = visit.draft if visit.stage == "open" else last
    told = verdicts.told(visit) if last and visit.exam.online.feedback == "at-once" else {}
    own, variants = questions_of(visit.exam), visit.variants if visit.has_paper else []
    shown = {
        box: {
            "word": word,
            "lead": own.say(word),
            "says": tuple((" ", _reason(visit, box, each)) for each in reasons),
        }
        for box, (word, reasons) in told.items()
        if typed.get(box) == last[box]
    }
    return {
        "questions": [own.question(each, visit.boxes) for each in variants],
        "work": {"typed": typed, "read": verdicts.readings(visit.exam, visit.boxes, typed), "told": shown},
    }


def _reason(visit: Visit, box: str, reason: Reason) -> Span:
    if reason.code != "named_slip":
        return Typed(ReasonText(visit.exam.files)((reason,)))
    variant = next(each for each in visit.variants if box.startswith(f"{each.question.label}."))
    text = questions_of(visit.exam).keys[variant.task].text
    return text.words(reason.fact("says"), text.givens(variant.givens), "steps", visit.boxes[box].step.name)


def _marked(visit: Visit, paper: MarkedPaper, solved: set[str]) -> View:
    own, sitting, result = questions_of(visit.exam), paper.outcome.sitting, paper.outcome.result
    is_solved = [each.question.label in solved for each in visit.variants]
    feedback = {
        each: ExamFeedback(visit.exam, own.keys, with_solutions=each).of(sitting, result)
        for each in {*is_solved}
    }
    questions = [
        own.question(variant, visit.boxes)
        | {"marked": marked, "steps": worked_steps(marked.worked.steps), "is_solved": is_solved[number]}
        for number, variant in enumerate(visit.variants)
        for marked in [feedback[is_solved[number]].questions[number]]
    ]
    whole = feedback[all(is_solved)]
    return {
        "feedback": whole,
        "has_sat": sitting.has_sat,
        "questions": questions,
        "scans": [(page, list(page.marks(sitting, whole.verdicts))) for page in paper.pages],
        "appeals": paper.appeals,
    }
