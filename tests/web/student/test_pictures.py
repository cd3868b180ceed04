import io

from PIL import Image, ImageOps

from tests.support.web.online import FUTURE, served

CHARTED = '[[question]]\nproblem = "journal.sommerfeld-friction"\n'


def test_a_chart_is_drawn_whole_and_only_once_the_paper_is_open(tmp_path):
    site = served(tmp_path, f"opens = {FUTURE}", CHARTED)
    assert site.get("101", "/picture/Q3/1").status_code == 404
    site.course.do("online", "--open")
    assert site.page("101").count("<figure>") == 3
    chart = Image.open(io.BytesIO(site.get("101", "/picture/Q3/1").data)).convert("L")
    left, _, right, _ = ImageOps.invert(chart).point(lambda ink: ink > 100).getbbox()
    assert 0 < left < 0.1 * chart.width < 0.8 * chart.width < right < chart.width
    assert site.get("101", "/picture/Q3/3").status_code == 404
