"""What each box of a question is worth."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from examwright.problem_bank.problem import Problem, Step

Holdings = dict[str, dict[str, Fraction]]  # by box, the marks that it holds of each step


def holdings(problem: Problem, asked: Sequence[Step], *, checkpoints: bool) -> Holdings:
    """Without checkpoints, their marks go pro rata to the answers that use them. Unused ones keep a box."""
    held = {step.name: {step.name: step.marks} for step in asked}
    for step in () if checkpoints else asked:
        users = [each for each in asked if each.ask == "answer" and step.name in problem.ancestors[each.name]]
        if step.ask == "checkpoint" and users:
            del held[step.name]
            weight = sum(each.marks for each in users)
            for each in users:
                held[each.name][step.name] = step.marks * (
                    each.marks / weight if weight else Fraction(1, len(users))
                )
    return held


def in_multiples(exact: Mapping[str, Fraction], size: Fraction) -> dict[str, Fraction]:
    """The nearest multiples of `size` that have the same total. Each box gets some, if there are enough."""
    wanted = {name: marks / size for name, marks in exact.items() if marks}
    total = int(sum(wanted.values()))
    least = int(total >= len(wanted))
    counts = {name: max(int(count), least) for name, count in wanted.items()}
    while excess := sum(counts.values()) - total:
        # In a tie the later box, which is nearer the final answer, does better.
        if excess < 0:
            counts[max(reversed(counts), key=lambda name: wanted[name] - counts[name])] += 1
        else:
            spare = (name for name in counts if counts[name] > least)
            counts[max(spare, key=lambda name: counts[name] - wanted[name])] -= 1
    return {name: size * counts.get(name, 0) for name in exact}
