import re

from tests.support.web.online import served, verdicts

FEW = [("trip", "100..900 step 1", "700..704 step 1"), ("trip", 'draw = "11..39 step 1"', "value = 16")]
SAME_FOR_ALL = """\
[steps.which]
kind = "choice"
marks = 1
choices = [{ says = "A scalar", right = true }, { says = "A vector" }]

[steps.v]"""


def givens_on(page):
    return tuple(map(float, re.findall(r"<mn>([\d.]+)</mn>", re.search("A trolley goes.*", page)[0])))


def test_practice_is_marked_with_reasons_and_counts_for_nothing(tmp_path):
    site = served(tmp_path, "practice = true")
    assert "/practice/Q2" in site.page("101")
    assert len({givens_on(site.page("101", f"/practice/Q2?n={n}")) for n in range(10)}) == 10
    page = site.page("101", "/practice/Q2?n=3")
    distance, time = givens_on(page)
    assert "Hint 1 of 1" in page
    assert f"{distance / time:.4g}" in page.partition("Worked solution")[2]
    assert f"{distance / time:.4g}" not in page.partition("Worked solution")[0]
    said = [
        site.post("101", {"Q2.v": f"{k * distance / time:.5g}"}, "/practice/Q2?n=3").text for k in (1, 1.12)
    ]
    assert list(map(verdicts, said)) == [["5/5 Agrees with the key."], ["0/5 12% too large."]]
    assert "attempt 1 of 1" in site.page("101")
    assert site.course.open() == ["no-answers"]


def test_practice_never_has_numbers_that_were_issued_even_later(tmp_path):
    unneeded = ("trip", "[steps.v]", 'colour = { draw = "1..99 step 1" }\n[steps.v]')
    site, course = (own := served(tmp_path, "practice = true", edits=[*FEW, unneeded])), own.course

    def practised():
        return {givens_on(site.page("101", f"/practice/Q2?n={n}"))[0] for n in range(25)}

    def unissued():
        return {700, 701, 702, 703, 704} - {each["s"] for each in course.givens().values()}

    assert practised() == unissued()
    course.build("--spares", "1")
    assert practised() == unissued()
    assert len(unissued()) == 1
    course.build("--only", "102", "--redraw")
    assert site.get("101", "/practice/Q2").status_code == 404


def test_a_question_with_fixed_givens_is_left_out(tmp_path):
    site = served(
        tmp_path, "practice = true", edits=[*FEW, ("trip", 'draw = "700..704 step 1"', "value = 7")]
    )
    assert [site.get("101", f"/practice/{label}").status_code for label in ("Q1", "Q2")] == [200, 404]
    assert "no practice on Q2" in site.course.do("links", "--url", "https://example.edu").stderr


def test_a_box_whose_key_is_the_same_for_all_is_left_out(tmp_path):
    site = served(tmp_path, "practice = true", edits=[("trip", "[steps.v]", SAME_FOR_ALL)])
    assert "scalar" in site.page("101")
    assert "scalar" not in site.page("101", "/practice/Q2")


def test_there_is_no_practice_unless_the_exam_says_so(tmp_path):
    assert served(tmp_path).get("101", "/practice/Q1").status_code == 404
