"""Writes docs/reference/marking-cases.md. Run: python -m tests.support.marking.page"""

from pathlib import Path

from tests.support.marking.cases import CASES
from tests.support.marking.problems import KEYS, cells, variant_of

PAGE = Path(__file__).parents[3] / "docs/reference/marking-cases.md"
START = "<!-- cases -->\n"


def row(*texts):
    return f"| {' | '.join(texts)} |\n"


def case_row(problem, case, steps):
    asked = variant_of(problem, case.setting).task.boxes
    both = zip(asked, cells(case.written), cells(case.expected), strict=True)
    boxes = {step: f"{f'`{written}`' if written else '–'} {expected}" for step, written, expected in both}
    story = f"{case.story}: `{case.setting.replace(chr(10), '`, `')}`" if case.setting else case.story
    return row(story, *(boxes.get(step, "") for step in steps))


def table(problem):
    steps = list(variant_of(problem).task.boxes)
    rows = "".join(case_row(problem, case, steps) for case in CASES[problem])
    return f"\n{KEYS[problem]}\n\n{row('Case', *steps)}{row(*['---'] * (1 + len(steps)))}{rows}"


def current_page():
    return PAGE.read_text(encoding="utf-8").partition(START)[0] + START + "".join(map(table, CASES))


if __name__ == "__main__":
    PAGE.write_text(current_page(), encoding="utf-8", newline="\n")
