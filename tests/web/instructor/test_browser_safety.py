"""A tired marker, a second marker and a failing connection, in Chromium."""

from playwright.sync_api import expect

from examwright.jobs.reviewing import links
from examwright.jobs.reviewing import session as session_module
from examwright.record.opening import changing
from tests.support.classes import run
from tests.support.web.reviewing import grade_pages, sheet_of, write_table

TICKED = ".criterion[aria-pressed=true]"


def test_keys_meant_for_a_rubric_that_another_marker_has_ticked_are_all_refused(visit, server, marker):
    tab = visit("#question").look()
    server.relay.cut()  # so that it cannot see the ticks coming
    marker.act("1001", "Q1.ways", "tick", ticks=[0, 1])
    tab.keys("2", "3")
    server.relay.mend()
    tab.says(".alert", "Not saved: Q1.ways of script 1")
    tab.says("#changed", "First changed Q1.ways: 4 marks")
    expect(tab[TICKED]).to_contain_text(["More power", "A lower speed"])
    tab.keys("3")
    tab.says("#said", "Nothing was decided")
    assert marker.history("1001") == [("Q1.ways", "4 marks")]
    tab.keys("Escape", "2")
    tab.saved()
    assert marker.row("1001", "Q1.ways")["ticks"] == [0]


def test_open_views_follow_another_marker_and_decide_nothing_until_that_is_seen(visit, marker):
    question, queue = visit("#question").look(), visit("#queue?seat=1003&target=Q1.F").look()
    marker.act("1001", "Q1.ways", "tick", ticks=[0])
    marker.act("1003", "Q1.F", "write", text="1250")
    question.says(TICKED, "More power")
    question.says("[data-of=question]", "4")
    queue.says("#changed", "Q1.F of 1003")
    queue.says("[data-of=queue]", "4")
    for tab, key in ((question, "2"), (queue, "Alt+b")):
        tab.press(key)
        tab.says("#said", "Nothing was decided")
    assert marker.history("1001") == [("Q1.ways", "2 marks")]


def test_a_questions_total_is_refused_if_a_box_under_it_has_changed_and_the_note_is_kept(visit, marker):
    tab = visit("#student?seat=1002&target=Q1")
    tab.says(".bar h2", "1002")
    tab.keys("Enter")
    tab.look().type("3")
    tab.field("Note").fill("Hard to follow.")
    marker.act("1002", "Q1.F", "give", text="50%")
    tab.press("Enter")
    tab.says("dialog .problem", "First changed Q1.F: 1.5 marks")
    expect(tab.field("Note")).to_have_value("Hard to follow.")
    assert marker.history("1002") == [("Q1.F", "1.5 marks")]
    tab.says(".history", "Q1.F 1.5 marks")
    tab.press("Enter")
    tab.says(".history", "Q1 3 marksHard to follow.")


def test_a_double_click_or_press_is_one_decision(visit, marker, exam):
    run("grade", exam, "--present", write_table(exam.parent / "more.csv", ("id",), ("1004",), ("2750",)))
    tab = visit()
    tab.click("mark all 4 blank", count=2)
    tab.says(".bar a", "2750")
    assert (len(marker.history("1004")), marker.history("2750")) == (4, [])
    tab.press("PageDown")
    tab.says(".bar h2", "Q1.T")
    tab.rush("Enter", "Enter")
    tab.says(".bar h2", "Q1.F")
    expect(tab.look()[".problem"]).to_have_count(0)
    assert (len(marker.history("1001")), marker.history("1003")) == (1, [])

    tab.press("Alt+2", "ArrowRight", "ArrowUp")
    tab.click("Method: 50%", count=2)
    tab.saved("Saved Q1.F")
    tab.page.goto(tab.page.url.partition("#")[0] + "#student?seat=1002")
    tab.says(".bar h2", "1002")
    tab.keys("Enter")
    tab.look().type("7")
    tab.click("Save", count=2)
    tab.saved("Saved total")
    assert marker.history("1002") == [("Q1.F", "1.5 marks"), ("total", "7 marks")]


