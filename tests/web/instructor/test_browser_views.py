"""Each view's ordinary work, from the keyboard in Chromium."""

import io

import pytest
from PIL import Image
from playwright.sync_api import expect

from examwright.record.opening import login_name
from tests.support.classes import run
from tests.support.web.reviewing import MARKUP, grade_pages, results, sheet_of


def test_the_queue_is_worked_to_its_end(visit, marker):
    tab = visit(name="")
    tab.says(".why", "not among the scans")
    assert "token" not in tab.page.url
    tab.enter("200")
    tab.says(".primary", "Save: 1 typed, 3 blank")
    tab.press("Control+Enter")

    tab.says(".why", "crossed out")
    reading = tab.field("Reading").input_value()
    tab.press("Enter")
    tab.saved("Saved Q1.T of 1001 Student A")
    assert marker.row("1001", "Q1.T")["written"] == reading
    tab.says(".typed", "1,250")
    tab.press("Control+z")
    tab.saved("Undid Q1.T of 1001 Student A")
    tab.says(".bar h2", "Q1.T")
    tab.type("300")
    tab.says(".outcome", "follow-through")
    tab.press("Enter")

    tab.says(".typed", "1,250")
    tab.enter("8 kg")
    tab.says(".problem", "Q1.F:")
    tab.press("ArrowDown", "Enter")

    tab.says(".bar h2", "Q2.energy")
    tab.press("Enter")
    tab.says(".problem", "has not been read")
    tab.enter("m v^2/2")

    tab.says(".typed", MARKUP)
    tab.says(".bar a", MARKUP)
    tab.press("Alt+m")
    tab.enter("0.5")
    tab.says(".finished", "The queue is empty")
    tab.saved("Saved Q2.stress")
    assert marker.mark("1004", "Q1.T") == ("correct", "2")
    assert marker.mark("1004", "Q2.stress") == ("blank", "0")
    assert marker.mark("1001", "Q1.F") == ("follow-through", "3")
    assert marker.mark("1001", "Q2.energy") == ("correct", "1")
    assert marker.row("1003", "Q1.F")["written"] == "1250"
    assert marker.mark("1003", "Q2.stress") == ("override", "0.5")
    assert marker.row("1001", "Q1.T")["by"] == login_name()


def test_a_question_is_marked_across_the_class_and_undone(visit, marker):
    tab = visit("#question")
    tab.says(".bar h2", "Script 1 of 5")
    expect(tab[".pane math mfrac"].first).to_be_visible()
    tab.look().keys("1", "2", "3", "2", "1")  # with no pause for the server
    tab.press("Enter", "0", "ArrowUp", "m")
    tab.saved("Saved Q1.F of script 2")
    assert marker.row("1001", "Q1.ways")["ticks"] == [2]
    assert marker.mark("1002", "Q1.ways") == ("override", "0")
    assert marker.mark("1002", "Q1.F") == ("override", "1.5")

    tab.says(".tabs [aria-pressed=true]", "Page 2")
    tab.press(".")
    tab.says(".tabs [aria-pressed=true]", "Answer sheet 1")
    tab.keys("Control+z", "Control+z", "Control+z")
    tab.says(".bar h2", "Script 1 of 5")
    tab.saved("Undid Q1.ways of script 1")
    assert marker.row("1001", "Q1.ways")["ticks"] == [0, 2]
    assert marker.mark("1002", "Q1.F") == ("wrong", "0")


def test_strays_are_placed_and_marks_are_overridden(visit, marker):
    tab = visit("#papers")
    tab.says(".stray h2", "Unidentified page")
    tab.press("Alt+x")
    tab.says(".discarded", "scans.pdf, page 4")
    tab.press("Alt+z")
    tab.says(".stray h2", "Unidentified page")
    tab.enter("1002")
    tab.says("[role=option]", "2750 Student E")
    tab.press("Enter")
    tab.says(".finished", "Every page and paper has its student")
    assert "Extra sheet" in [each["title"] for each in marker.get("student", seat="1002")["pages"]]

    tab.press("Alt+4")
    tab.says("table.class", MARKUP)
    tab.type("student e\n")
    tab.says(".bar h2", "2750 Student E")
    tab.keys("ArrowDown", "Enter")
    tab.enter("10")
    tab.says("dialog .problem", "Q1 is out of 9")
    tab.field("Marks").last.fill("8")
    tab.field("Note").fill(MARKUP)
    tab.press("Enter")
    tab.says(".history", f"Q1 8 marks{MARKUP}")
    tab.says("tr.whole", "10 / 12")


