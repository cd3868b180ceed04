"""A made-up class, taken through the real commands."""

import csv

from click.testing import CliRunner

from examwright.cli import main
from examwright.generator.loading import load_exam
from examwright.generator.variants import Draw, Variant


def run(*arguments):
    result = CliRunner().invoke(main, list(map(str, arguments)))
    assert result.exit_code == 0, result.output


def read_table(file):
    with file.open(encoding="utf-8-sig", newline="") as opened:
        return list(csv.DictReader(opened))


def build(exam_name, folder, ids):
    """Each student's variants, by question label, from the givens that `keys.csv` says were issued."""
    folder.mkdir(parents=True)
    roster = folder / "roster.csv"
    roster.write_text("id,name\n" + "".join(f"{each},Made-up {each}\n" for each in ids), encoding="utf-8")
    run("build", exam_name, "--roster", roster, "--out", folder, "--no-pdf")
    questions = {question.label: question for question in load_exam(exam_name).questions}
    papers = {student: {} for student in ids}
    for row in read_table(folder / "keys.csv"):
        if row["role"] == "given":
            fresh = Variant(questions[row["question"]], Draw(row["problem"], {}))
            variant = papers[row["student"]].setdefault(row["question"], fresh)
            given = variant.task.problem.givens[row["quantity"]]
            variant.draw.givens[given.name] = row["value"] if given.words else float(row["value"])
    return papers


def whole_sheet(paper, answer):
    """`answer` gives the sheet of one variant."""
    return {box: text for variant in paper.values() for box, text in answer(variant).items()}


def write_answers(file, sheets):
    boxes = list(dict.fromkeys(box for sheet in sheets.values() for box in sheet))
    with file.open("w", encoding="utf-8", newline="") as opened:
        writer = csv.DictWriter(opened, ["student", *boxes])
        writer.writeheader()
        writer.writerows({"student": student, **sheet} for student, sheet in sheets.items())
    return file
