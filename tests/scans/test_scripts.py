from examwright.faults import Fault
from examwright.generator.geometry import PageCode
from examwright.scans.pages import ScannedPage
from examwright.scans.scripts import by_script

BACK = ScannedPage("a.pdf", 1, "", None, True, False, b"")
TORN = Fault(None, "is damaged", "Scan it again.")


def sheet(paper, page):
    code = PageCode("K3V9X2", 1, paper, page, True)
    return ScannedPage("a.pdf", 1, "", code, False, True, b"", handwriting=b"made up")


def test_a_papers_pages_stay_together_across_blank_backs_and_faults():
    first, second = [BACK, sheet(1, 2), BACK, TORN, sheet(1, 1), BACK], [sheet(2, 3)]
    assert list(by_script(first + second)) == [first, second]


def test_a_photocopy_is_not_taken_for_more_of_the_same_hand():
    script = [sheet(1, 1), sheet(1, 2)]
    assert list(by_script(script * 2)) == [script, script]


def test_a_long_run_without_answer_sheets_is_not_held():
    pile = [sheet(1, 1), *[BACK] * 500]
    parts = list(by_script(pile))
    assert [page for part in parts for page in part] == pile
    assert max(map(len, parts)) < 100
