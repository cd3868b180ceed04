import shutil

from examwright.jobs.workspace.folders import ExamFolder
from examwright.jobs.workspace.standing import standing


def seen(course):
    found = standing(ExamFolder(course.home, course.out.name))
    return found.students["complete"], [each.subject for each in found.matters if each.kind == "stale"]


def test_each_look_follows_the_record_and_the_tables(built):
    built.type_in({"101": built.right("101")})
    assert seen(built) == seen(built) == (1, [])
    marks = built.out / "results/marks.csv"
    marks.write_bytes(marks.read_bytes().replace(b"correct", b"CORRECT"))
    assert seen(built) == (1, ["results"])
    built.type_in({"102": built.right("102")}, "more.csv")
    assert seen(built) == (2, [])
    marks.unlink()
    assert seen(built) == (2, ["results"])


def test_a_record_that_was_put_back_and_then_changed_is_looked_at_afresh(built, tmp_path):
    backup = shutil.copy(built.out / "exam.db", tmp_path)
    built.type_in({"101": built.right("101")})
    assert seen(built) == (1, [])
    shutil.copy(backup, built.out)
    built.type_in({each: built.right(each) for each in ("102", "103")})
    assert seen(built) == (2, [])