def test_a_second_marker_gives_a_name_and_takes_a_question(visit):
    first = visit("#queue?seat=1003&target=Q2.stress")
    first.says(".bar h2", "Q2.stress")
    second = visit("#queue?seat=1003&target=Q2.stress", name="")
    second.says("dialog", "Who is marking?")
    second.type("Marker Ω\n")
    second.click("Take Q2")
    second.says(".left", "2 left")
    first.says(".bar", "Marker Ω has taken Q2")


def test_a_comment_is_placed_reused_with_one_key_moved_and_removed(visit, marker):
    def comments(seat):
        return marker.get("script", question="Q1", seat=seat)["comments"]

    tab = visit("#question").look()
    frame = tab[".frame"].first.bounding_box()
    tab.page.mouse.move(frame["x"] + frame["width"] / 4, frame["y"] + frame["height"] / 4)
    tab.press("c")
    tab.enter(f"Units? {MARKUP}")
    tab.saved("Saved a comment on Q1 of script 1")
    (placed,) = comments("1001")
    assert (placed["x"], placed["y"]) == pytest.approx((0.25, 0.25), abs=0.01)
    tab.press("ArrowRight", "a")
    tab.saved("script 2")
    tab.says(".pin", f"Units? {MARKUP}")
    (before,) = comments("1002")
    tab.press("r")  # on a page that is turned clockwise, down the screen is to the page's right
    tab[".pin"].focus()
    tab.keys("ArrowDown", "ArrowDown")
    tab.saved()
    (after,) = comments("1002")
    assert (after["x"], after["y"]) == pytest.approx((before["x"] + 0.06, before["y"]))
    tab.press("Delete")
    tab.saved()
    assert comments("1002") == []
    tab.press("ArrowRight", "a")  # the third script is typed, so it has no page
    tab.saved("script 3")
    assert marker.row("1003", "Q1.ways")["note"] == f"Units? {MARKUP}"


def test_a_new_weight_and_a_new_line_apply_to_every_script_that_has_them(visit, marker, exam):
    marker.act("1002", "Q1.ways", "tick", ticks=[0])
    marker.act("1003", "Q1.ways", "tick", ticks=[1])
    tab = visit("#question")
    tab.click("Change the rubric")
    tab.field("Marks of line 1").fill("3")
    tab.field("What line 4 says").fill(f"A pulley. {MARKUP}")
    tab.field("Marks of line 4").fill("0.5")
    tab.press("Enter")
    tab.says(".pane", f"A pulley. {MARKUP}")
    tab.press("4", "2")
    tab.saved("Saved Q1.ways")
    marks = [marker.mark(seat, "Q1.ways")[1] for seat in ("1001", "1002", "1003")]
    assert marks == ["2.5", "3", "2"]
    run("regrade", exam)
    assert [row["marks"] for row in results(exam, "marks.csv") if row["box"] == "Q1.ways"][:3] == marks


def test_the_readings_of_one_box_are_accepted_together_and_corrected_singly(visit, marker, exam):
    answers = {"Q1.T": "2x0", "Q1.F": "800", "Q2.stress": "100"}
    grade_pages(exam, "more.pdf", sheet_of(exam, "1004", answers), sheet_of(exam, "2750", answers, seed=2))
    tab = visit("#queue?seat=1001&target=Q1.T")
    tab.page.get_by_role("link", name="See all 3 at a glance").click()
    expect(tab[".cell img"]).to_have_count(3)
    readings = [field.input_value() for field in tab[".cell input"].all()]
    tab.enter("300")
    tab.saved("Saved Q1.T of 1001")
    assert marker.mark("1004", "Q1.T")[0] == "review"
    tab.says(".primary", "Accept these 2")
    tab.press("Control+Enter")
    tab.says(".finished", "No doubtful reading of Q1.T is left")
    assert [marker.row(seat, "Q1.T")["written"] for seat in ("1001", "1004", "2750")] == [
        "300",
        *readings[1:],
    ]
    tab.press("Alt+z")
    expect(tab[".cell img"]).to_have_count(2)
    tab.says(".primary", "Accept these 2")
    tab.enter("310")
    tab.says(".primary", "Accept this one")


