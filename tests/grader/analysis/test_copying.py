import pytest

from examwright.generator.loading import load_exam
from examwright.generator.variants import Draw, Variant
from examwright.grader.analysis.copying import find_flags
from tests.support import students
from tests.support.marking.copying import Hall, deal, marked

CONE = {"D_i": 200.0, "D_o": 230.0, "alpha": 12.0, "mu": 0.2, "p": 0.3, "N": 500.0}


@pytest.fixture(scope="module")
def exam():
    return load_exam("clutches-and-brakes")


@pytest.fixture(scope="module")
def halls(exam):
    return [Hall(deal(exam, 200, f"hall-{seed}-"), seed) for seed in range(3)]


def careful(paper):
    return {label: students.sheet(own, students.work(own, students.rounded)) for label, own in paper.items()}


def flagged(sheets):
    return {(flag.student, flag.other, flag.question) for flag in find_flags(list(sheets))}


def test_honest_classes_have_no_flags(halls):
    assert [flagged(hall.sheets.values()) for hall in halls] == [set()] * len(halls)


def test_five_who_copy_a_question_are_flagged_for_it_and_nobody_else_is(halls):
    for hall in halls * 3:
        sheets, copies = hall.with_copiers(5, whole_sheet=False)
        assert flagged(sheets) == {(each, source, only) for each, (source, (only,)) in copies.items()}


def test_five_who_copy_a_sheet_are_flagged_and_their_sources_are_not(halls):
    for hall in halls:
        sheets, copies = hall.with_copiers(5, whole_sheet=True)
        pairs = {(student, other) for student, other, _ in flagged(sheets)}
        assert pairs == {(each, source) for each, (source, _) in copies.items()}


@pytest.fixture
def few(exam):
    """The papers of students 0 to 3, and their right answers."""
    papers = dict(enumerate(deal(exam, 4).values()))
    return papers, {number: careful(paper) for number, paper in papers.items()}


def flags_for(papers, texts):
    return find_flags([marked(str(number), paper, texts[number]) for number, paper in papers.items()])


def test_two_who_copy_one_sheet_are_each_laid_at_its_owner(few):
    papers, texts = few
    flags = flags_for(papers, texts | {0: texts[2], 1: texts[2]})
    assert {(flag.student, flag.other) for flag in flags} == {("0", "2"), ("1", "2")}
    assert not any("assign" in flag.evidence for flag in flags)


def test_swapped_papers_say_how_to_assign_them(few):
    papers, texts = few
    flags = flags_for(papers, texts | {0: texts[1], 1: texts[0]})
    assert {(flag.student, flag.evidence.split("run: ")[-1]) for flag in flags} == {
        ("0", "examwright assign DIR 1 0"),
        ("1", "examwright assign DIR 0 1"),
    }


def test_a_few_answers_taken_from_each_question_add_up(few):
    papers, texts = few
    taken = ("Q1a.F_a", "Q1b.T", "Q2a.F_allow", "Q2b.T", "Q3a.T1", "Q3b.T")
    kept = {label: {box: own[box] for box in taken if box in own} for label, own in texts[1].items()}
    assert {(flag.student, flag.other) for flag in flags_for(papers, texts | {0: kept})} == {("0", "1")}


@pytest.mark.parametrize("filler", ["0", "1", "123"])
def test_the_same_filler_on_two_sheets_is_no_evidence(few, filler):
    papers, texts = few
    same = {label: students.filler(variant, filler) for label, variant in papers[0].items()}
    assert flags_for(papers, texts | {0: same, 1: same}) == []


def test_the_same_invented_answers_flag_both_and_blame_neither(few):
    papers, texts = few
    same = {"Q1a": {box: f"{7.13 + 1.1 * index:.2f}" for index, box in enumerate(texts[0]["Q1a"])}}
    flags = flags_for(papers, texts | {0: same, 1: same})
    assert {(flag.student, flag.other) for flag in flags} == {("0", "1"), ("1", "0")}
    assert all("either student" in flag.evidence for flag in flags)


@pytest.mark.parametrize(
    ("changes", "is_flagged"),
    [({"alpha": 15.0}, False), ({"alpha": 15.0, "p": 0.5, "N": 900.0}, True)],
    ids=["one misread given explains it", "three would be needed"],
)
def test_a_whole_question_that_is_right_for_a_near_paper(exam, changes, is_flagged):
    papers = {
        number: {"Q1a": Variant(exam.questions[0], Draw("clutch.cone-capacity", givens))}
        for number, givens in enumerate((CONE, CONE | changes))
    }
    assert bool(flags_for(papers, dict.fromkeys(papers, careful(papers[1])))) == is_flagged
