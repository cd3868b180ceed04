"""Made-up classes of honest students and copiers, marked in memory."""

import random
from contextlib import suppress

from examwright.generator.draws import draw_question
from examwright.generator.variants import Draw, Variant
from examwright.grader.analysis.matches import Sheet
from examwright.grader.marking.marks import Answer
from examwright.grader.marking.questions import mark_question
from tests.support import students


def deal(exam, size, name="s"):
    """Each student's variants, by question label. Another name gives other draws."""
    papers = {f"{name}{number:04}": {} for number in range(size)}
    for question in exam.questions:
        for student, draw in draw_question(exam, question, papers):
            papers[student][question.label] = Variant(question, draw)
    return papers


def honest(paper, chance):
    """The text of each box, by question. Students differ in skill, and in how much of the sheet they fill."""
    right, checkpoints = chance.uniform(0.6, 1), chance.random() > 0.2
    return {
        label: {
            box.name: texts[box.name]
            for box in variant.task.boxes.values()
            if box.name in texts and (checkpoints or box.step.ask == "answer")
        }
        for label, variant in paper.items()
        for texts in [_attempt(variant, right, chance)]
    }


def _attempt(variant, right, chance):
    luck = chance.random()
    if luck < 0.02:
        return students.filler(variant, chance.choice(("1", "10", "100")))
    if luck < 0.06:
        return _guesses(variant, chance)
    if luck < 0.1:
        # The hardest to tell from copying: all the work is right for a paper that someone else may have.
        with suppress(students.StuckError):
            misread = _misread(variant, chance)
            return students.sheet(misread, students.work(misread, students.rounded))
    return students.ordinary(variant, chance.random(), right)


def _guesses(variant, chance):
    """Of about the right size, and often round."""
    return {
        box.name: f"{variant.key[name] * chance.uniform(0.4, 2):.{chance.choice((1, 2, 3))}g}"
        for name, box in variant.task.boxes.items()
        if box.shape == "cells"
    }


def _misread(variant, chance):
    choices = variant.task.choices
    name = chance.choice([name for name, values in choices.items() if len(values) > 1])
    givens = {each: variant.draw.givens[each] for each in choices} | {name: chance.choice(choices[name])}
    return Variant(variant.question, Draw(variant.draw.problem, givens))


def marked(student, paper, texts):
    """`texts` is by question, then by box."""
    marks = {
        label: mark_question(
            variant, {box: Answer(text) for box, text in texts.get(label, {}).items()}, "point"
        )
        for label, variant in paper.items()
    }
    return Sheet(student, student, paper, marks)


class Hall:
    """An honest class, whose sheets are in `sheets` by student."""

    def __init__(self, papers, seed):
        self.papers, self.chance = papers, random.Random(seed)
        self.texts = {student: honest(paper, self.chance) for student, paper in papers.items()}
        self.sheets = {student: marked(student, papers[student], self.texts[student]) for student in papers}

    def copied(self, copier, source, questions):
        texts = self.texts[copier] | {label: self.texts[source][label] for label in questions}
        return marked(copier, self.papers[copier], texts)

    def has_worked(self, student, question):
        """Whether there is anything worth copying: every box is filled, and it earned half the marks."""
        marks = self.sheets[student].marks[question]
        earned, most = (sum(each) for each in zip(*((m.marks or 0, m.out_of) for m in marks), strict=True))
        return all(mark.written for mark in marks) and 2 * earned >= most

    def with_copiers(self, count, *, whole_sheet):
        """The class's sheets once `count` students have copied; and each copier's source and questions."""
        sheets, copies, free = dict(self.sheets), {}, self.chance.sample(list(self.papers), len(self.papers))
        for _ in range(count):
            copier = free.pop()
            labels = list(self.papers[copier])
            questions = labels if whole_sheet else [self.chance.choice(labels)]
            source = next(each for each in free if whole_sheet or self.has_worked(each, questions[0]))
            free.remove(source)
            sheets[copier], copies[copier] = self.copied(copier, source, questions), (source, questions)
        return list(sheets.values()), copies
