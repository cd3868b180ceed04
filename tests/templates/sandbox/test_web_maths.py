import pytest

from examwright.faults import Place
from examwright.templates.markdown import Text
from examwright.templates.render.html import MATHML
from examwright.templates.sandbox.web_maths import web_maths

# Those that we allow, and that MathJax 2.7.9 or 3.2.2 does not define.
UNDEFINED = (
    "AA aa O o ss pounds textdegree textmu textohm textcelsius texteuro textperthousand mathnormal textup "
    "textnormal emph ensuremath medspace thickspace allowbreak nobreak"
)


@pytest.mark.parametrize("command", UNDEFINED.split())
def test_no_undefined_command_reaches_a_page(command):
    assert f"\\{command}" not in Text(f"$1\\{command}{{x}}$", Place("")).html({})


@pytest.mark.parametrize(
    ("maths", "for_the_web"),
    [
        (r"20\,\textdegree C", r"20\,°C"),
        (r"\text{\textmu{}m}", r"\text{µm}"),
        (r"\omega\oint\\o", r"\omega\oint\\o"),
        (r"a\cdot\nobreak b", r"a\cdot{} b"),
        (r"x_\text{5\% of R\&D}", r"x_{\text{5}\%\text{ of R}\&\text{D}}"),
    ],
)
def test_it_prints_the_same(maths, for_the_web):
    assert web_maths(maths) == for_the_web


def test_a_word_in_maths_needs_none_of_our_fonts():
    assert Text("$<< word >>$", Place(""), inline=True).html({"word": "сталь"}) == r"\({\text{сталь}}\)"


def test_a_unit_of_one_letter_is_upright():
    assert '<mi mathvariant="normal">N</mi>' in MATHML.maths(r"3\,\mathrm{N}")
