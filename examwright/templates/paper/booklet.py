"""A student's paper: cover, questions, data sheets and answer sheet."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from examwright.faults import Place
from examwright.generator.exam import Box, Exam, Section, Task
from examwright.generator.geometry import Layout, PageCode
from examwright.generator.sheet_layout import PAPER_SIZES
from examwright.generator.variants import Draw, Variant
from examwright.templates.content.options import how_to_choose, marking_notes, options_of
from examwright.templates.content.statement import Authored, Givens, TaskText, marks_number
from examwright.templates.figures.drawings import Drawing, Image
from examwright.templates.figures.sources import image
from examwright.templates.library import Templates
from examwright.templates.paper.attachments import attached_pages
from examwright.templates.paper.boxes.captions import caption_of
from examwright.templates.paper.boxes.inline import InlineRows, define_rows, inline_parts
from examwright.templates.paper.problem_data import chart_latex, table_latex
from examwright.templates.paper.sheet import Caption, define_sheet, sheet_pages
from examwright.templates.render.latex import LATEX
from examwright.templates.sandbox.givens import NumberGiven
from examwright.templates.tex.documents import Document, digest
from examwright.templates.tex.escaping import latex
from examwright.templates.tex.log import origin
from examwright.templates.tex.unicode_text import typeset_text

TYPE_POINTS, LARGE_TYPE_POINTS = 11, 18
_DATA_WIDTH_POINTS = 455
_FRAME_MM = 80
_MARKS_IN_A_ROW = 8

_Label = tuple[str, tuple[str, ...]]  # the words beside a box, and beside each of its bubbles


@dataclass(frozen=True)
class Paper:
    """One paper to print. One with no student on it has a line for a name."""

    label: str  # the student's ID, or 001
    serial: int
    printing: int
    draws: Mapping[str, Draw]  # by question label
    layout: Layout
    student_id: str = ""
    name: str = ""
    room: str = ""
    seat: str = ""
    duration: str = ""
    is_large: bool = False


class Stationery:
    """What all the documents of one exam have in common."""

    def __init__(self, exam: Exam) -> None:
        self.exam = exam
        self.templates = Templates(exam.files)
        if exam.decimal == "comma":
            self.templates.words["sheet"]["decimal_mark"] = latex(",")
        words, conventions = self.templates.words, self.templates.words["conventions"]
        # The phrases are swapped here and not in a template, so that users' own templates say the same.
        if any(section.name for section in exam.sections):
            words["paper"]["answer_all"] = conventions["by_section"]
        if any(box.asks_unit for task in exam.tasks for box in task.boxes.values()):
            words["paper"]["use_sheet"] = conventions["use_sheet"]
            words["boxes"]["how_to_write"] = conventions["how_to_write"]
        self.texts = {task: TaskText(task, self.templates, exam.decimal) for task in exam.tasks}
        self.title = typeset_text(exam.title)
        self.pictures: dict[str, Drawing | Image] = {}  # all that its documents have included so far
        self.preamble = cache(self._preamble)

    def _preamble(self, points: float = TYPE_POINTS) -> str:
        width, height = PAPER_SIZES[self.exam.paper]
        # TeX would break the words of another language by its rules for English.
        hyphens = "" if self.exam.language == "en" else "\\hyphenpenalty10000\n"
        return self.render("preamble.tex", width=width, height=height, size=points) + hyphens

    def render(self, name: str, /, **values: object) -> str:
        """A template, which may use `origin` to take the blame back after a problem's text."""
        own = origin(self.templates.place(name))
        return own + self.templates.render(name, origin=own, **values)

    def variants(self, paper: Paper) -> list[Variant]:
        return [
            Variant(each, paper.draws[each.label])
            for each in self.exam.questions
            if each.label in paper.draws
        ]

    def figures(self, paper: Paper) -> list[str]:
        texts = ((self.texts[variant.task], variant.givens) for variant in self.variants(paper))
        return list(filter(None, (self.include(text.picture(text.givens(own))) for text, own in texts)))

    def include(self, picture: Drawing | Image | None) -> str:
        if picture is None:
            return ""
        self.pictures[picture.name] = picture
        return picture.name

    @staticmethod
    def student(paper: Paper) -> dict[str, str]:
        return {"name": paper.name, "id": paper.student_id, "room": paper.room, "seat": paper.seat}


