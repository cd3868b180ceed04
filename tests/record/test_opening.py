import sqlite3
from contextlib import closing

import pytest

from examwright.faults import InputError
from examwright.record import schema
from examwright.record.opening import BusyError, changing, reading
from tests.support.course import Course

LATER_COMMANDS = [("grade",), ("regrade",), ("assign", "101", "102"), ("override", "101", "Q1", "--clear")]


@pytest.fixture
def built(tmp_path):
    course = Course.at(tmp_path)
    course.build()
    return course


def alter(course, statement):
    with closing(sqlite3.connect(course.out / "exam.db")) as db, db:
        db.execute(statement)


def test_a_fault_inside_a_command_keeps_none_of_it(built):
    def fail_half_way():
        with changing(built.out, "trial") as record:
            record.set_note("trial", "half done")
            raise InputError(None, "it failed", "")

    with pytest.raises(InputError):
        fail_half_way()
    with reading(built.out) as record:
        assert record.note("trial") is None


def test_a_second_command_waits_for_the_first_even_after_its_commit(built):
    with changing(built.out, "first") as record:
        record.commit()
        with pytest.raises(BusyError, match="in use"), changing(built.out, "second", patience=0.01):
            pass


def test_the_log_says_who_did_what(built):
    built.type_in({"101": {"Q2.v": "1"}})
    built.do("grade")
    log = built.ask("SELECT what, who != '', at LIKE '2___-__-__T__:__:__%' FROM commands")
    assert log == [("build", True, True), ("grade typed.csv", True, True)]


@pytest.mark.parametrize("statement", ["UPDATE answers SET written = '2'", "DELETE FROM answers"])
def test_answers_are_append_only(built, statement):
    built.type_in({"101": {"Q2.v": "1"}})
    with pytest.raises(sqlite3.IntegrityError, match="append only"):
        alter(built, statement)


def test_a_newer_record_is_refused_and_untouched(built):
    alter(built, f"PRAGMA user_version = {schema.latest_version() + 1}")
    before = built.files()
    results = [built.build(status=1), *(built.do(*command, status=1) for command in LATER_COMMANDS)]
    assert all("newer examwright" in result.stderr for result in results)
    with pytest.raises(InputError, match="newer examwright"), reading(built.out):
        pass
    assert built.files() == before


def test_an_older_record_is_migrated_once_even_by_a_reader(built, monkeypatch):
    made_up = ("ALTER TABLE students ADD COLUMN tutor TEXT", "UPDATE students SET tutor = 'none'")
    monkeypatch.setattr(schema, "MIGRATIONS", (*schema.MIGRATIONS, made_up))
    for _ in range(2):
        with reading(built.out) as record:
            assert record.db.execute("SELECT DISTINCT tutor FROM students").fetchall() == [("none",)]
    assert built.ask("PRAGMA user_version") == [(len(schema.MIGRATIONS),)]


def test_a_migration_that_fails_leaves_the_old_format_whole(built, monkeypatch):
    before, made_up = built.files(), ("ALTER TABLE students ADD COLUMN tutor TEXT", "SELECT no_such_column")
    monkeypatch.setattr(schema, "MIGRATIONS", (*schema.MIGRATIONS, made_up))
    with pytest.raises(sqlite3.OperationalError), reading(built.out):
        pass
    assert built.files() == before


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda whole: b"not a database at all" * 99, "is damaged"),
        (lambda whole: whole[: len(whole) // 2], "is damaged"),
        (lambda whole: whole[:68] + bytes(4) + whole[72:], "is not an examwright record"),
    ],
    ids=["another kind of file", "cut short", "another program's database"],
)
def test_what_is_not_a_whole_record_is_refused_and_untouched(built, damage, message):
    record = built.out / "exam.db"
    record.write_bytes(damage(record.read_bytes()))
    before = built.files()
    assert message in built.do("grade", status=1).stderr
    assert message in built.build(status=1).stderr
    assert built.files() == before


@pytest.mark.parametrize("command", LATER_COMMANDS, ids=lambda command: command[0])
def test_a_folder_with_no_record_is_named_and_not_made(tmp_path, command):
    assert "has no exam.db" in Course(tmp_path).do(*command, status=1).stderr
    assert not list(tmp_path.iterdir())
