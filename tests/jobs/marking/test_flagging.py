from tests.support import classes, students


def test_sitting_an_absent_students_paper_is_flagged_until_it_is_assigned(tmp_path):
    folder = tmp_path / "exam"
    papers = classes.build("clutches-and-brakes", folder, ["a", "b"])
    sheet = classes.whole_sheet(papers["b"], lambda variant: students.sheet(variant, students.work(variant)))
    classes.run("grade", folder, classes.write_answers(tmp_path / "typed.csv", {"a": sheet}))
    flags = classes.read_table(folder / "results" / "flags.csv")
    assert [(row["student"], row["other"], row["question"]) for row in flags] == [
        ("a", "b", label) for label in papers["a"]
    ]
    assert flags[0]["evidence"].endswith("examwright assign DIR b a")
    classes.run("assign", folder, "b", "a")
    assert (folder / "results" / "flags.csv").read_text("utf-8-sig") == "student,other,question,evidence\n"