def test_a_digit_that_comes_before_the_next_script_goes_nowhere(visit, server, marker):
    tab = visit("#question")
    tab.rush("ArrowRight", "1")
    tab.says(".bar h2", "Script 2")
    tab.look()
    server.relay.cut()
    tab.keys("ArrowRight", "1")
    tab.says(".pane", "Loading")
    server.relay.mend()
    tab.press("2")
    tab.saved()
    assert [marker.row(seat, "Q1.ways")["ticks"] for seat in ("1001", "1002", "1003")] == [[], [], [1]]


def test_decisions_made_while_the_server_is_stopped_are_saved_when_it_starts_again(visit, server, marker):
    tab = visit("#question").look()
    server.stop()
    tab.keys("1", "3", "ArrowUp", "f")
    tab.says("#trouble", "Not saved yet: 3")
    server.start()
    tab.saved("Saved Q1.F")
    expect(tab["#trouble"]).to_be_empty()
    assert marker.history("1001") == [("Q1.ways", "2 marks"), ("Q1.ways", "4 marks"), ("Q1.F", "3 marks")]


def test_unsent_decisions_outlast_their_tab_and_are_applied_once(visit, server, marker):
    tab = visit("#question").look()
    server.relay.is_losing_receipts = True
    tab.keys("1", "3")
    tab.says("#trouble", "Not saved yet: 2")
    context, address = tab.page.context, tab.page.url
    tab.page.close()
    server.stop()
    server.start()
    server.relay.mend()
    tab.page = context.new_page()
    tab.page.goto(address)
    tab.saved()
    assert marker.history("1001") == [("Q1.ways", "2 marks"), ("Q1.ways", "4 marks")]


def test_a_revoked_link_saves_nothing_and_its_decisions_wait_for_the_new_one(visit, exam, marker):
    tab = visit("#question").look()
    token = links.serve_on(exam, 0, is_new=True).own
    tab.keys("1")
    tab.says("#trouble", "revoked")
    marker.client.get(f"/?token={token}").close()
    assert marker.history("1001") == []
    tab.page.goto(f"{tab.page.url.partition('#')[0]}?token={token}")
    tab.saved()
    assert marker.history("1001") == [("Q1.ways", "2 marks")]


def test_a_decision_waits_for_a_running_command(visit, marker, exam, monkeypatch):
    monkeypatch.setattr(session_module, "_WAIT_TO_WRITE", 0.01)
    tab = visit("#queue?seat=1001&target=Q1.T").look()
    with changing(exam, "grade"):
        tab.enter("200")
        tab.says("#trouble", "Not saved yet")
    tab.saved("Saved Q1.T of 1001 Student A correct")
    assert marker.mark("1001", "Q1.T") == ("correct", "2")


def test_a_half_typed_page_survives_skipping_links_a_reload_and_undo_keys(visit, marker):
    tab = visit("#queue?seat=1003&target=Q1.F")
    tab.enter("1250")
    tab.saved()
    tab.press("PageUp", "PageUp")
    tab.says(".bar h2", "Answer sheet 1")
    tab.type("200\n")
    tab.keys("Control+z", "Control+y")
    tab.field("Q1.F").fill("80")
    tab.press("PageDown", "PageUp")
    tab.page.get_by_role("link", name="1004").click()
    tab.says(".history", "No decisions yet")
    tab.page.go_back()
    tab.page.reload()
    expect(tab.field("Q1.T")).to_have_value("200")
    expect(tab.field("Q1.F")).to_have_value("80")
    assert marker.history("1003") == [("Q1.F", "read as 1250")]


