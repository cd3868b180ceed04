"""Reads a QTI package as Canvas's importer does, and marks answers as its quizzes do.

The rules are those of gems/plugins/qti_exporter and app/models/quizzes/quiz_question in Canvas's source.
"""

import re
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from xml.etree import ElementTree
from zipfile import ZipFile


@dataclass
class Item:
    kind: str
    text: str
    solution: str
    ranges: list
    options: dict  # whether each is right, by its HTML

    def accepts(self, number):
        typed = Decimal(str(number)).quantize(Decimal("0.0001"), ROUND_HALF_UP)
        return any(low <= typed <= high for low, high in self.ranges)


class Quiz(dict):
    pages: list  # the items outside any group


def read_quiz(path):
    """Each group's marks and items, by its title."""
    with ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    manifest = ElementTree.fromstring(members["imsmanifest.xml"])
    listed = {file.get("href") for file in manifest.iterfind(".//{*}file")}
    assert listed == members.keys() - {"imsmanifest.xml"}
    (resource,) = manifest.iterfind(".//{*}resource[@type='imsqti_xmlv1p2']")
    quiz = resource.get("identifier")
    settings = ElementTree.fromstring(members[f"{quiz}/assessment_meta.xml"])
    root = ElementTree.fromstring(members[resource.find("{*}file").get("href")])
    assert settings.get("identifier") == root.find("{*}assessment").get("ident") == quiz
    idents = [each.get("ident") for tag in ("item", "section") for each in root.iterfind(f".//{{*}}{tag}")]
    assert len(idents) == len(set(idents))
    texts = [each.text for each in root.iterfind(".//{*}presentation/{*}material/{*}mattext")]
    assert max(map(len, texts)) < 16_000  # Canvas drops one of over 16,384, once it has lengthened it
    groups = Quiz()
    groups.pages = [_item(item, members) for item in root.iterfind("{*}assessment/{*}section/{*}item")]
    for group in root.iterfind("{*}assessment/{*}section/{*}section"):
        assert group.findtext(".//{*}selection_number") == "1"
        items = [_item(item, members) for item in group.iterfind("{*}item")]
        groups[group.get("title")] = float(group.findtext(".//{*}points_per_item")), items
    return groups


def _item(item, members):
    fields = {
        each.findtext("{*}fieldlabel"): each.findtext("{*}fieldentry")
        for each in item.iterfind(".//{*}qtimetadatafield")
    }
    text = item.findtext("{*}presentation/{*}material/{*}mattext")
    for source in re.findall(r'<img src="([^"]*)"', text):
        assert source.removeprefix("%24IMS-CC-FILEBASE%24/") in members
    conditions = item.findall(".//{*}respcondition")
    # Canvas takes every numeric condition as fully right, whatever score it sets.
    ranges = [
        (Decimal(each.findtext(".//{*}vargte")), Decimal(each.findtext(".//{*}varlte")))
        for each in conditions
        if each.find(".//{*}vargte") is not None
    ]
    scoring = [each.find("{*}conditionvar") for each in conditions if each.findtext("{*}setvar") == "100"]
    right = {
        each.text
        for own in scoring
        for path in ("{*}varequal", "{*}and/{*}varequal")
        for each in own.iterfind(path)
    }
    options = {
        label.findtext(".//{*}mattext"): label.get("ident") in right
        for label in item.iterfind(".//{*}render_choice/{*}response_label")
    }
    solution = item.findtext("{*}itemfeedback[@ident='general_fb']//{*}mattext")
    return Item(fields["question_type"], text, solution, ranges, options)