@dataclass(frozen=True)
class _Shared:
    """Something that is typeset once in a run: its definition, and the LaTeX that puts it in a paper."""

    definition: str = ""
    use: str = ""


class Booklets:
    """Makes the papers of one exam. It never works out a step, so no answer can reach a paper."""

    def __init__(self, stationery: Stationery, exam_code: str, *, is_two_sided: bool = True) -> None:
        self._stationery, self._exam = stationery, stationery.exam
        self._exam_code, self._is_two_sided = exam_code, is_two_sided
        logo = self._exam.logo
        self._logo = stationery.include(None if logo is None else image(logo, self._exam.files[logo]))
        self._attached = list(map(stationery.include, attached_pages(self._exam)))
        notes = {
            task: list(map(LATEX, marking_notes(stationery.templates.wording, task)))
            for task in self._exam.tasks
        }
        # What holds for every question is said once, on the cover.
        self._common_notes = [
            note for note in notes[self._exam.tasks[0]] if all(note in own for own in notes.values())
        ]
        self._notes = {
            task: [note for note in own if note not in self._common_notes] for task, own in notes.items()
        }
        self._headings = {
            each.questions[0]: self._heading(each)
            for each in self._exam.sections
            if each.name and each.questions
        }
        self._rules = self._make_rules()
        self._front = cache(self._make_front)
        self._data_sheets = cache(self._make_data_sheets)
        self._sheet = lru_cache(maxsize=256)(self._make_sheet)  # a label may differ for every student
        self._rows = lru_cache(maxsize=256)(self._make_rows)

    def code(self, paper: Paper, page: int, *, is_sheet: bool = False) -> PageCode:
        return PageCode(self._exam_code, paper.printing, paper.serial, page, is_sheet)

    def document(self, paper: Paper) -> Document:
        stationery, layout = self._stationery, paper.layout
        points = LARGE_TYPE_POINTS if paper.is_large else TYPE_POINTS
        variants = stationery.variants(paper)
        asked = [(each, stationery.texts[each.task].givens(each.givens)) for each in variants]
        tasks = tuple(variant.task for variant in variants)
        labels = tuple(
            _label(stationery.texts[variant.task], box, givens)
            for variant, givens in asked
            for box in variant.task.boxes.values()
        )
        front = self._front(paper.duration or self._exam.duration)
        data_sheets = self._data_sheets(tasks, points)
        is_inline = layout.style == "inline"
        sheet = _Shared() if is_inline else self._sheet(layout, tasks, labels)
        rows = self._rows(layout, tasks, labels) if is_inline else InlineRows((), {})
        questions = [self._question(variant, givens, rows.uses) for variant, givens in asked]
        sheets = 0 if is_inline else layout.sheets
        booklet = stationery.render(
            "booklet.tex",
            is_booklet=self._exam.layout == "booklet",
            is_two_sided=self._is_two_sided,
            is_inline=is_inline,
            title=stationery.title,
            student=stationery.student(paper),
            front=latex(front.use),
            rules=latex(self._rules.use),
            questions=questions,
            data_sheets=latex(data_sheets.use),
            sheets=sheets,
            page_total=NumberGiven(0, r"\PageTotal"),
            paper=paper.label,
            printing=paper.printing,
            code=str(self.code(paper, 0, is_sheet=is_inline)).removesuffix("0"),
        )
        codes = [self.code(paper, page, is_sheet=True) for page in range(1, sheets + 1)]
        nameless = f"{stationery.templates.words['paper']['paper']} {typeset_text(paper.label)}"
        name, student_id = typeset_text(paper.name), typeset_text(paper.student_id) or nameless
        return Document(
            preamble=stationery.preamble(points),
            body=booklet + sheet_pages(sheet.use, layout, name, student_id, codes),
            shared=(
                front.definition,
                self._rules.definition,
                data_sheets.definition,
                sheet.definition,
                *rows.definitions,
            ),
            pictures=tuple(
                filter(None, (self._logo, *self._attached, *(str(each["figure"]) for each in questions)))
            ),
        )

    def _question(self, variant: Variant, givens: Givens, rows: Mapping[str, str]) -> dict[str, object]:
        text = self._stationery.texts[variant.task]
        boxes = inline_parts(variant.question, variant.task, rows)

        def lists(part: str) -> str:
            own = (box for box in variant.task.boxes.values() if box.is_lettered and box.step.part == part)
            return "".join(self._options(variant, box, givens) + text.origin for box in own)

        notes = " ".join(self._notes[variant.task])
        parts = [
            {"letter": letter, "marks": marks, "text": latex(text.parts[part].latex(givens) + lists(part))}
            | {"frames": _frames(text, part, givens), **boxes[part]}
            for part, (letter, marks) in text.part_heads.items()
        ]
        return {
            "origin": latex(self._headings.get(variant.question, "") + text.origin),
            "label": variant.question.label.removeprefix("Q"),
            "title": text.title.latex(givens),
            "marks": text.total,
            "statement": latex(
                text.statement.latex(givens) + (notes and rf"\par\nobreak{{\itshape {notes}\par}}")
            ),
            "figure": self._stationery.include(text.picture(givens)),
            "parts": [
                *parts,
                {
                    "letter": "",
                    "marks": "",
                    "text": latex(lists("")),
                    "frames": _frames(text, "", givens),
                    **boxes[""],
                },
            ],
            "working_space": 0
            if any(part["boxes"] for part in boxes.values())
            else variant.question.working_space,
        }

    def _options(self, variant: Variant, box: Box, givens: Givens) -> str:
        text = self._stationery.texts[variant.task]
        return self._stationery.render(
            "options.tex",
            label=text.labels[box.step.name].latex(givens),
            how=LATEX(how_to_choose(text.wording, box)),
            options=[(letter, LATEX(says)) for letter, says, _ in options_of(text, variant, box, givens)],
            is_row=bool(box.numbers_offered),
        )

    def _heading(self, section: Section) -> str:
        exam, questions = self._exam, len({each.number for each in section.questions})
        place = ("section", [each.name for each in exam.sections if each.name].index(section.name))
        return self._stationery.render(
            "section.tex",
            name=section.name,
            title=Authored(section.title, exam.file, *place, "title", inline=True).latex({}),
            instructions=Authored(
                section.instructions, exam.file, *place, "instructions", decimal=exam.decimal
            ).latex({}),
            answer_any=section.answer_any if (section.answer_any or questions) < questions else 0,
            questions=questions,
        )

    def _make_front(self, duration: str) -> _Shared:
        exam = self._exam
        return self._block(
            "front.tex",
            logo=self._logo,
            institution=exam.institution,
            course=exam.course,
            title=self._stationery.title,
            date=exam.date,
            duration=duration,
        )

    def _make_rules(self) -> _Shared:
        exam = self._exam
        marks = [
            (each.label.removeprefix("Q"), marks_number(each.marks, exam.decimal)) for each in exam.questions
        ]
        questions = len({each.number for each in exam.questions})
        own = Authored(exam.instructions, exam.file, "instructions", decimal=exam.decimal).latex({})
        return self._block(
            "rules.tex",
            answer_any=exam.answer_any if (exam.answer_any or questions) < questions else 0,
            questions=questions,
            has_checkpoints=any(
                box.step.ask == "checkpoint" for task in exam.tasks for box in task.boxes.values()
            ),
            is_inline=exam.answers == "inline",
            has_bubbles=any(box.options for task in exam.tasks for box in task.boxes.values()),
            has_follow_through=any(task.policy.follow_through for task in exam.tasks),
            instructions=latex("\\par\n".join(filter(None, (" ".join(self._common_notes), own)))),
            marks_rows=[marks[at : at + _MARKS_IN_A_ROW] for at in range(0, len(marks), _MARKS_IN_A_ROW)],
        )

    def _block(self, template: str, **values: object) -> _Shared:
        exam = self._exam
        marks = marks_number(exam.marks, exam.decimal)
        content = self._stationery.render(
            template, is_booklet=exam.layout == "booklet", marks=marks, **values
        )
        name = digest(content)
        return _Shared(
            f"{origin(Place(exam.file.name))}\\KeepBlock{{{name}}}{{{content}}}", rf"\UseBlock{{{name}}}"
        )

    def _make_data_sheets(self, tasks: Sequence[Task], points: int) -> _Shared:
        # Two problems may bring the same table, which is printed once.
        origins = {
            content: self._stationery.texts[task].origin
            for task in tasks
            for content in (
                *(
                    table_latex(task.problem, table, self._exam.decimal, _DATA_WIDTH_POINTS / points)
                    for table in task.tables
                ),
                *(chart_latex(task.problem, chart, self._exam.decimal) for chart in task.charts),
            )
        }
        # Attached pages are not kept with the others, as a kept page loses what is in its margin.
        attached = self._attached and self._stationery.render(
            "attached.tex", pages=list(map(latex, self._attached))
        )
        if not origins:
            return _Shared(use=attached or "")
        sheets = [{"content": latex(content), "origin": place} for content, place in origins.items()]
        pages = self._stationery.render("data_sheets.tex", sheets=sheets)
        name = digest(pages)
        return _Shared(rf"{pages}\KeepPages{{{name}}}", rf"\UsePages{{{name}}}{attached or ''}")

    def _make_sheet(self, layout: Layout, tasks: Sequence[Task], labels: Sequence[_Label]) -> _Shared:
        captions = self._captions(tasks, labels)
        name = digest(repr(layout), repr(captions))
        stationery = self._stationery
        return _Shared(define_sheet(name, layout, captions, stationery.title, stationery.render), name)

    def _make_rows(self, layout: Layout, tasks: Sequence[Task], labels: Sequence[_Label]) -> InlineRows:
        return define_rows(layout, self._captions(tasks, labels), self._stationery.render)

    def _captions(self, tasks: Sequence[Task], labels: Sequence[_Label]) -> dict[str, Caption]:
        boxes = [(self._stationery.texts[task], box) for task in tasks for box in task.boxes.values()]
        return {
            box.name: caption_of(text, box, *label) for (text, box), label in zip(boxes, labels, strict=True)
        }


def _label(text: TaskText, box: Box, givens: Givens) -> _Label:
    options = (each if box.is_lettered else text.option(box.step, each, givens) for each in box.options)
    return text.labels[box.step.name].latex(givens), tuple(map(LATEX, options))


def _frames(text: TaskText, part: str, givens: Givens) -> list[dict[str, object]]:
    """The framed spaces of a part's `manual` steps. A step whose space is 0 shares the frame before it."""
    frames: list[tuple[float, list[str]]] = []
    for name, box in text.task.boxes.items():
        rule = box.step.rule
        if box.step.part != part or not rule.by_hand:
            continue
        label = text.labels[name].latex(givens) or typeset_text(box.name)
        if rule.space != 0:
            frames.append((rule.space or _FRAME_MM, [label]))
        elif frames:
            frames[-1][1].append(label)
    return [{"height": height, "label": latex("; ".join(labels))} for height, labels in frames]