def test_ctrl_z_in_a_text_field_undoes_the_typing_and_no_decision(visit, marker):
    tab = visit("#question")
    tab.press("1")
    tab.saved()
    for view, field in (("Alt+4", "Find a student"), ("Alt+3", "ID or name")):
        tab.keys(view)
        expect(tab.field(field).first).to_be_focused()
        tab.type("stu")
        tab.keys(*["Control+z"] * 4)
        expect(tab.field(field).first).to_have_value("")
    assert marker.history("1001") == [("Q1.ways", "2 marks")]


def test_an_undo_is_refused_once_someone_else_has_decided_again(visit, marker):
    tab = visit("#question")
    tab.press("1")
    tab.saved()
    marker.act("1001", "Q1.ways", "tick", ticks=[1, 2])
    tab.keys("Alt+z")
    tab.says(".alert", "First changed Q1.ways")
    assert marker.history("1001") == [("Q1.ways", "2 marks"), ("Q1.ways", "4 marks")]


def test_a_refused_page_marks_its_box_in_sight(visit):
    tab = visit(viewport={"width": 1000, "height": 400})
    tab.enter("2 kg")
    tab.press("Enter", "Enter", "Control+Enter")
    expect(tab.field("Q1.T")).to_have_attribute("aria-invalid", "true")
    expect(tab[".problem"]).to_be_in_viewport()
    assert "marks" not in tab[".problem"].inner_text()


def test_an_open_form_goes_when_its_page_arrives(visit, exam):
    tab = visit()
    tab.says(".bar h2", "Answer sheet 1")
    grade_pages(exam, "late.pdf", sheet_of(exam, "1004", {"Q1.T": "200"}))
    tab.says("#changed", "Answer sheet 1 of 1004 Student D has just been settled")
    tab.says(".bar h2", "Q1.T")


def test_a_correction_and_marks_are_both_kept(visit, marker):
    tab = visit("#queue?seat=1001&target=Q1.T")
    tab.look().type("300")
    tab.press("Alt+m")
    tab.enter("1")
    tab.saved()
    assert marker.history("1001") == [("Q1.T", "read as 300, 1 mark")]
    assert marker.mark("1001", "Q1.F") == ("follow-through", "3")


def test_changing_only_the_reading_keeps_the_marks_that_the_dialog_shows(visit, marker):
    marker.act("1002", "Q1.F", "give", text="50%", note="For the method.")
    tab = visit("#student?seat=1002&target=Q1.F")
    tab.says(".bar h2", "1002")
    tab.keys("Enter")
    tab.field("Reading").fill("41")
    tab.press("Enter")
    tab.saved()
    row = marker.row("1002", "Q1.F")
    assert (row["written"], row["marks"], row["note"]) == ("41", "1.5", "For the method.")


def test_unticking_leaves_a_rubric_unmarked_and_a_tick_drops_an_overrides_note(visit, marker):
    marker.act("1001", "Q1.ways", "give", text="1", note="Barely.")
    tab = visit("#question")
    tab.press("ArrowLeft", "1")
    tab.saved()
    assert marker.row("1001", "Q1.ways")["note"] == ""
    tab.press("1")
    tab.says(".step[aria-current]", "review")
    tab.saved()
    assert marker.mark("1001", "Q1.ways") == ("review", "")


def test_reload_and_back_keep_the_script_and_the_share_but_a_filter_stays_with_its_question(visit):
    tab = visit("#question")
    tab.press("ArrowRight", "ArrowRight", "n")
    tab.field("Method marks").select_option("25%")
    tab.field("Scripts").select_option("wrong")
    tab.page.reload()
    tab.page.get_by_role("link", name="1003").click()
    tab.says(".history", "No decisions yet")
    tab.page.go_back()
    tab.says(".bar h2", "Script 3 of 5")
    expect(tab.field("Method marks")).to_have_value("25%")
    expect(tab.field("Scripts")).to_have_value("wrong")
    tab.field("Question").select_option("Q2")
    tab.says(".pane h3", "Rope")
    expect(tab.field("Scripts")).to_have_value("all")
