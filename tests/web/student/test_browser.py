import shutil

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from examwright.web.student.server import running
from tests.support.course import THIRD, Course, rows_of
from tests.support.web.online import AT_ONCE, homework, photo

CHOICES = """\
[steps.which]
kind = "select"
marks = 2
choices = [{ says = "Metres", right = true }, { says = "Seconds", right = true }, { says = "Amperes" }]
"""
WIDTH = 390


def phone(browser, course, **options):
    page = browser.new_page(viewport={"width": WIDTH, "height": 800}, is_mobile=True, **options)
    page.goto(rows_of(course.out / "links.csv")[0]["link"])
    return page


def is_usable(page):
    assert page.evaluate("document.documentElement.scrollWidth") <= WIDTH
    assert [each["id"] for each in Axe().run(page).response["violations"]] == []


def test_homework_over_three_attempts_on_a_phone_earns_what_a_table_does(tmp_path, browser):
    edits = [("trip", "[steps.v]", f"{CHOICES}[steps.v]")]
    course, troubles = homework(tmp_path / "online", f"{AT_ONCE}practice = true", edits=edits), []
    shutil.copytree(course.home, tmp_path / "typed")
    speed = course.right("101")["Q2.v"]
    with running(course.out, "127.0.0.1", 0, None, troubles.append):
        page = phone(browser, course)
        page.get_by_label("Area").fill("1,250")
        expect(page.get_by_text("cannot be read")).to_be_visible()
        page.get_by_label("Area").fill("5 cm^2")
        expect(page.get_by_text("Read as 500 mm")).to_be_visible()
        page.reload()
        expect(page.get_by_label("Area")).to_have_value("5 cm^2")
        page.get_by_label("Volume").fill("3500")
        page.get_by_label("Volume").press("Enter")
        expect(page.get_by_role("alert")).to_contain_text("not submitted yet")
        ticks = [page.get_by_label(label) for label in ("Metres", "Seconds")]
        letters = " ".join(each.get_attribute("value") for each in ticks)
        for each in ticks:
            each.check()
        for attempt, typed in enumerate(("1", speed, ""), 1):
            page.get_by_label("Speed").fill(typed)
            page.get_by_role("button").last.dblclick()
            expect(page.locator(".receipt")).to_have_count(attempt)
            expect(page.get_by_text("Follows from your earlier answers")).to_be_visible()
        expect(page.get_by_text("used all your attempts")).to_be_visible()
        is_usable(page)

        page.get_by_role("link", name="Q1").click()
        expect(page.get_by_text("Hint 2 of 2")).to_be_hidden()
        page.get_by_text("Hint 1 of 2").click()
        expect(page.get_by_text("Hint 2 of 2")).to_be_visible()
        is_usable(page)
    typed = Course(tmp_path / "typed")
    typed.type_in({"101": {"Q1.A": "5 cm^2", "Q1.V": "3500", "Q2.which": letters, "Q2.v": speed}})
    assert course.marks("101", "marks") == typed.marks("101", "marks")
    # Follow-through earns 3, the choices 2, and the speed of the second attempt 5.
    assert (course.totals()["101"], troubles) == (10, [])


def test_a_photo_and_an_appeal_need_no_javascript(tmp_path, browser):
    course = homework(tmp_path, more=THIRD)
    with running(course.out, "127.0.0.1", 0, None, print):
        page = phone(browser, course, java_script_enabled=False)
        file = {"name": "sketch.jpg", "mimeType": "image/jpeg", "buffer": photo()[0].read()}
        page.get_by_label("add a photo").set_input_files(file)
        page.get_by_role("button", name="Submit").click()
        expect(page.locator(".receipt")).to_have_count(1)
        course.do("release")
        page.reload()
        page.get_by_text("Appeal against a mark").last.click()
        page.get_by_label("Why should it").last.fill("It is on the back.")
        page.get_by_role("button", name="Send the appeal").last.click()
        expect(page.get_by_text("has not been answered")).to_be_visible()
        is_usable(phone(browser, course))
    assert "appeal:101:Q3.drawing" in course.open()
