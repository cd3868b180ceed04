import csv
import html
import io
import random
import re
from pathlib import Path

import PIL.Image
import pytest

from examwright.generator.draws import draw_question
from examwright.generator.loading import load_exam
from examwright.generator.variants import Variant
from examwright.jobs.exporting import material
from examwright.problem_bank import shipped
from tests.support import students
from tests.support.authoring import SHAFT, changed, exam_in, run
from tests.support.quizzes.moodle import read_bank
from tests.support.quizzes.right_working import check_blanks

PAPERS = sorted(path.stem for path in shipped.PAPERS.glob("*.toml"))
# T = 198.94 N m, d_min = 28.24 mm, d = 30 mm; with the modulus for bending, 35.58 mm.
TEXTBOOK = '[[question]]\nproblem = "shaft.toml"\nset = { P = 20, N = 960, tau = 45 }\n'
OWN = '[[question]]\nproblem = "own.toml"\n'
SKETCH = """
[steps.sketch]
kind = "manual"
label = "Sketch"
rubric = [{ says = "Shows the keyway.", marks = 4 }]
"""
FORMULA = """
[symbols]
x = { range = [1, 2] }
[steps.f]
kind = "expression"
formula = "x**2 + 1"
marks = 2
"""


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def export(exam="exam.toml", variants=1, out="quiz.xml"):
    return run("export", exam, "--to", "moodle", "--variants", variants, "--out", out)


def exported(questions=TEXTBOOK, top='seed = "one"', variants=1, **problems):
    """The bank, and all that was said, on one line."""
    exam_in(".", questions, top, **problems)
    result = export(variants=variants)
    assert result.exit_code == 0, result.output
    return read_bank(Path("quiz.xml")), " ".join(result.output.split())


def own(steps, top=""):
    bank, said = exported(OWN, own=f'title = "Own"\nstatement = "Find it."\n{top}\n{steps}')
    return bank["Test", "Q1"][0], said


def shares(blank, *values):
    return [blank.mark(value)[0] for value in values]


@pytest.mark.parametrize("name", PAPERS)
def test_a_shipped_paper_imports_and_right_working_earns_full_marks(name):
    exam, result = load_exam(name), export(name, 2)
    assert result.exit_code == 0
    assert "more right answers" not in result.stderr
    bank, chance = read_bank(Path("quiz.xml")), random.Random(0)
    for question in exam.questions:
        draws = draw_question(exam, question, ["001", "002"])
        for (_, draw), online in zip(draws, bank[exam.title, question.label], strict=True):
            variant = Variant(question, draw)
            task = variant.task
            assert len(online.files) == bool(task.problem.figure) + len(task.charts)
            assert online.text.count('<table border="1"') == len(task.tables)
            for keep in (students.unrounded, students.rounded, students.cut, students.mixed(chance)) * 2:
                check_blanks(online, variant, students.work(variant, keep, chance=chance))


def test_the_boxes_mark_as_on_paper():
    bank, _ = exported()
    (question,) = bank["Test", "Q1"]
    torque, least, chosen = question.blanks
    assert [blank.weight for blank in question.blanks] == [2, 3, 1]
    assert shares(torque, 196.9, 197.0, 200.9, 201.0) == [0, 1, 1, 0]
    assert shares(torque, 198_900, 0.1989, 1989, -198.9) == [0.5, 0.5, 0.5, 0]
    assert torque.mark(198_900)[1] == "Off by a power of ten: 1\u202f000 times too large."
    assert torque.mark(-198.9)[1] == "Right but for its sign."
    assert least.mark(35.6) == (0.33, "Used the modulus for bending.")
    assert shares(chosen, 30, 30.1, 35, 0.03) == [1, 0, 0, 0.5]
    assert [blank.answers[0].text[:5] for blank in question.blanks] == ["198.9", "28.23", "30"]


def test_the_exams_own_tolerance_and_share_are_used():
    bank, _ = exported(top='seed = "one"\ntolerance = "5%"\nscale_slip = "25%"')
    assert shares(bank["Test", "Q1"][0].blanks[0], 208, 210, 19.89) == [1, 0, 0.25]


def test_only_the_general_feedback_has_the_answers():
    bank, _ = exported()
    (question,) = bank["Test", "Q1"]
    assert r"20\,\mathrm{kW}" in question.text
    for secret in ("198.9", "28.2", r"30\,", "modulus"):
        assert secret not in question.text + question.name
    assert r"198.9\,\mathrm{N\,m}" in question.feedback
    assert len({max(len(answer.text) for answer in blank.answers) for blank in question.blanks}) == 1


def test_three_figures_pass_where_a_difference_magnifies_them():
    question, _ = own('[steps.a]\nformula = "10.49"\n[steps.b]\nformula = "a - 10"')
    assert shares(question.blanks[1], 0.39, 0.4, 0.49, 0.5, 0.51) == [0, 1, 1, 1, 0]


