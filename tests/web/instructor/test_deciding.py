import io

import pytest
from PIL import Image

from examwright.jobs.grading.grade import grade
from examwright.jobs.issuing.enrolment import Wanted
from examwright.scans.simulation.made_up import save_scans
from tests.support.web.reviewing import build_exam, marker_of, sheet_of, write_table


def queue(marker):
    return {(item["seat"], item["target"]): item for item in marker.get("queue")["items"]}


def test_the_queue_has_doubtful_boxes_and_one_item_for_a_missing_page(marker):
    items = queue(marker)
    assert set(items) == {
        ("1001", "Q1.T"),
        ("1001", "Q2.energy"),
        ("1003", "Q1.F"),
        ("1003", "Q2.stress"),
        ("1004", "Answer sheet 1"),
    }
    assert sorted(items["1003", "Q1.F"]["others"]) == ["1.25", "1250"]
    assert len(items["1004", "Answer sheet 1"]["fields"]) == 4


def test_the_crop_takes_in_what_spills_out_of_the_box(marker):
    (page,) = queue(marker)["1001", "Q1.T"]["pages"]
    crop = Image.open(io.BytesIO(marker.client.get(f"/api/picture/{page['page']}?box=Q1.T").data))
    # A box of 68 mm and two margins of 4 mm, at 6 pixels to the mm.
    assert crop.width == pytest.approx(76 * 6, abs=3)


def test_a_correction_brings_its_follow_through_and_is_undone(marker):
    assert marker.mark("1001", "Q1.F") == ("waiting", "")
    foreseen = marker.get("preview", seat="1001", box="Q1.T", text="300")["boxes"]
    assert [box["code"] for box in foreseen[:2]] == ["wrong", "follow-through"]
    assert marker.mark("1001", "Q1.T") == ("review", "")
    receipt = marker.act("1001", "Q1.T", "write", text="300").json
    assert marker.mark("1001", "Q1.F") == ("follow-through", "3")
    marker.post("decisions", seat="1001", acts=receipt["undo"])
    assert marker.mark("1001", "Q1.F") == ("waiting", "")
    history = marker.get("student", seat="1001")["history"]
    assert [(each["who"], each["what"]) for each in history] == [
        ("First", "cleared"),
        ("First", "read as 300"),
    ]


@pytest.mark.parametrize(
    ("seat", "box", "verb", "text", "says"),
    [
        ("1001", "Q2.energy", "accept", "", "has not been read"),
        ("1004", "Q1.T", "accept", "", "nothing was read"),
        ("1003", "Q1.F", "accept", "", "1250 or 1.25"),
        ("1003", "Q1.F", "write", "800 kg", "Type what is meant"),
        ("1003", "Q1.F", "give", "3.5", "from 0 to 3"),
        ("1003", "Q1.F", "give", "1e999999999", "not marks"),
        ("1003", "Q1.F", "tick", "", "no such line"),
    ],
)
def test_what_settles_nothing_is_refused(marker, seat, box, verb, text, says):
    assert says in marker.act(seat, box, verb, text=text).json["error"]
    assert marker.mark(seat, box) == ("review", "")


def test_decisions_sent_together_are_all_kept_or_none(marker):
    fields = queue(marker)["1004", "Answer sheet 1"]["fields"]
    acts = [
        field | {"verb": "write", "text": text} for field, text in zip(fields, ("200", "?!"), strict=False)
    ]
    assert marker.post("decisions", seat="1004", acts=acts).status_code == 400
    assert marker.mark("1004", "Q1.T") == ("review", "")


def test_a_page_taken_for_blank_is_marked_when_it_turns_up(marker, exam, tmp_path):
    fields = queue(marker)["1004", "Answer sheet 1"]["fields"]
    marker.post("decisions", seat="1004", acts=[field | {"verb": "not-handed-in"} for field in fields])
    assert marker.mark("1004", "Q1.T") == ("blank", "0")
    save_scans([sheet_of(exam, "1004", {"Q1.T": "200"})], tmp_path / "late.pdf")
    grade(exam, [tmp_path / "late.pdf"])
    assert marker.mark("1004", "Q1.T") == ("correct", "2")


@pytest.mark.parametrize(("ticks", "marks"), [([], "0"), ([2, 2], "2"), ([0, 1], "4"), ([0, 1, 2], "4")])
def test_a_rubric_is_scaled_with_its_question_and_capped(marker, ticks, marks):
    marker.act("1002", "Q1.ways", "tick", ticks=ticks)
    assert marker.mark("1002", "Q1.ways") == ("override", marks)


def test_marks_given_and_taken_back_leave_the_corrected_reading(marker):
    marker.act("1001", "Q1.T", "write", text="300")
    marker.act("1001", "Q1.T", "give", text="25%")
    assert marker.mark("1001", "Q1.T") == ("override", "0.5")
    marker.act("1001", "Q1.T", "take-back")
    assert marker.mark("1001", "Q1.T") == ("wrong", "0")


def test_a_stale_decision_is_refused_with_who_came_first(marker, second):
    seen = marker.row("1002", "Q1.F")["seen"]
    undo = second.act("1002", "Q1.F", "give", text="1").json["undo"]
    refusal = marker.act("1002", "Q1.F", "give", seen, text="2")
    assert refusal.status_code == 409
    assert "Second changed Q1.F: 1 mark" in refusal.json["error"]
    assert marker.act("1002", "Q1.F", "give", text="2").status_code == 200
    assert "First changed" in second.post("decisions", seat="1002", acts=undo).json["error"]
    assert marker.mark("1002", "Q1.F") == ("override", "2")


def test_a_decision_on_an_answer_that_grade_has_since_changed_is_refused(marker, exam, tmp_path):
    seen = marker.row("1003", "Q1.F")["seen"]
    grade(exam, [write_table(tmp_path / "later.csv", ("student", "Q1.F"), ("1003", "800"))])
    assert marker.act("1003", "Q1.F", "write", seen, text="1250").status_code == 409
    assert marker.mark("1003", "Q1.F") == ("correct", "3")


def test_candidates_are_offered_with_the_exams_decimal_comma(tmp_path):
    exam = build_exam(tmp_path, Wanted(variants=1), 'decimal = "comma"')
    grade(exam, [write_table(tmp_path / "typed.csv", ("student", "Q1.T"), ("001", "1.234"))])
    marker = marker_of(exam)
    assert sorted(queue(marker)["001", "Q1.T"]["others"]) == ["1,234", "1234"]
    assert marker.act("001", "Q1.T", "write", text="1,234").status_code == 200
