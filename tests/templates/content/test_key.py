import pytest

from examwright.generator.variants import Draw, Variant
from examwright.jobs.reviewing.key_text import key_text
from examwright.templates.content.key import TaskKey
from examwright.templates.content.statement import TaskText
from examwright.templates.library import Templates
from examwright.templates.render.html import MATHJAX, MATHML
from examwright.templates.render.latex import LATEX
from examwright.templates.render.plain import PLAIN
from examwright.templates.spans import Maths, Strong, Typed
from tests.support.printing import SHAFT, exam_in

SIZED = f"""{SHAFT}
note = "Mind $P < 2^3$ & << N >>."
[steps.size]
kind = "design"
among = [10, 20, 30, 40]
unit = "N*m"
accept = "size >= T"
marks = 1
"""


def variant_of(exam):
    return Variant(exam.questions[0], Draw("shaft", {"P": 5000.0, "N": 200.0}))


@pytest.mark.parametrize(
    ("render", "note"),
    [
        (PLAIN, "Mind P < 2³ & 200 rad/s."),
        (LATEX, r"\Remark{Mind $P < 2^3$ \& ${200\,\mathrm{rad/s}}$.}{}"),
        (MATHJAX, r"Mind \(P &lt; 2^3\) &amp; \(200\,\mathrm{rad/s}\)."),
    ],
)
def test_one_key_prints_in_each_form(tmp_path, render, note):
    variant = variant_of(exam_in(tmp_path, problem=SIZED))
    (worked,) = TaskKey(TaskText(variant.task, Templates(), None)).versions(variant)
    assert render.line(worked.steps[0].lines[1]) == note


def test_a_marker_sees_the_acceptable_picks_and_the_erratum(tmp_path):
    exam = exam_in(tmp_path, problem=SIZED, question="erratum = { N = 125 }")
    torque, size = key_text(variant_of(exam), exam).steps
    assert torque.lines == (
        "T = P / N = 5000 / 200 = 25 N m",
        "(with the correction announced in the hall)",
        "T = P / N = 5000 / 125 = 40 N m",
    )
    picks = [line for line in size.lines if line.startswith("Acceptable")]
    assert picks == ["Acceptable: 30 N m, 40 N m", "Acceptable: 40 N m"]


def test_maths_needs_no_script():
    assert "<mfrac><mrow><mi>P</mi></mrow><mrow><mi>N</mi></mrow></mfrac>" in MATHML(Maths(r"\frac{P}{N}"))


@pytest.mark.parametrize("span", [Maths(r"\text{<b>}"), Maths("a<b>c"), "<b>", Strong(Typed("<b>"))])
@pytest.mark.parametrize("render", [MATHML, MATHJAX])
def test_nobodys_text_becomes_a_tag(render, span):
    assert "<b>" not in render(span)
    assert "&lt;" in render(span)


def test_maths_that_cannot_be_converted_is_still_readable():
    assert MATHML(Maths(r"\left( x <")) == "( x &lt;"