def test_work_may_go_on_from_any_fair_reading_of_a_chart():
    question, said = own('[steps.k]\nkind = "chart"\nformula = "2"\n[steps.s]\nformula = "100 * k"')
    assert shares(question.blanks[1], 186, 190, 210, 214) == [0, 1, 1, 0]
    assert "the tolerance is wider to suit in Q1.s" in said


def test_another_right_answer_is_accepted_carried_on_and_shown():
    question, _ = own(
        '[steps.x]\nformula = "2"\nmarks = 1\nalso = [{ formula = "5 - 2", says = "The other root." }]\n'
        '[steps.y]\nformula = "7 * x"\nmarks = 1'
    )
    x, y = question.blanks
    assert [x.mark(each)[0] for each in (2, 3, 2.5)] == [1, 1, 0]
    assert [y.mark(each)[0] for each in (14, 21, 17.5)] == [1, 1, 0]
    assert "Also right: The other root." in question.feedback


def test_a_complex_number_and_a_vector_have_a_box_for_each_component():
    question, said = own(
        '[steps.Z]\nkind = "complex"\nformula = "30 + 40j"\nmarks = 3\nnote = "That is << Z >>."\n'
        '[steps.M]\nkind = "vector"\nformula = "vector(3, 0, 4)"\nmarks = 3'
    )
    real, _, _, y, _ = question.blanks
    assert [blank.weight for blank in question.blanks] == [3, 3, 2, 2, 2]
    assert [real.mark(each)[0] for each in (30, 30.49, 30.6, 40)] == [1, 1, 0, 0]  # 1% of 50 is 0.5
    assert [y.mark(each)[0] for each in (0, -0.04, 0.06)] == [1, 1, 0]
    assert r"\mathrm{Im}\,Z=" in question.text
    assert re.search(r"That is .*30.*40", question.feedback)
    assert "No polar form" in said


def test_every_acceptable_pick_is_right_and_so_is_what_follows_from_it():
    question, said = own(
        '[steps.h]\nkind = "design"\namong = "1..9"\naccept = "4 <= h <= 6"\n[steps.a]\nformula = "h**2"'
    )
    assert shares(question.blanks[0], 3, 4, 5, 5.5, 6, 7, 40) == [0, 1, 1, 0, 1, 0, 0]
    assert shares(question.blanks[1], 9, 16, 20, 25, 36, 49) == [0, 1, 0, 1, 1, 0]
    assert "any acceptable pick is right in Q1.a" in said


def test_more_picks_than_a_box_can_list_are_not_passed_over_in_silence():
    _, said = own('[steps.h]\nkind = "design"\namong = "1..300"')
    assert "Q1.h has more right answers than a Moodle box can list" in said


def test_a_choice_is_a_menu_in_the_authors_order_with_its_slips():
    question, _ = own(
        """[steps.safe]\nkind = "choice"\noptions = ["yes", "no", "just"]\nformula = "'no'"\nmarks = 2
        words = { no = "it fails" }\nslips = [{ formula = "'just'", says = "No margin.", marks = 1 }]"""
    )
    assert [(each.text, each.share, each.feedback) for each in question.blanks[0].answers] == [
        ("yes", 0, ""),
        ("it fails", 1, ""),
        ("just", 0.5, "No margin."),
    ]


def test_formulas_and_rubrics_go_to_a_person_with_their_marks():
    bank, said = exported(OWN, variants=2, own=SHAFT + SKETCH + FORMULA)
    (essay,) = bank["Test", "Q1 written"]
    assert [len(question.blanks) for question in bank["Test", "Q1"]] == [3, 3]
    assert (essay.kind, essay.mark) == ("essay", 6)
    assert "Marked by hand (4 marks)" in bank["Test", "Q1"][0].text
    assert "Shows the keyway. [4]" in bank["Test", "Q1"][0].feedback
    assert "Q1: 6 Q1 written: 6" in said
    assert "Q1.sketch, Q1.f must be marked by hand" in said


def test_a_question_with_nothing_for_moodle_to_mark_is_an_essay():
    question, _ = own(SKETCH)
    assert (question.kind, question.mark) == ("essay", 4)
    assert "Find it." in question.text
    assert "keyway" not in question.text


def test_a_pool_must_leave_the_same_marks_to_a_person():
    exam_in(".", '[[question]]\nproblem = ["shaft.toml", "own.toml"]\nmarks = 10', own=SHAFT + SKETCH)
    result = export()
    assert result.exit_code == 1
    assert "leave different marks to a person" in result.stderr


def test_it_says_only_what_differs_for_this_exam():
    _, said = exported(TEXTBOOK * 2, top='seed = "one"\nanswer_any = 1')
    assert "earns nothing in Q1.d_min, Q1.d, Q2.d_min, Q2.d." in said
    assert "a right answer (Q1.T, Q2.T)" in said
    assert "No best 1 of 2" in said
    assert "No units" in said
    assert not re.search("design pick|by hand|void|erratum", said)
    _, said = exported(top='seed = "one"\nfollow_through = "0%"\nimplied = false')
    assert not re.search("follow-through|implied|No best", said)


