import json

import pytest

from examwright.generator.exam import OwnFiles
from examwright.record.marks import decoded, encoded
from examwright.templates.reason_text import ReasonText
from tests.support.marking.problems import marks_for, variant_of

TOO_LARGE = """
    [steps]
    n = { formula = "4", kind = "integer", slips = [{ formula = "5", says = "Too large" }] }
"""


def test_a_slip_claims_only_the_answers_that_fit_it():
    variant = variant_of(TOO_LARGE)
    step = variant.task.steps[0]
    (fitting,), (other,) = marks_for(variant, "5"), marks_for(variant, "7")
    assert ReasonText()(other.reasons) == "Too large."
    assert (fitting.slip(step), other.slip(step)) == (step.slips[0], None)


def test_reasons_come_back_from_the_record_as_they_went_in():
    marks = marks_for(variant_of("shaft"), "100 | 24 | 2.5")
    assert decoded(encoded(marks)) == marks


def test_a_sentence_that_release_one_stored_is_shown_and_still_names_its_slip():
    step = variant_of(TOO_LARGE).task.steps[0]
    rows = [["Q1.n", "5", 5.0, 4.0, "0", "1", code, "Too large."] for code in ("slip", "wrong")]
    slip, wrong = decoded(json.dumps(rows))
    assert ReasonText()(slip.reasons) == "Too large."
    assert (slip.slip(step), wrong.slip(step)) == (step.slips[0], None)


def test_an_exam_can_reword_a_reason():
    files = {"wording.toml": b'[reasons]\nfollowed = "ECF from << box >>."'}
    mark = marks_for(variant_of("shaft"), "100 | 22.5 | 25")[1]
    assert ReasonText(files)(mark.reasons) == "ECF from Q1.T."


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("1,250", "Zu prüfen: Es hat mehrere Lesarten: 1250 | 1.25."),
        ("199 kg", "Zu prüfen: Die Einheit passt nicht zum Feld."),
        ("siehe Rückseite", "Zu prüfen: Es ist nicht als Antwort für dieses Feld lesbar."),
    ],
)
def test_why_typed_text_is_for_a_person_is_translated(text, said):
    files = OwnFiles()
    files.language = "de"
    assert ReasonText(files)(marks_for(variant_of("shaft"), [text, "", ""])[0].reasons) == said
