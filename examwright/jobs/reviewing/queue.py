"""The boxes of one student that wait for a person to read them."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from examwright.generator.exam import Box, Exam
from examwright.grader.collating.returns import Page
from examwright.grader.collating.sheets import TWO_SHEETS
from examwright.grader.collating.sittings import Sitting
from examwright.grader.marking.boxes import NO_ANSWER
from examwright.grader.marking.marks import Answer, Mark
from examwright.grader.marking.read_answers import read_box
from examwright.jobs.grading.override import boxes_of
from examwright.jobs.marking.marked_class import MarkedStudent
from examwright.jobs.reviewing.snapshot import ClassSnapshot
from examwright.problem_bank.values import plain

_MOST_READINGS = 5


@dataclass(frozen=True)
class DoubtfulBox:
    box: Box
    mark: Mark


@dataclass(frozen=True)
class MissingPage:
    sheet: int
    boxes: tuple[Box, ...]


@dataclass(frozen=True)
class DoubtfulWhole:
    """Marks that were given for a question or the total, before something under them changed."""

    target: str
    why: str


def waiting(outcome: MarkedStudent) -> Iterator[DoubtfulBox | MissingPage | DoubtfulWhole]:
    """Rubrics are left out, as they are marked beside the working.

    So are the boxes of rival copies of a page: a reading from one would stay behind if that one were moved.
    """
    yield from (DoubtfulWhole(target, why) for target, why in outcome.doubts.items() if "." not in target)
    sitting, doubted = outcome.sitting, [mark for mark in outcome.result.boxes if mark.code == "review"]
    if not doubted:
        return
    boxes, missing = boxes_of(sitting), defaultdict(list)
    rivals = rival_copies(sitting)
    for mark in doubted:
        if mark.box in sitting.missing:
            missing[sitting.missing[mark.box]].append(boxes[mark.box])
        elif not boxes[mark.box].step.rule.by_hand and sitting.pages.get(mark.box) not in rivals:
            yield DoubtfulBox(boxes[mark.box], mark)
    yield from (MissingPage(sheet, tuple(own)) for sheet, own in missing.items())


def appealed(snapshot: ClassSnapshot) -> Iterator[tuple[MarkedStudent, Mark]]:
    """An appeal on a box that is itself in review waits until that is settled."""
    for seat, box in snapshot.appeals:
        if outcome := snapshot.outcomes.get(seat):
            yield from ((outcome, m) for m in outcome.result.boxes if m.box == box and m.code != "review")


def unmarked_rubrics(outcome: MarkedStudent, label: str) -> int:
    doubted = {mark.box for mark in outcome.result.marks.get(label, ()) if mark.code == "review"}
    boxes = outcome.sitting.variants[label].task.boxes.values() if doubted else ()
    return sum(box.step.rule.by_hand and box.name in doubted for box in boxes)


def other_readings(exam: Exam, sitting: Sitting, doubtful: DoubtfulBox) -> list[str]:
    """What else the answer may be, each as a marker would type it. Any that the reason names come first."""
    box, answer = doubtful.box, sitting.answers.get(doubtful.box.name, NO_ANSWER)
    if box.options:
        return [option for option in box.options if option != answer.text]
    guesses = [] if answer.is_scanned else read_box(box, Answer(answer.text), exam.decimal).guesses
    texts = [text for text in (*answer.rivals, *answer.alternatives) if text and text != answer.text]
    named = {reason.fact("text") for reason in doubtful.mark.reasons}
    others = [*sorted(dict.fromkeys(texts), key=lambda text: text not in named), *map(plain, guesses)]
    has_comma = exam.decimal == "comma" and box.step.rule.has_unit
    return [text.replace(".", ",") if has_comma else text for text in others[:_MOST_READINGS]]


def pages_showing(sitting: Sitting, box: str) -> list[Page]:
    """More than one, if its page came in twice."""
    own = sitting.pages.get(box)
    return [] if own is None else [page for page in _copies_of(sitting, own) if page.is_aligned]


def rival_copies(sitting: Sitting) -> list[Page]:
    """Sheets that have one code, but different answers or different IDs."""
    sheets = [page for page in sitting.seat.pages if page.is_sheet]
    if len({page.page for page in sheets}) == len(sheets):
        return []
    clashing = {page.page for box, page in sitting.pages.items() if TWO_SHEETS in sitting.answers[box].doubt}
    written = {(page.page, page.written_id) for page in sheets if page.written_id}
    ids = Counter(number for number, _ in written)
    return [page for page in sheets if page.page in clashing or ids[page.page] > 1]


def _copies_of(sitting: Sitting, own: Page) -> list[Page]:
    code = (own.paper, own.page, own.is_sheet)
    return [page for page in sitting.seat.pages if (page.paper, page.page, page.is_sheet) == code]


def unread_pages(sitting: Sitting, sheet: int) -> list[Page]:
    """The student's pages that may be that page of the answer sheet, the likeliest first.

    Pages with no code are taken to be the missing ones in order, less any that was typed in as another.
    """
    coded = [page for page in sitting.seat.pages if page.is_sheet and page.page == sheet]
    codeless = [page for page in sitting.unread if page.paper is None]
    typed = {each.page: sitting.missing.get(each.target) for each in sitting.decisions.values() if each.page}
    free = [page for page in codeless if typed.get(page.id, sheet) == sheet]
    known = {page.page for page in sitting.seat.pages if page.is_sheet} | set(typed.values())
    skipped = sum(number < sheet and number not in known for number in set(sitting.missing.values()))
    return list(dict.fromkeys([*coded, *free[skipped:], *free, *codeless]))
