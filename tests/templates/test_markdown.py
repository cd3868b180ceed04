import pytest

from examwright.faults import Place
from examwright.templates.library import Templates
from examwright.templates.markdown import Text
from examwright.templates.sandbox.givens import NumberGiven, WordGiven
from examwright.templates.tex.escaping import SYMBOLS
from examwright.templates.tex.runner import run_tex
from tests.support.printing import text_of

PLACE = Place("shaft.toml", 3)
GIVENS = {"P": NumberGiven(20, r"20\,\mathrm{kW}"), "kind": WordGiven("*open* <b>&")}


def typeset(source):
    preamble = rf"\documentclass{{article}}\usepackage[T1]{{fontenc}}{Templates().render('fonts.tex')}"
    return run_tex(
        rf"{preamble}\begin{{document}}\raggedright {Text(source, PLACE).latex(GIVENS)}\end{{document}}"
    )


@pytest.mark.parametrize(
    ("source", "latex", "html"),
    [
        ("5% slip in R&D", r"5\% slip in R\&D", "5% slip in R&amp;D"),
        ("N*m or N*mm, m**2 or m**3", "N*m or N*mm, m**2 or m**3", "N*m or N*mm, m**2 or m**3"),
        ("d_i and d_o", r"d\_i and d\_o", "d_i and d_o"),
        ("*one* **two**", r"\emph{one} \textbf{two}", "<em>one</em> <strong>two</strong>"),
        ("$a*b < c*d$", "$a*b < c*d$", r"\(a*b &lt; c*d\)"),
        ("$2x$ and $ y $", "$2x$ and $y$", r"\(2x\) and \(y\)"),
        ("$5 or $6 for $x$", r"\$5 or \$6 for $x$", r"$5 or $6 for \(x\)"),
        ("<script>x</script>", "<script>x</script>", "&lt;script&gt;x&lt;/script&gt;"),
        ("![a](b)", "!{[}a{]}(b)", "![a](b)"),
        (r"\input{x}", r"\textbackslash{}input\{x\}", r"\input{x}"),
        ("<< P >>", r"${20\,\mathrm{kW}}$", r"\(20\,\mathrm{kW}\)"),
        ("$P = << P >>$", r"$P = {20\,\mathrm{kW}}$", r"\(P = {20\,\mathrm{kW}}\)"),
        ("<< kind >>", r"*open* <b>\&", "*open* &lt;b&gt;&amp;"),
        ("<% if P > 10 %>big<% else %>small<% endif %>", "big", "big"),
        ("1. not a list", "1. not a list", "1. not a list"),
        ("", "", ""),
    ],
)
def test_inline_text(source, latex, html):
    text = Text(source, PLACE, inline=True)
    assert text.latex(GIVENS) == latex
    assert text.html(GIVENS) == html


def test_each_student_gets_their_own_values():
    text = Text("<% if n > 1 %><< n >> bolts<% else %>A bolt<% endif %>", PLACE)
    assert [text.latex({"n": NumberGiven(n, str(n))}) for n in (1, 2, 3)] == [
        "A bolt",
        "{2} bolts",
        "{3} bolts",
    ]


def test_lists_and_tables_in_html():
    source = "Given:\n\n- one\n\n3. three\n\n| a |\n|--:|\n| $x$ |"
    assert Text(source, PLACE).html({}) == (
        '<p>Given:</p><ul><li>one</li></ul><ol start="3"><li>three</li></ol><table>'
        '<thead><tr><th style="text-align:right">a</th></tr></thead>'
        r'<tbody><tr><td style="text-align:right">\(x\)</td></tr></tbody></table>'
    )


def test_text_prints_as_typed():
    typed = r'5% R&D N*m a_b #1 {x} ~ ^ a\b a--b >> "so" 20° [in]'
    printed = typeset(f"{typed}\n\n- one\n- [two]\n\n3. three")
    assert text_of(printed.pdf).startswith(f"{typed} • one • [two] 3. three")


def test_every_typed_symbol_has_a_glyph_in_text_and_in_maths():
    assert typeset(" ".join(f"{sign} $a{sign}b$ $\\text{{{sign}}}$" for sign in SYMBOLS)).warnings == ()


@pytest.mark.parametrize("source", ["$P$ = << P >>", "$P$ =\n<< P >>", "$P$\n= << P >>"])
def test_a_symbol_stays_on_the_line_of_its_value(source):
    assert Text(source, PLACE).latex(GIVENS).startswith("$P$~=~$")
