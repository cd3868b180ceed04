"""Made-up tables for the tests of the exchange package."""

import io
import zipfile
from pathlib import Path

import openpyxl
import pytest

from examwright.faults import InputError

SAMPLES = Path(__file__).parent.parent / "samples"
EXPORTS = {
    "Canvas": SAMPLES / "roster_canvas.csv",
    "Moodle": SAMPLES / "roster_moodle.csv",
    "Blackboard": SAMPLES / "roster_blackboard.xls",
    "Brightspace": SAMPLES / "roster_brightspace.csv",
}
WORKSHEET = (
    'Identifier,"Full name","Email address",Status,Grade,"Maximum Grade","Last modified (grade)"\n'
    '"Participant 81","Student A",studenta@example.edu,"No submission",,100.00,-\n'
    '"Participant 82","Student B",studentb@example.edu,"No submission",,100.00,-\n'
)


def written(folder, content):
    """A file with no telling extension, as tables are told by their content."""
    path = folder / "table"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def workbook(*rows, formats=None, other_sheets=None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for address, number_format in (formats or {}).items():
        book.active[address].number_format = number_format
    for title, other_rows in (other_sheets or {}).items():
        sheet = book.create_sheet(title, 0)
        for row in other_rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return content.getvalue()


def edited(content, replacements):
    """A workbook with bytes replaced in its XML, for what openpyxl will not write."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    for old, new in replacements.items():
        assert any(old in data for data in members.values())
        members = {name: data.replace(old, new) for name, data in members.items()}
    return zipped(members)


def refusal(read, *arguments, **options):
    with pytest.raises(InputError) as caught:
        read(*arguments, **options)
    assert caught.value.fault.remedy
    return str(caught.value)


def said(result):
    return "\n".join(map(str, result.warnings))
