"""Setting an exam and writing a problem, in Chromium."""

import tomllib

import pytest
from playwright.sync_api import expect

from tests.support.classes import read_table, run
from tests.support.web.app import EXAM, WITH_FIGURE, check, click, fill_in

ROD = """\
title = "Rod"
statement = "A rod of << A >> carries << F >>."

[givens]
A = { draw = "100..300 step 100", unit = "mm**2" }  # stock sizes
F = { draw = "10..12", unit = "kN" }

[steps.s]
formula = "F / A"
unit = "MPa"
"""


@pytest.fixture
def rod(old_exam):
    (old_exam / "rod.toml").write_text(ROD, encoding="utf-8")
    return old_exam / "rod.toml"


def saved(tab, file):
    tab.says(".bar", "Saved")
    return tomllib.loads(file.read_text(encoding="utf-8"))


def test_an_edit_made_elsewhere_is_shown_and_never_overwritten_unseen(visit, server, old_exam):
    file, tab = old_exam / "exam.toml", visit("#set?exam=old")
    expect(tab.field("Title")).to_have_value("Old")
    file.write_text(EXAM.replace("Old", "Newer"), encoding="utf-8")
    expect(tab.field("Title")).to_have_value("Newer")
    tab.field("Date").fill("May")
    tab.says(".bar", "Saved")
    assert 'title = "Newer"  # kept\n' in file.read_text(encoding="utf-8")
    click(tab, "Edit as text")
    server.relay.cut()
    file.write_text(EXAM.replace("Old", "Theirs"), encoding="utf-8")
    tab.field("The file").fill(EXAM.replace("Old", "Mine"))
    server.relay.mend()
    tab.says("pre", "Theirs")
    assert "Theirs" in file.read_text(encoding="utf-8")
    click(tab, "Replace it with mine")
    tab.says("h1", "Mine")


def test_what_is_typed_while_the_server_is_away_is_all_saved(visit, server, rod):
    tab = visit("#problem?exam=old&problem=rod.toml")
    tab.says(".preview", "From about 33.3 to 120 MPa")
    server.relay.cut()
    click(tab, "Add a step")
    tab.type("fails")
    tab.page.get_by_role("group", name="Step fails").get_by_label("Kind").select_option(
        label="One right choice"
    )
    fill_in(tab, "Step fails", **{"Asks": "How?", "Choice 1": "It yields", "Choice 2": "It buckles"})
    click(tab, "Add a condition")
    tab.type("s < 100[MPa]")
    server.relay.mend()
    tab.says(".preview", "From about 33.3 to 60 MPa")
    tab.says(".preview .options", "It buckles")
    keys = saved(tab, rod)
    assert keys["valid"] == ["s < 100[MPa]"]
    assert keys["steps"]["fails"] == {
        "kind": "choice",
        "label": "How?",
        "marks": 1,
        "choices": [{"says": "It yields", "right": True}, {"says": "It buckles"}],
    }
    check(tab)


def test_an_example_tests_the_key_a_warning_is_accepted_and_a_removal_is_undone(visit, rod):
    tab = visit("#problem?exam=old&problem=rod.toml")
    tab.says(".fault", "too few distinct variants")
    click(tab, "Accept")
    tab.type("A class of six.\n")
    click(tab, "Add an example")
    fill_in(tab, "Example 1", **{"A (mm**2)": "200", "F (kN)": "10", "s (MPa)": "5"})
    tab.says(".step-form .fault", "s comes to 50 MPa, not 5")
    expect(tab[".fault"]).to_have_count(1)
    assert saved(tab, rod)["acknowledge"] == {"few-variants": "A class of six."}
    before = rod.read_text(encoding="utf-8")
    click(tab, "Remove given A")
    assert list(saved(tab, rod)["givens"]) == ["F"]
    click(tab, "Undo")
    expect(tab.page.get_by_role("group", name="Given A")).to_be_visible()
    assert rod.read_text(encoding="utf-8") == before
    assert "# stock sizes" in before


def test_a_ready_made_paper_is_copied_and_a_question_is_shown_as_it_is_asked(visit, root):
    tab = visit()
    click(tab, "New exam")
    tab.page.get_by_label("Start with").select_option(label="Machine Design: clutches and brakes")
    tab.field("Title").fill("Resit")
    click(tab, "Start")
    tab.says(".bar", "50 marks · about")
    tab.field("Part (b)").first.uncheck()
    click(tab, "Preview")
    tab.says("dialog .paper", "Capacity of a cone clutch")
    expect(tab["dialog .part"]).to_have_count(1)
    check(tab)
    keys = saved(tab, root / "resit" / "exam.toml")
    assert (keys["title"], keys["question"][0]["parts"], len(keys["seed"])) == ("Resit", ["a"], 24)


def test_a_bank_problem_is_mended_in_a_copy_and_students_keep_their_numbers(visit, old_exam):
    def keys():
        return {(row["student"], row["quantity"]): row["value"] for row in read_table(old_exam / "keys.csv")}

    (old_exam / "exam.toml").write_text(WITH_FIGURE, encoding="utf-8")
    run("build", old_exam, "--variants", 2, "--out", old_exam, "--no-pdf")
    before, tab = keys(), visit("#set?exam=old")
    click(tab, "Edit")
    click(tab, "Edit a copy")
    fill_in(tab, "Step A", Formula="t * h")
    click(tab, "Return", "link")
    click(tab, "See what would change")
    click(tab, "Regrade")
    tab.says(".task .good", "Done")
    after = keys()
    for paper in ("001", "002"):
        assert [after[paper, name] for name in "bht"] == [before[paper, name] for name in "bht"]
        assert float(after[paper, "A"]) == float(before[paper, "t"]) * float(before[paper, "h"])
