import html
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from examwright.quizzes.moodle.cloze import Alternative, Blank, embed, weights, within
from tests.support.quizzes.moodle import read_cloze

ONE = {"x": Fraction(1)}
AWKWARD = st.lists(
    st.sampled_from([*"~}{#\\&<>=%;: é", "{1:NUMERICAL:=1}", "{#1}", "&amp;", "&#126;", "%50%"]), min_size=1
).map("".join)


def test_a_blank_is_written_as_moodle_documents_it():
    answers = [Alternative("12.5:0.125", Fraction(1)), Alternative("-12.5:0.125", Fraction(1, 2), "Sign")]
    written = embed('s = <input name="x"> MPa', {"x": Blank("NUMERICAL", answers)}, {"x": Fraction(2)})
    assert written == "s = {2:NUMERICAL:=12.5:0.125~%50%-12.5:0.125#Sign} MPa"


@pytest.mark.parametrize(
    ("marks", "whole"),
    [
        (["2", "4"], [2, 4]),
        (["1.5", "1", "0"], [3, 2, 0]),
        (["20/7", "50/7"], [2, 5]),
        (["10000", "10000", "0.001"], [5000, 5000, 1]),
    ],
)
def test_weights_are_whole_and_fit_moodles_five_digits(marks, whole):
    assert list(weights({str(n): Fraction(each) for n, each in enumerate(marks)}).values()) == whole


@settings(derandomize=True, max_examples=60, deadline=None)
@given(AWKWARD)
def test_any_words_stay_words_in_the_text_an_option_or_feedback(words):
    page = html.escape(words)
    menu = Blank("MULTICHOICE", [Alternative(page, Fraction(0), page), Alternative("other", Fraction(1))])
    text, (blank,) = read_cloze(embed(f'{page}<input name="x">{page}', {"x": menu}, ONE))
    assert [html.unescape(piece) for piece in text.split("{#1}")] == [words, words]
    assert len(blank.answers) == 2
    assert blank.mark(words) == (0, words)


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.floats(-1, 1), st.floats(0, 0.1), st.integers(-20, 20))
def test_a_band_keeps_its_ends_at_any_size(start, width, power):
    low, high = start * 10.0**power, (start + width) * 10.0**power
    band = Blank("NUMERICAL", [Alternative(within(low, high), Fraction(1))])
    _, (blank,) = read_cloze(embed('<input name="x">', {"x": band}, ONE))
    assert [blank.mark(value)[0] for value in (low, high, high + 0.01 * 10.0**power)] == [1, 1, 0]
