import numpy as np

from examwright.scans.handwriting.lines import Line
from examwright.scans.handwriting.numbers import NUMBER
from examwright.scans.handwriting.own_hand import in_own_hand
from tests.scans.handwriting.test_numbers import columns

HOOKED, BARRED, OTHER = np.eye(3, dtype=np.float32)
UNSURE = {"1": 0.3, "7": 0.7}


def read_last(*digits):
    lines = [Line(None, columns(chances), shape[None]) for chances, shape in digits]
    return NUMBER.read(in_own_hand(lines)[-1].chances, "").best


def test_a_doubtful_digit_goes_by_the_writers_sure_ones():
    assert read_last(("1", HOOKED), ("7", BARRED), (UNSURE, HOOKED))[0] == "1"


def test_a_digit_with_no_others_stays_as_it_was_read():
    text, odds = read_last((UNSURE, OTHER))
    assert (text, round(odds, 2)) == ("7", 0.7)


def test_a_shape_that_is_unlike_all_the_writers_sevens_may_be_their_one():
    assert read_last(*[("7", BARRED)] * 3, (UNSURE, OTHER))[0] == "1"


def test_doubtful_digits_do_not_make_each_other_sure():
    """Ten independent opinions of 70% would come to 99.98%."""
    assert read_last(*[(UNSURE, HOOKED)] * 10)[1] < 0.8
