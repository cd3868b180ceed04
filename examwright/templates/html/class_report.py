"""The class report: one HTML page, which loads nothing and runs nothing."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from statistics import median, pstdev

import jinja2
from markupsafe import Markup

from examwright.faults import InputError, Place
from examwright.generator.exam import Exam
from examwright.grader.analysis import fairness
from examwright.grader.analysis.fairness import Group
from examwright.grader.analysis.findings import ClassFindings, SharedMistake, commonest_mistakes, margin
from examwright.grader.analysis.statistics import Item
from examwright.grader.causes.cause import right_formula
from examwright.grader.marking.marks import printed
from examwright.grader.marking.totals import out_of
from examwright.problem_bank.values import plain
from examwright.templates.content.model import Equation
from examwright.templates.html import plots
from examwright.templates.markdown import Text
from examwright.templates.maths.lines import KeyLines
from examwright.templates.reason_text import ReasonText
from examwright.templates.render.html import MATHML
from examwright.templates.wording import wording_of

_MOST_MISTAKES = 20
_OUTCOMES = {  # by the name of each one's phrase
    "right": ("correct", "implied"),
    "followed": ("follow-through",),
    "slip": ("slip",),
    "wrong": ("wrong",),
    "by_hand": ("override",),
    "blank": ("blank",),
}
_TEMPLATE_TAGS = re.compile(r"<<\s*(.*?)\s*>>|<[%#].*?[%#]>", re.DOTALL)


def report_html(exam: Exam, findings: ClassFindings) -> str:
    pages = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__, "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    voice, worded = _Voice(exam), ReasonText(exam.files)
    pages.filters |= {
        name: getattr(voice, name) for name in ("students", "number", "marks", "group", "formulas")
    }
    pages.filters |= {"percent": _percent, "words": _words, "bands": _bands}
    pages.filters["worded"] = lambda reasons: _words(worded(reasons))
    totals = findings.totals
    return pages.get_template("report.html").render(
        exam=exam,
        say=voice.say,
        out_of=out_of(exam),
        margin=margin(exam),
        has_choice=any(section.answer_any for section in exam.sections),
        found=findings,
        figures={} if findings.mean is None else _figures(totals, findings.mean),
        histogram=plots.histogram(totals, out_of(exam)) if totals else None,
        ranked=commonest_mistakes(findings)[:_MOST_MISTAKES],
        outcomes=list(_OUTCOMES),
        plots=plots,
        fairness=fairness,
    )


class _Voice:
    """Words and numbers in the exam's language, and with its decimal sign."""

    def __init__(self, exam: Exam) -> None:
        self._wording, self._decimal = wording_of(exam.files), exam.decimal

    def say(self, code: str, /, **facts: object) -> Markup:
        return Markup(self._wording.say("report", code, facts, "html"))

    def students(self, count: int) -> str:
        return self._wording.say("report", "students", {"count": count})

    def number(self, value: object, form: str = "") -> str:
        return format(value, form).replace(".", "," if self._decimal == "comma" else ".")

    def marks(self, marks: float | Fraction) -> str:
        return self.number(printed(Fraction(marks)), "f")

    def group(self, group: Group) -> str:
        if (given := group.given) is None:
            return _words(group.task.problem.title)
        low, high = (
            given.words.get(plain(end)) or self.number(plain(end)) for end in (group.low, group.high)
        )
        values = low if low == high else self._wording.say("report", "range", {"low": low, "high": high})
        return f"{given.name} = {values} {given.unit.label}".rstrip()

    def formulas(self, shared: SharedMistake) -> Iterator[list[str]]:
        """For each step that the mistake changes, the formula that was used and the right one."""
        problem = shared.task.problem
        lines = KeyLines(problem, self._decimal)
        for name, used in shared.cause.formulas.items():
            yield [
                MATHML.line(Equation(lines.in_symbols(name, each)))
                for each in (used, right_formula(problem, name))
            ]


def _figures(totals: Sequence[Fraction], mean: Fraction) -> dict[str, float | Fraction]:
    spread = {"spread": pstdev(map(float, totals))} if len(totals) > 1 else {}
    return {"mean": mean, "median": median(totals), **spread, "lowest": totals[0], "highest": totals[-1]}


def _bands(item: Item) -> Iterator[tuple[int, int, int]]:
    """For a stacked bar: each outcome's place in the legend, and where its students start and how many."""
    start = 0
    for place, codes in enumerate(_OUTCOMES.values()):
        if students := sum(count for code, count in item.codes.items() if code in codes):
            yield place, start, students
            start += students


def _percent(share: float | None) -> str:
    return "–" if share is None else f"{share:.0%}"


def _words(markdown: str) -> str:
    """An author's text for no student in particular: a given shows as its name, and maths as plain text."""
    text = _TEMPLATE_TAGS.sub(lambda tag: tag[1] or "", markdown)
    try:
        return Text(text, Place(""), inline=True).plain({})
    except InputError:  # An examiner's own sentence need not be valid Markdown.
        return text
