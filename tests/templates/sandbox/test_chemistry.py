import pytest

from examwright.faults import InputError, Place
from examwright.templates.markdown import Text
from examwright.templates.sandbox.safe_maths import safe_maths


@pytest.mark.parametrize(
    ("written", "maths"),
    [
        ("H2O", r"\mathrm{H_{2}O}"),
        ("2H2 + O2 -> 2 H2O", r"2\,\mathrm{H_{2}} + \mathrm{O_{2}} \longrightarrow 2\, \mathrm{H_{2}O}"),
        ("1/2 O2", r"\tfrac{1}{2}\, \mathrm{O_{2}}"),
        ("3.76 N2", r"3.76\, \mathrm{N_{2}}"),
        ("SO4^2-", r"\mathrm{SO_{4}{}^{2-}}"),
        ("Na+(aq) + Cl-", r"\mathrm{Na^{+}(aq)} + \mathrm{Cl^{-}}"),
        ("Ca(OH)2", r"\mathrm{Ca(OH)_{2}}"),
        ("CuSO4*5H2O", r"\mathrm{CuSO_{4}\cdot 5\,H_{2}O}"),
        ("CH2=CH2", r"\mathrm{CH_{2}{=}CH_{2}}"),
        ("^{235}_{92}U", r"\mathrm{{}^{235}_{92}U}"),
        ("C_xH_y", r"\mathrm{C_{x}H_{y}}"),
        ("A <=> B", r"\mathrm{A} \rightleftharpoons \mathrm{B}"),
        (r"A ->[\Delta] B", r"\mathrm{A} \xrightarrow{\mathrm{\Delta }} \mathrm{B}"),
    ],
)
def test_it_is_set_as_a_chemist_would(written, maths):
    assert safe_maths(rf"\ce{{{written}}}", Place("")) == f"{{{maths}}}"


def test_it_needs_no_dollars_and_takes_a_given():
    text = Text(r"Burn \ce{<< n >> CH4}.", Place(""), inline=True)
    assert text.latex({"n": 3}) == r"Burn ${{3}\, \mathrm{CH_{4}}}$."
    assert text.plain({"n": 3}) == "Burn 3 CH₄."


@pytest.mark.parametrize(
    ("written", "said"),
    [("A <=>> B", "not supported"), (r"\input{x}", "not supported"), (r"\def", "not a maths command")],
)
def test_what_it_cannot_set_is_refused(written, said):
    with pytest.raises(InputError, match=said):
        safe_maths(rf"\ce{{{written}}}", Place(""))
