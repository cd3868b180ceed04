"""Reads a Moodle XML file by Moodle's import rules, and marks answers as Moodle does.

The rules are those of question/format/xml/format.php and question/type/{multianswer,numerical} in Moodle's
source. This reader uses nothing of the export, and fails on whatever Moodle would refuse or misread.
"""

import html
import re
from base64 import b64decode
from dataclasses import dataclass
from xml.etree import ElementTree

OPENING = re.compile(r"\{(\d*):([A-Z_]+):")
CHOICES = ("MULTICHOICE", "MULTICHOICE_V", "MULTIRESPONSE")
NUMBER = r"-?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"


@dataclass
class Answer:
    text: str
    tolerance: float | None
    share: float
    feedback: str


@dataclass
class Blank:
    weight: int
    kind: str
    answers: list

    def mark(self, given):
        """The share and the feedback of the first answer that fits. A menu is given its option's words."""
        for answer in self.answers:
            if self.kind != "NUMERICAL":
                fits = html.unescape(answer.text) == given
            else:
                value = float(answer.text)
                fits = abs(given - value) <= answer.tolerance + 1e-14 * max(abs(value), answer.tolerance)
            if fits:
                return answer.share, html.unescape(answer.feedback)
        return 0, ""

    def tick(self, *ticked):
        """The share for these options of a MULTIRESPONSE. Moodle scales the right ones to add up to 1."""
        whole = sum(answer.share for answer in self.answers if answer.share > 0)
        shares = [self.mark(each)[0] for each in ticked]
        return max(0, sum(share / whole if share > 0 else share for share in shares))


@dataclass
class Question:
    kind: str
    name: str
    text: str  # with {#1} for the first blank, and so on
    blanks: list
    files: dict
    feedback: str
    mark: float


def read_bank(path):
    """The questions of each category, by its levels below the top."""
    content = path.read_bytes()
    assert content.startswith(b'<?xml version="1.0" encoding="UTF-8"?>')
    root, bank = ElementTree.fromstring(content), {}
    assert root.tag == "quiz"
    for element in root:
        if element.get("type") == "category":
            levels = re.split(r"(?<!/)/(?!/)", element.findtext("category/text"))
            assert levels[:2] == ["$course$", "top"]
            questions = bank[tuple(level.replace("//", "/").strip() for level in levels[2:])] = []
        else:
            questions.append(_question(element))
    return bank


def _question(element):
    kind, text = element.get("type"), element.findtext("questiontext/text")
    files = {each.get("name"): b64decode(each.text) for each in element.findall("questiontext/file")}
    assert set(re.findall(r'src="@@PLUGINFILE@@/([^"]*)"', text)) == set(files)
    if kind == "cloze":
        text, blanks = read_cloze(text)
        mark = sum(blank.weight for blank in blanks)
        assert 0 < mark < 100_000
    else:
        assert kind == "essay"
        blanks, mark = [], float(element.findtext("defaultgrade"))
    name, feedback = element.findtext("name/text"), element.findtext("generalfeedback/text")
    return Question(kind, name, text, blanks, files, feedback, mark)


def read_cloze(text):
    assert not re.search(r"\{#\d+\}", text), "Moodle would take that for the place of a blank"
    blanks = []
    while opening := OPENING.search(text):
        inside, rest = _split("}", text[opening.end() :], 1)
        answers = [_answer(each, opening[2]) for each in _split("~", inside)]
        assert any(answer.share == 1 for answer in answers), "no answer has full marks"
        assert opening[2] == "NUMERICAL" or (opening[2] in CHOICES and len(answers) > 1)
        blanks.append(Blank(int(opening[1] or 1), opening[2], answers))
        text = f"{text[: opening.start()]}{{#{len(blanks)}}}{rest}"
    assert not re.search(r"\{[\d.,/]+:(NUMERICAL|MULTICHOICE)", text), "a blank is left in the text"
    return text, blanks


def _split(sign, text, most=0):
    """A sign after a backslash is part of the text."""
    return re.split(rf"(?<!\\){re.escape(sign)}", text, maxsplit=most)


def _answer(written, kind):
    credit = re.match(r"=|%(-?\d+)%|", written)
    share = 1 if credit[0] == "=" else int(credit[1] or 0) / 100
    text, feedback, *_ = *_split("#", written[credit.end() :], 1), ""
    if kind in CHOICES:
        return Answer(_decoded(text), None, share, _decoded(feedback))
    numbers = re.fullmatch(f"({NUMBER})(?::({NUMBER}))?", text)
    assert numbers, f"{text} is not a number"
    return Answer(numbers[1], abs(float(numbers[2] or 0)), share, _decoded(feedback))


def _decoded(text):
    return html.unescape(text).replace(r"\}", "}").replace(r"\#", "#")
