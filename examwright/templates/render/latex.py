"""Content as LaTeX, and as the values that `key.tex` and `feedback.tex` are given.

Users keep their own copies of those templates, so a value's name and meaning must not change.
"""

import re
from collections.abc import Mapping
from textwrap import wrap
from typing import Any

from examwright.faults import InputError
from examwright.templates.content.model import (
    Equation,
    Given,
    Remark,
    Verdict,
    WorkedPart,
    WorkedQuestion,
    WorkedStep,
)
from examwright.templates.markdown import Text
from examwright.templates.render import Renderer
from examwright.templates.tex.escaping import latex
from examwright.templates.tex.unicode_text import typeset_text

_LONG_WORD = re.compile(r"(\S{31,})")
_LETTERS_TO_A_PIECE = 12
_PUNCTUATION = frozenset(("", " ", ", ", ": ", ". ", ":", " (", "):"))


class _Latex(Renderer):
    def text(self, text: str) -> str:
        return text if text in _PUNCTUATION else typeset_text(text)

    def typed(self, text: str) -> str:
        pieces = _LONG_WORD.split(text)
        pieces[1::2] = [
            r"\allowbreak{}".join(map(_any_letters, wrap(word, _LETTERS_TO_A_PIECE))) for word in pieces[1::2]
        ]
        pieces[::2] = map(_any_letters, pieces[::2])
        return self.join(pieces)

    def markdown(self, text: Text, values: Mapping[str, object]) -> str:
        return text.latex(values)

    def maths(self, maths: str) -> str:
        return latex(f"${maths}$")

    def strong(self, printed: str) -> str:
        return latex(rf"{{\Strong {printed}}}")

    def join(self, printed: list[str]) -> str:
        return latex("".join(printed))

    def equation(self, equation: Equation) -> str:
        *before, last = equation.pieces
        pieces = [*before, rf"\Result{{{last}}}" if equation.is_answer else last]
        whose = equation.whose and rf"\hbox{{\Grey{{{self(equation.whose)}}}}}\quad "
        return f"\\Line{{{whose}" + "\\Equals ".join(pieces) + "}"

    def remark(self, remark: Remark) -> str:
        marks = "" if remark.marks is None else remark.marks.maths
        if remark.sign is not None:
            return rf"\Verdict{{{remark.sign}}}{{}}{{{self(remark.says)}{marks and f'~[{marks}]'}}}"
        return rf"\{'Aside' if remark.role == 'slip' else 'Remark'}{{{self(remark.says)}}}{{{marks}}}"

    def given(self, given: Given) -> str:
        printed = super().given(given)
        return rf"\Fit\hsize{{{printed}}}" if given.amounts else printed


LATEX = _Latex()


def question_values(question: WorkedQuestion) -> dict[str, Any]:
    text = question.text
    return {
        "origin": text.origin,
        "label": question.label.removeprefix("Q"),
        "title": text.title.latex(question.values),
        "marks": text.total,
        "is_corrected": question.is_corrected,
        "givens": latex(r";\quad ".join(map(LATEX.given, question.givens))),
        "parts": [_part(question, part) for part in question.parts],
    }


def _part(question: WorkedQuestion, part: WorkedPart) -> dict[str, object]:
    letter, marks = question.text.part_heads.get(part.name, ("", ""))
    words = question.text.parts[part.name].latex(question.values) if part.name else ""
    return {"letter": letter, "text": words, "marks": marks, "steps": list(map(_step, part.steps))}


def _step(step: WorkedStep) -> dict[str, str]:
    marks = "" if step.marks is None else step.marks.maths
    return {
        "name": step.name,
        "label": LATEX(step.label),
        "box": "" if step.box is None else typeset_text(step.box.name),
        "marks": latex(marks) if step.verdict is None else LATEX(step.verdict.score),
        "verdict": "" if step.verdict is None else _verdict(step.verdict),
        "lines": latex("%\n".join(map(LATEX.line, step.lines))),
    }


def _verdict(verdict: Verdict) -> str:
    return latex(rf"\Verdict{{{verdict.sign}}}{{{LATEX(verdict.written)}}}{{{LATEX(verdict.reason)}}}")


def _any_letters(text: str) -> str:
    """One student's emoji must not stop everyone's feedback."""
    try:
        return typeset_text(text)
    except InputError:  # no font has one of its characters
        return f"[U+{ord(text):04X}]" if len(text) == 1 else "".join(map(_any_letters, text))
