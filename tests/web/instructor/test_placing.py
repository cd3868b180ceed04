import pytest

from examwright.jobs.grading.grade import grade
from examwright.jobs.issuing.enrolment import Wanted
from examwright.scans.simulation.made_up import save_scans
from tests.support.web.reviewing import build_exam, loose_page, marker_of, sheet_of, write_table


def stray_of(marker, kind):
    kinds = [each["kind"] for each in marker.get("papers")["strays"]]
    return marker.get("papers", index=kinds.index(kind))["stray"]


def titles(marker, seat, question):
    return [page["title"] for page in marker.get("script", seat=seat, question=question)["pages"]]


def test_an_extra_sheet_shows_with_its_own_question_and_can_be_taken_back(marker):
    (page,) = stray_of(marker, "page")["pages"]
    undo = marker.post("filings", page=page["page"], seen=0, student="1002", question="Q2").json["undo"]
    assert "Extra sheet" in titles(marker, "1002", "Q2")
    assert "Extra sheet" not in titles(marker, "1002", "Q1")
    marker.post("filings", **undo)
    assert stray_of(marker, "page")["pages"][0]["page"] == page["page"]


def test_two_markers_cannot_place_one_page_or_paper_unseen(marker, second):
    page, paper = stray_of(marker, "page")["pages"][0], stray_of(marker, "paper")["paper"]
    second.post("filings", page=page["page"], seen=0, is_discarded=True)
    second.post("assignments", **paper, student="2750")
    assert "Second changed" in marker.post("filings", page=page["page"], seen=0, student="1001").json["error"]
    assert "Second changed" in marker.post("assignments", **paper, student="1004").json["error"]
    assert marker.mark("2750", "Q1.T") == ("correct", "2")


def test_someone_who_is_not_on_the_roster_needs_a_name(marker):
    paper = stray_of(marker, "paper")["paper"]
    assert "unknown student" in marker.post("assignments", **paper, student="9").json["error"]
    marker.post("assignments", **paper, student="9", name="Student Z")
    assert marker.mark("9", "Q1.F") == ("correct", "3")
    assert "spare-01" not in [row["seat"] for row in marker.get("class")["rows"]]


def test_a_student_whose_paper_is_given_away_is_named_and_can_be_given_another(marker):
    paper = marker.get("student", seat="1003")["paper"]
    (warning,) = marker.post("assignments", **paper, student="2750").json["warnings"]
    assert "1003 now has no paper" in warning
    assert stray_of(marker, "student")["owner"]["seat"] == "1003"


@pytest.mark.parametrize("stress", ["100", "47"], ids=["only the IDs differ", "an answer differs"])
def test_a_photocopied_sheet_goes_to_the_student_who_wrote_it(marker, exam, tmp_path, stress):
    answers = {"Q1.T": "200", "Q1.F": "800", "Q2.stress": stress, "student-id": "1004"}
    save_scans([sheet_of(exam, "spare-01", answers)], tmp_path / "copy.pdf")
    grade(exam, [tmp_path / "copy.pdf"])
    assert "spare-01" not in [item["seat"] for item in marker.get("queue")["items"]]
    _, copy = stray_of(marker, "rivals")["pages"]
    assert copy["likely"][0] == ["1004", "the ID as written"]
    marker.post("filings", page=copy["page"], seen=0, student="1004")
    assert marker.row("1004", "Q2.stress")["written"] == stress
    assert marker.mark("spare-01", "Q2.stress") == ("correct", "2")


def test_an_extra_sheet_follows_a_numbered_paper_to_its_student(tmp_path):
    exam = build_exam(tmp_path, Wanted(variants=2))
    loose_page().save(tmp_path / "working.png")
    typed = write_table(tmp_path / "typed.csv", ("student", "Q1.T"), ("002", "200"))
    grade(exam, [typed, tmp_path / "working.png"])
    marker = marker_of(exam)
    marker.post("filings", page=1, seen=0, student="002")
    marker.post("assignments", **marker.get("student", seat="002")["paper"], student="s7")
    assert titles(marker, "s7", "Q1") == ["Extra sheet"]


def test_a_discarded_sheet_takes_its_decisions_along(marker):
    marker.act("1001", "Q1.T", "write", text="300")
    assert marker.post("filings", page=1, seen=0, is_discarded=True).json["warnings"] == []
    assert marker.get("student", seat="1001")["status"] == "absent"
