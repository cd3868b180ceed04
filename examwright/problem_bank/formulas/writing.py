"""From a tree back to text that `parse` reads as the same formula."""

from examwright.problem_bank.formulas import tree
from examwright.problem_bank.formulas.tree import Node

_BINDING = {"or": 1, "and": 2, "not": 3, "+": 5, "-": 5, "*": 6, "/": 6, "%": 6, "negative": 7, "**": 8}
_ATOM = 9


def binding(node: Node) -> int:
    """How tightly a node holds together: one that binds less than its place asks needs brackets."""
    match node:
        case tree.Branch():
            return 0
        case tree.Comparison():
            return 4
        case tree.Operation():
            return _BINDING[node.operator]
        case tree.Number() if node.value < 0:
            return _BINDING["negative"]
    return _ATOM


def write(node: Node, least: int = 0) -> str:
    text = _bare(node, binding(node))
    return f"({text})" if binding(node) < least else text


def _bare(node: Node, own: int) -> str:
    match node:
        case tree.Number():
            return node.text if node.unit is None else f"{node.text}[{node.unit.text}]"
        case tree.Word():
            return f'"{node.text}"' if "'" in node.text else f"'{node.text}'"
        case tree.Pi():
            return "pi"
        case tree.Name():
            return node.name
        case tree.Column():
            return f"{node.table}.{node.column}"
        case tree.InUnit():
            return f"{write(node.operand, _ATOM)}[{node.unit.text}]"
        case tree.Operation("negative" | "not" as operator, (operand,)):
            return ("-" if operator == "negative" else "not ") + write(operand, own)
        case tree.Operation("**", (base, power)):
            return f"{write(base, _ATOM)}**{write(power, own)}"
        case tree.Operation():
            first, *others = node.operands
            return f" {node.operator} ".join([write(first, own), *(write(each, own + 1) for each in others)])
        case tree.Comparison():
            left, *rights = (write(each, own + 1) for each in node.operands)
            return left + "".join(f" {sign} {right}" for sign, right in zip(node.signs, rights, strict=True))
        case tree.Branch():
            return f"{write(node.then, 1)} if {write(node.condition, 1)} else {write(node.otherwise)}"
        case tree.Call():
            keys = (f"{key}={write(value)}" for key, value in node.keys)
            return f"{node.function}({', '.join([*map(write, node.operands), *keys])})"