def darkest(tab, source, *corners):
    """The darkest grey in a part of a picture, given in shares of its size."""
    image = Image.open(io.BytesIO(tab.page.request.get(tab.page.url.partition("#")[0] + source).body()))
    sizes = (*image.size, *image.size)
    return (
        image.convert("L")
        .crop([share * size for share, size in zip(corners, sizes, strict=True)])
        .getextrema()[0]
    )


def test_a_hidden_name_stays_hidden_when_its_page_is_rotated_or_enlarged(visit):
    tab = visit("#question")
    tab.press("ArrowRight")
    tab.says(".tabs [aria-pressed=true]", "Page 2")
    tab.press("r", "r", "l")
    source = tab["dialog img"].get_attribute("src")
    assert "turns=2" in source
    head, foot = (0, 0.92, 1, 1), (0, 0, 1, 0.075)  # upside down
    assert min(darkest(tab, source, *head), darkest(tab, source, *foot)) > 200
    tab.keys("Escape")
    tab.press("1")
    tab.saved()
    assert not any(part in tab.page.content() + tab.page.url for part in ("1002", "Student B"))
    tab.press("n")
    tab.says(".bar", "1002 Student B")
    source = tab[".pages img"].first.get_attribute("src")
    assert max(darkest(tab, source, *head), darkest(tab, source, *foot)) < 150


@pytest.mark.parametrize(
    ("view", "key", "event", "saved"),
    [
        ("#queue?seat=1003&target=Q1.F", "∫", ("KeyB", 66, 1), ("Q1.F", "read as blank")),
        ("#queue?seat=1003&target=Q1.F", "b", ("KeyN", 66, 1), ("Q1.F", "read as blank")),
        ("#question?show=rubrics", "&", ("Digit1", 49, 0), ("Q1.ways", "2 marks")),
        ("#question?show=rubrics", "а", ("KeyF", 70, 0), ("Q1.ways", "4 marks")),
    ],
    ids=["Option on a Mac", "Dvorak", "French", "Russian"],
)
def test_shortcuts_work_on_other_keyboards(visit, marker, view, key, event, saved):
    tab, (code, number, alt) = visit(view).look(), event
    tab.send_key(key, code, number, modifiers=alt)
    tab.saved()
    assert marker.history("1003" if alt else "1001") == [saved]


@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (390, "dark")])
def test_every_view_fits_and_is_accessible(visit, exam, width, scheme):
    answers = {"Q1.T": "200", "Q1.F": "47", "student-id": "1004"}
    grade_pages(exam, "copy.pdf", sheet_of(exam, "spare-01", answers))
    tab = visit(viewport={"width": width, "height": 800}, color_scheme=scheme)
    views = {
        "queue": ".fields",
        "queue?seat=1001&target=Q1.T": ".outcome table",
        "grid?box=Q1.T": ".cell",
        "question": ".criterion",
        "papers": "[role=option]",
        "papers?item=rivals+spare-01": ".rivals",
        "class": "table.class",
        "student?seat=1002&target=Q1.ways": ".history",
    }
    faults = {}
    for view, part in views.items():
        tab.page.goto(f"{tab.page.url.partition('#')[0]}#{view}")
        expect(tab[part].first).to_be_visible()
        faults[view] = tab.faults()
        if part == ".rivals":
            one, other = (card.bounding_box() for card in tab[".rivals .card"].all())
            assert one["x"] + one["width"] <= other["x"] or one["y"] + one["height"] <= other["y"]
    tab.keys("Enter")
    faults["dialog"] = tab.look().faults()
    assert {view: own for view, own in faults.items() if own} == {}
