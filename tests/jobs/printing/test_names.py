import re

from hypothesis import given, settings
from hypothesis import strategies as st

from examwright.jobs.printing.names import file_stems


def test_an_ordinary_id_is_its_own_stem():
    ids = ["20240001", "ann.lee@uni.example", "BT-21-007", "Zoë 7"]
    assert file_stems(ids) == {each: each for each in ids}


def test_a_later_id_gives_way_where_only_case_differs():
    stems = file_stems(["ab1", "AB1"])
    assert stems["ab1"] == "ab1"
    assert stems["AB1"].startswith("AB1-")


def test_a_name_that_windows_reserves_is_avoided():
    assert all(stem.startswith("_") for stem in file_stems(["con", "NUL.txt", "com1"]).values())


@settings(derandomize=True, max_examples=60)
@given(st.lists(st.text("aA./\\:*_ é\0", max_size=3) | st.text(min_size=100, max_size=120), unique=True))
def test_stems_are_safe_and_different_and_adding_a_name_changes_none(names):
    stems = file_stems(names)
    assert len({stem.casefold() for stem in stems.values()}) == len(names)
    for stem in stems.values():
        assert not re.search(r'[\x00-\x1f<>:"/\\|?*]|^\.|[. ]$', stem)
        assert 0 < len(stem.encode()) < 230
    assert file_stems(names[:-1]).items() <= stems.items()
