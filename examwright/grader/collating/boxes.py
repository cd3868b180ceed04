"""Which answer stands in each of one student's boxes, where pages, tables and decisions meet.

A later table corrects what came before it. Any other disagreement is left for a person.
"""

from collections.abc import Iterable, Mapping, Sequence

from examwright.generator.exam import Box
from examwright.generator.issued import IssuedDraw
from examwright.grader.collating.returns import Decided, Page, ReceivedAnswer
from examwright.grader.collating.rows import Typed
from examwright.grader.collating.sheets import REDRAWN, Seen, is_sure
from examwright.grader.marking.marks import Answer, Override
from examwright.grader.marking.read_answers import read_box
from examwright.grader.reading.result import DecimalSign
from examwright.problem_bank.values import same

NOT_HANDED_IN = "Its page was not handed in."  # the note on a blank that stands only until the page comes
_OTHER_PROBLEM = Answer(doubt="the typed answers are to another problem of this pool than the paper has")


class Boxes:
    """Filled in order: tables, pages, gaps, decisions. Every mapping is by box."""

    def __init__(self, boxes: Mapping[str, Box], decimal: DecimalSign | None, last_of_format_1: int) -> None:
        self.boxes, self._decimal, self._old = boxes, decimal, last_of_format_1
        self.answers: dict[str, Answer] = {}
        self.pages: dict[str, Page] = {}
        self.missing: dict[str, int] = {}
        self.conflicts: dict[str, str] = {}
        self._texts: dict[str, tuple[str, ...]] = {}  # where they are not just the answer's text

    def take_rows(self, typed: Typed, draws: Mapping[str, IssuedDraw]) -> None:
        """One is in doubt if it answers something other than what the paper now asks, or has a rival."""
        if strays := {name.partition(".")[0] for name in typed.answers.keys() - self.boxes.keys()}:
            self.answers |= {name: _OTHER_PROBLEM for name in self.boxes if name.partition(".")[0] in strays}
        is_redrawn = any(draw.redrawn_by for draw in draws.values())
        for name, entry in typed.answers.items():
            if name in self.boxes:
                is_old = is_redrawn and is_stale(entry.command, name, draws)
                self.answers[name] = entry.answer._replace(doubt=REDRAWN) if is_old else entry.answer
        for name, rival in typed.rivals.items():
            entry = typed.answers[name]
            if name in self.boxes and not self._agree(name, entry.answer, rival.answer):
                why = f"the student's row and the paper's row differ: {_gave(rival)}, and {_gave(entry)}"
                self._dispute(name, why, rival.answer.text)

    def take_page(self, name: str, seen: Seen, typed: ReceivedAnswer | None) -> None:
        answer, since = seen.answer, seen.since
        if name in self.conflicts:  # two rows differ already
            return
        if typed is not None and not self.answers[name].doubt:
            is_empty_field = not answer.text and not (answer.is_scanned and since > self._old)
            is_idle = is_empty_field or not is_sure(answer) or self.boxes[name].step.rule.by_hand
            if since <= typed.command or (is_idle and len(seen.texts) == 1):
                return
            if since <= self._old:  # as release 1.0.0 settled it
                if is_idle or (answer.is_scanned and self._agree(name, answer, typed.answer)):
                    return
                if answer.is_scanned:
                    answer = answer._replace(doubt=f"{_gave(typed)}, but a later scan differs")
            elif len(seen.texts) == 1 and self._agree(name, answer, typed.answer):
                return
            else:
                self.pages[name], self.answers[name], self._texts[name] = seen.page, answer, seen.texts
                why = f"{_gave(typed)}, but {seen.page.where} shows {answer.text or 'a blank'}"
                self._dispute(name, answer.doubt or why, typed.answer.text)
                return
        self.pages[name], self.answers[name], self._texts[name] = seen.page, answer, seen.texts

    def take_gaps(self, names: Iterable[str], answer: Answer, *, is_conflict: bool = False) -> None:
        """Boxes that nothing shows."""
        for name in names:
            self.answers[name], self._texts[name] = answer, ()
            if is_conflict:
                self.conflicts[name] = answer.doubt

    def texts(self, name: str) -> tuple[str, ...]:
        """What pages and tables give, before any decision. A page has no text for a drawing."""
        own = self._texts.get(name, (self.answers[name].text if name in self.answers else "",))
        return tuple(filter(None, own)) if self.boxes[name].step.rule.by_hand else own

    def take_decision(self, name: str, decided: Decided, unread: Sequence[Page]) -> str:
        """Gives why a person must decide again, if so. `unread` are the student's unreadable pages."""
        decision = decided.decision
        if decision.is_clear or (name not in self.missing and _awaits_page(decided)):
            return ""
        answer = self.answers.get(name, Answer())
        if change := self._change(name, decided, unread):
            self.conflicts[name] = why = f"{decided.who} decided this, but {change}"
            self.answers[name] = answer._replace(doubt=why)
            return why
        self.conflicts.pop(name, None)
        if decision.written is not None:
            answer = answer.rewritten(decision.written)
        if decision.marks is not None:
            answer = answer._replace(override=Override(decision.marks, decision.note))
        self.answers[name] = answer
        return ""

    def _change(self, name: str, decided: Decided, unread: Sequence[Page]) -> str:
        if decided.premise is None:
            return ""
        before, now, written = decided.premise.boxes[name].texts, self.texts(name), decided.decision.written
        known = [Answer(text) for text in (*before, *(() if written is None else (written,)))]
        is_scanned = name in self.answers and self.answers[name].is_scanned
        for text in now:
            if not any(self._agree(name, Answer(text, is_scanned), each) for each in known):
                return f"its answer has since come in as {text or 'blank'}"
        if before and not now:
            return "the answer that they saw has been taken away"
        if name in self.missing and decided.page not in [page.id for page in unread]:
            late = (page for page in unread if page.id not in decided.premise.unread)
            return next((f"{page.where} has come in since, and may show it" for page in late), "")
        return ""

    def _dispute(self, name: str, why: str, other: str) -> None:
        self._texts[name] = tuple(sorted({*self.texts(name), other}))
        answer = self.answers[name]
        self.answers[name] = answer._replace(doubt=why, alternatives=(other, *answer.alternatives), odds=())
        self.conflicts[name] = why

    def _agree(self, name: str, first: Answer, second: Answer) -> bool:
        if first.text == second.text:
            return True
        one, other = (read_box(self.boxes[name], each, self._decimal).value for each in (first, second))
        return one is not None and other is not None and same(one, other)


def _gave(entry: ReceivedAnswer) -> str:
    return f"{entry.source} gave {entry.answer.text}"


def _awaits_page(decided: Decided) -> bool:
    return decided.decision.note == NOT_HANDED_IN and decided.decision.marks is None


def is_stale(command: int, target: str, draws: Mapping[str, IssuedDraw]) -> bool:
    """Whether a question was drawn again after that command."""
    draw = draws.get(target.partition(".")[0])
    return draw is not None and command < draw.redrawn_by
