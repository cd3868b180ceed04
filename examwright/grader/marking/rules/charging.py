"""A cause is charged once in a question, and an accepted one leaves the marks of the steps still used."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property, lru_cache

from examwright.generator.exam import Task
from examwright.generator.variants import Variant
from examwright.grader.causes.catalogue import catalogue, cause_by_id
from examwright.grader.causes.cause import Cause
from examwright.grader.causes.scripts import Fit, Script
from examwright.grader.marking.judging import FULL, NONE, Verdict, earns_share
from examwright.grader.marking.marks import Accepted
from examwright.grader.marking.substitution import earlier_unknowns
from examwright.problem_bank.values import Values
from examwright.reasons import Reason, Reasons, because

Verdicts = Mapping[str, Verdict]


class Charging:
    """Finds the causes in one question. `values` are what is written in its boxes, by step.

    None is sought for the `ignored` boxes, which hold filler or were chosen from a list.
    """

    def __init__(self, variant: Variant, verdicts: Verdicts, values: Values, ignored: set[str]) -> None:
        self._variant, self._task, self._verdicts = variant, variant.task, verdicts
        self._values = {name: value for name, value in values.items() if verdicts[name].code != "implied"}
        self._suspects = [name for name in values if name not in ignored and self._is_suspect(name)]

    def _is_suspect(self, name: str) -> bool:
        """So is an unknown that follows from another, as the two may show the slip in an equation."""
        verdict, step = self._verdicts[name], self._task.problem.steps[name]
        if verdict.code == "follow-through":
            return verdict.source in earlier_unknowns(step)
        return verdict.code in ("wrong", "slip")

    @cached_property
    def _script(self) -> Script:
        return Script(self._variant, self._values, self._suspects)

    @cached_property
    def _fits(self) -> list[Fit]:
        """The causes that count without the examiner: those that repeat, and named slips that have no box."""
        steps = self._task.problem.steps
        numbers = [name for name in self._suspects if steps[name].rule.is_approximate]
        may_repeat = len(numbers) > 1 or catalogue(self._task).misreadings_behind(self._suspects)
        fits = self._script.repeated() if may_repeat else []
        wrong = [name for name in numbers if self._verdicts[name].code == "wrong"]
        unseen = [
            cause
            for name, causes in _named_slips(self._task).items()
            if name not in self._values and any(name in self._task.problem.ancestors[each] for each in wrong)
            for cause in causes
        ]
        return [*fits, *(self._script.among(unseen) if unseen else ())]

    def explained(self) -> set[str]:
        """The boxes of each cause that gives two different values, or one exactly, as filler does not."""
        return {
            name
            for fit in self._fits
            if len({self._values[name] for name in fit.boxes}) > 1 or fit.is_exact
            for name in fit.boxes
        }

    def once(self, settled: Verdicts | None = None) -> dict[str, Verdict]:
        """New verdicts, so that each cause costs its first box alone. Those in `settled` stand."""
        changed = dict(settled or {})
        for fit in self._fits:
            first, *others = fit.boxes
            if changed.keys().isdisjoint(fit.boxes) and self._verdicts[first].code != "follow-through":
                changed[first] = self._first(first, fit.cause)
                changed |= dict.fromkeys(others, self._again(first, _ids(fit.cause)))
        alike = defaultdict(list)
        for name in self._suspects:
            if self._verdicts[name].code == "slip" and name not in changed:
                alike[self._verdicts[name].reasons[0]].append(name)
        for first, *others in alike.values():
            changed |= dict.fromkeys(others, self._again(first, ()))
        return changed

    def _first(self, name: str, cause: Cause) -> Verdict:
        verdict, box = self._verdicts[name], self._task.boxes[name]
        if verdict.code == "slip":
            said = () if verdict.reasons[0].code == "named_slip" else cause.reasons
            return verdict._replace(reasons=(*verdict.reasons, *said, *_ids(cause)))
        if cause.slip is None:
            return Verdict("wrong", NONE, (*cause.reasons, *_ids(cause)), is_explained=True)
        step = self._task.problem.steps[cause.steps[0]]
        kept = (cause.slip.marks or NONE) / (step.marks or 1) * self._task.worth(step.name)
        return Verdict("slip", min(kept / (box.marks or 1), FULL), (*cause.reasons, *_ids(cause)))

    def _again(self, first: str, ids: Reasons) -> Verdict:
        share = self._task.policy.follow_through
        said = because("charged_once", box=self._task.boxes[first].name)
        return Verdict("follow-through", share, (said, *earns_share(share), *ids), source=first)

    def accepted(self, decisions: Sequence[Accepted]) -> dict[str, Verdict]:
        """New verdicts for the boxes that the accepted causes explain."""
        if not (decisions and self._suspects):
            return {}
        known = {cause: each for each in decisions if (cause := cause_by_id(self._task, each.cause_id))}
        changed: dict[str, Verdict] = {}
        for fit in self._script.among(list(known)) if known else ():
            for name, verdict in self._method_marks(fit, {part: known[part] for part in fit.cause.parts}):
                # Two causes can reach one blank checkpoint, and it is charged if either charges it.
                changed[name] = min(verdict, changed.get(name, verdict), key=lambda each: each.share or NONE)
        return changed

    def _method_marks(self, fit: Fit, decisions: Mapping[Cause, Accepted]) -> Iterator[tuple[str, Verdict]]:
        task, verdicts = self._task, self._verdicts
        blank = [n for n, box in task.boxes.items() if verdicts[n].code == "blank" and n in fit.used]
        kept = self._kept(fit, decisions, blank)
        shares = dict.fromkeys(fit.used, FULL)
        for name in fit.used:
            if name in fit.cause.steps or not task.problem.ancestors[name].isdisjoint(fit.cause.steps):
                shares[name] = task.policy.follow_through
        shares |= kept
        # With `checkpoints = false`, part of the mistaken step's marks may lie in a box that follows through.
        owed = sum(
            (
                marks * (1 - kept[step]) * (verdicts[name].share or NONE)
                for name, box in task.boxes.items()
                if verdicts[name].code == "follow-through"
                for step, marks in box.holds.items()
                if step in kept
            ),
            NONE,
        )
        said = tuple(
            reason
            for cause, decision in decisions.items()
            for reason in ((because("note", text=decision.says),) if decision.says else cause.reasons)
        )
        charged = (n for n in fit.boxes if kept.keys() & task.boxes[n].holds)
        first = next((n for n in blank if n in kept), None) or next(charged, fit.boxes[0])
        for name in fit.boxes:
            box = task.boxes[name]
            earned = sum((marks * shares.get(step, NONE) for step, marks in box.holds.items()), NONE)
            paid = min(owed, earned)
            owed -= paid
            share = max(
                self._rounded(earned - paid, box.marks) / (box.marks or 1), verdicts[name].share or NONE
            )
            reasons: Reasons = (*said, *(_METHOD if len(box.holds) > 1 and share else ()))
            if name == first or box.step.name in kept:
                source = first if len(box.holds) > 1 else ""
                yield (
                    name,
                    Verdict("slip", share, (*reasons, *_ids(fit.cause)), source=source, is_explained=True),
                )
            else:
                again = self._again(first, _ids(fit.cause))
                before = reasons if first in blank and name == fit.boxes[0] else ()
                yield name, again._replace(share=share, reasons=(*before, *again.reasons))
        used = (because("blank_but_used", box=task.boxes[fit.boxes[0]].name),)
        for name in blank:
            if name in kept:
                verdict = Verdict("slip", kept[name], (Reason("blank"), *said), is_explained=True)
                yield name, verdict if kept[name] else verdicts[name]._replace(is_explained=True)
            elif task.policy.implied and task.boxes[name].step.ask == "checkpoint":
                yield name, Verdict("follow-through", shares[name], used, source=first)

    def _rounded(self, marks: Fraction, most: Fraction) -> Fraction:
        """To the nearest half of `mark_step`, but never up to full marks."""
        if (size := self._task.policy.mark_step) is None or marks == most:
            return marks
        return min(round(2 * marks / size) * size / 2, most - size / 2)

    def _kept(
        self, fit: Fit, decisions: Mapping[Cause, Accepted], blank: Sequence[str]
    ) -> dict[str, Fraction]:
        """The steps that are charged, and the share of its marks that each keeps."""
        held = {step for name in (*blank, *fit.boxes) for step in self._task.boxes[name].holds}
        kept = {}
        for decision in decisions.values():
            step = decision.step if decision.step in held else fit.boxes[0]
            kept[step] = min(decision.marks / (self._task.worth(step) or 1), FULL)
        return kept


_METHOD = (Reason("method_marks"),)


def _ids(cause: Cause) -> Reasons:
    return tuple(because("cause", id=part.id) for part in cause.parts)


@lru_cache(maxsize=256)
def _named_slips(task: Task) -> dict[str, list[Cause]]:
    steps = catalogue(task).steps
    named = (name for name in steps if task.problem.steps[name].slips)
    return {name: [cause for cause in steps[name].plain if cause.slip] for name in named}