def test_a_void_question_is_left_out_and_an_erratum_goes_into_its_question():
    bank, said = exported(f'{TEXTBOOK}void = "drop"\n{TEXTBOOK}erratum = {{ P = 40 }}')
    assert list(bank) == [("Test", "Q2")]
    assert r"40\,\mathrm{kW}" in bank["Test", "Q2"][0].text
    assert shares(bank["Test", "Q2"][0].blanks[0], 397.9, 198.9) == [1, 0]
    assert "being void: Q1" in said


def test_the_variants_are_those_of_the_numbered_papers():
    bank, _ = exported('[[question]]\nproblem = "shaft.toml"', variants=4)
    run("build", "exam.toml", "--variants", 4, "--out", "built", "--no-pdf")
    with Path("built/keys.csv").open(encoding="utf-8-sig") as keys:
        torques = [float(row["value"]) for row in csv.DictReader(keys) if row["quantity"] == "T"]
    online = [float(question.blanks[0].answers[0].text) for question in bank["Test", "Q1"]]
    assert online == pytest.approx(torques, rel=1e-5)


def test_too_few_different_variants_are_told():
    assert "only 1 of the 3 variants of Q1 differ" in exported(variants=3)[1]


def test_an_authors_words_stay_words():
    words = "<script>x</script> ]]> {1:NUMERICAL:=7} {#1} R&D ~ #1 محور"
    shaft = changed(SHAFT, "A solid shaft", words).replace("Used the modulus for bending.", words)
    exam_in(".", TEXTBOOK, shaft=shaft.replace('label = "Torque"', f'label = "{words}"'))
    text = Path("exam.toml").read_text(encoding="utf-8")
    Path("exam.toml").write_text(changed(text, '"Test"', r'"/A\u0001/B ]]> R&D/"'), encoding="utf-8")
    assert export().exit_code == 0
    (question,) = read_bank(Path("quiz.xml"))["/A/B ]]> R&D/", "Q1"]
    assert len(question.blanks) == 3
    assert html.unescape(question.text).count(words) == 2
    assert "<script>" not in question.text + question.feedback + question.blanks[1].answers[2].feedback
    assert question.blanks[1].mark(35.6)[1] == words


def test_students_are_told_to_type_a_point_even_where_papers_have_a_comma():
    bank, said = exported(top='seed = "one"\ndecimal = "comma"')
    assert "decimal <strong>point</strong>, as in 12.5, and never a comma" in bank["Test", "Q1"][0].text
    assert "in English it reads 12,5 as 125" in said


def test_nothing_is_left_for_the_emoticon_filter():
    steps = """
    [parts]
    h = "Find $f(y)$ in hours (h)."
    [steps.t]
    part = "h"
    formula = "2"
    marks = 1
    note = "See (n) :-)"
    slips = [{ formula = "3", says = "Not (y)." }]
    """
    question, _ = own(steps)
    shown = question.text + question.feedback + "".join(each.feedback for each in question.blanks[0].answers)
    for text in (r"\(f(y)\) in hours (h).", "See (n) :-)", "Not (y)."):
        assert text in html.unescape(shown)
    assert not re.search(r"\([hyn]\)|:-\)", shown)


def test_the_exams_own_wording_is_used():
    Path("wording.toml").write_text('[quiz]\nnumbers = "Nur **Zahlen** eingeben."', encoding="utf-8")
    assert "Nur <strong>Zahlen</strong> eingeben." in exported()[0]["Test", "Q1"][0].text


def test_without_tex_an_image_is_kept_and_the_missing_figures_are_named(monkeypatch):
    monkeypatch.setattr(material, "missing_tex", lambda: ["pdflatex"])
    PIL.Image.new("RGB", (30, 20)).save("photo.jpg")
    questions = f'{TEXTBOOK}[[question]]\nproblem = "brake.block-design"'
    bank, said = exported(questions, shaft=f'figure = "photo.jpg"\n{SHAFT}')
    (photo,) = bank["Test", "Q1"][0].files.values()
    assert PIL.Image.open(io.BytesIO(photo)).size == (30, 20)
    assert "<img" not in bank["Test", "Q2"][0].text
    assert "the figures and charts of Q2 are left out, as drawing them needs TeX (pdflatex)" in said


@pytest.mark.parametrize(
    ("variants", "out", "words"),
    [(1, "shaft.toml", "the exam's own files"), (10**6, "quiz.xml", "Ask for fewer"), (1, "in", "written")],
)
def test_what_cannot_be_done_is_refused_and_nothing_is_lost(variants, out, words):
    exam_in(".")
    Path("in").mkdir()
    result = export(variants=variants, out=out)
    assert (result.exit_code, words in result.stderr) == (1, True)
    assert sorted(path.name for path in Path().iterdir()) == ["exam.toml", "in", "shaft.toml"]
    assert Path("shaft.toml").read_text(encoding="utf-8") == SHAFT
