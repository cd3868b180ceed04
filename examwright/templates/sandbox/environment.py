"""Jinja2 for templates that nobody has vouched for: no code, no files, bounded time and memory."""

import re
from collections.abc import Callable, Iterable, Mapping, MutableMapping
from contextvars import ContextVar
from itertools import islice
from traceback import walk_tb
from typing import Any

import jinja2
from jinja2 import nodes
from jinja2.exceptions import SecurityError
from jinja2.runtime import Context, LoopContext
from jinja2.sandbox import SandboxedEnvironment, safe_range
from jinja2.visitor import NodeTransformer

from examwright import limits
from examwright.faults import InputError, Place, suggest
from examwright.templates.sandbox import budget
from examwright.templates.sandbox.givens import NumberGiven, WordGiven
from examwright.templates.tex.escaping import is_latex, latex
from examwright.templates.tex.unicode_text import typeset_text

ValuePrinter = Callable[[str | float], str]

_PRINTER: ContextVar[ValuePrinter] = ContextVar("printer")
_FILTERS = (
    *("abs", "capitalize", "default", "first", "float", "int", "last", "length", "list", "lower", "map"),
    *("max", "min", "rejectattr", "reverse", "selectattr", "sort", "title", "trim", "upper"),
)
_METHODS = {"items", "keys", "values", "get", "lower", "upper", "startswith", "endswith", "value"}
_TAG_ALONE = re.compile(r"^[ \t]*(<([%#])(?:(?!\2>).)*?)(-?\2>)[ \t]*\n", re.MULTILINE)


def as_latex(value: str | float) -> str:
    """How a LaTeX template prints a value: text is escaped unless it is marked as LaTeX."""
    if isinstance(value, str):
        return value if is_latex(value) else typeset_text(value)
    return value.in_latex if isinstance(value, NumberGiven) else bare(value)


def bare(value: str | float) -> str:
    """Without a unit, and without the noise of binary fractions."""
    return value if isinstance(value, str) else f"{value:.12g}"


def _printable(value: object) -> str | float:
    if isinstance(value, (str, int, float)):
        return value.shown if isinstance(value, WordGiven) else value
    if isinstance(value, jinja2.Undefined):
        value._fail_with_undefined_error()
    raise TypeError("only a word or a number can be printed")


@jinja2.pass_context  # Asking for the context keeps Jinja from running this while it compiles.
def _print(_: Context, value: Any) -> Any:
    if is_latex(value):
        return value
    return _PRINTER.get()(_printable(value))


def _join(values: Iterable[object], between: str = "") -> str:
    pieces = [piece for value in budget.paced(values) for piece in (between, _printable(value))][1:]
    if any(is_latex(piece) or isinstance(piece, NumberGiven) for piece in pieces):
        return _concat(map(_PRINTER.get(), pieces))
    return budget.joined(map(bare, pieces))


def _concat(pieces: Iterable[str]) -> str:
    """What a macro or block gives has been printed already, and must not be escaped again."""
    return latex(budget.joined(pieces))


def _replace(text: str, old: str, new: str) -> str:
    budget.BUDGET.get().charge(text.count(old) * len(new))
    return text.replace(old, new)


class _Meter(NodeTransformer):
    """Routes every loop, and every expression that can make something large, through the budget."""

    def generic_visit(self, node: nodes.Node, *args: Any, **kwargs: Any) -> nodes.Node:
        node = super().generic_visit(node)
        if isinstance(node, nodes.For):
            node.iter = _filtered(node.iter, "paced")
        elif isinstance(node, nodes.Concat):
            return _filtered(nodes.List(node.nodes), "join")
        elif isinstance(node, nodes.Tuple) and node.ctx != "load":
            return node
        elif isinstance(
            node,
            nodes.Filter | nodes.Test | nodes.Compare | nodes.Getitem | nodes.List | nodes.Tuple | nodes.Dict,
        ):
            return _filtered(node, "metered")
        return node


def _filtered(node: nodes.Node, name: str) -> nodes.Filter:
    return nodes.Filter(node, name, [], [], None, None, lineno=node.lineno)


class Sandbox(SandboxedEnvironment):
    """`<< value >>`, `<% statement %>` and `<# comment #>`, as LaTeX has its own uses for braces."""

    intercepted_binops = frozenset(budget.OPERATORS)
    concat = staticmethod(_concat)

    def __init__(self, loader: jinja2.BaseLoader | None = None) -> None:
        super().__init__(
            *("<%", "%>", "<<", ">>", "<#", "#>"),
            undefined=jinja2.StrictUndefined,
            finalize=_print,
            keep_trailing_newline=True,
            optimized=False,
            auto_reload=False,
            loader=loader or jinja2.DictLoader({}),
        )
        self.globals = {"range": safe_range}
        self.filters = {name: self.filters[name] for name in _FILTERS} | {
            "join": _join,
            "replace": _replace,
            "format": lambda form, *values: budget.remainder(form, values),
            "round": lambda value, places=0: round(float(value), places),
            "string": lambda value: bare(_printable(value)),
            "metered": budget.metered,
            "paced": budget.paced,
        }
        self.tests |= {
            "odd": lambda value: float(value) % 2 == 1,
            "even": lambda value: float(value) % 2 == 0,
            "divisibleby": lambda value, by: float(value) % by == 0,
        }

    def _parse(self, source: str, name: str | None, filename: str | None) -> nodes.Template:
        # A tag alone on its line leaves no blank line. Its line break moves inside it, to keep the count.
        source = _TAG_ALONE.sub("\\1\n\\3", source.replace("\r\n", "\n"))
        if any(islice(self.lex(source, name, filename), limits.TEMPLATE_TOKENS, None)):
            raise budget.OverBudgetError(f"has over {limits.TEMPLATE_TOKENS:,} words and signs in its tags")
        tree: nodes.Template = _Meter().visit(super()._parse(source, name, filename))
        tree.set_environment(self)
        return tree

    def make_globals(self, d: MutableMapping[str, Any] | None) -> MutableMapping[str, Any]:
        """Each rendering copies them, which is slow with Jinja's own chain of mappings."""
        return {**self.globals, **(d or {})}

    def getattr(self, obj: Any, attribute: str) -> Any:
        if type(obj) is dict and attribute in obj:  # The usual case, and much quicker this way.
            return obj[attribute]
        if type(obj) is LoopContext and attribute == "first":
            return obj.first
        return super().getattr(obj, attribute)

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        """Data, and the few methods that can neither change anything nor make anything large."""
        if attr.startswith("_"):
            return False
        if isinstance(obj, str | int | float | list | dict):
            return attr in _METHODS
        if callable(value) and not isinstance(value, jinja2.runtime.Macro):
            return isinstance(obj, LoopContext)
        return super().is_safe_attribute(obj, attr, value)

    def wrap_str_format(self, value: Any) -> None:
        """Jinja would let `str.format` past the check above, and it can pad to any width."""

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        return budget.metered(budget.OPERATORS[operator](left, right))

    def call(self, context: Context, callee: Any, /, *args: Any, **kwargs: Any) -> Any:
        budget.metered((args, [value for name, value in kwargs.items() if not name.startswith("_")]))
        return super().call(context, callee, *args, **kwargs)

    def fill(
        self,
        template: Callable[[], jinja2.Template],
        values: Mapping[str, object],
        place: Place,
        printer: ValuePrinter = as_latex,
    ) -> str:
        """Compile or fetch a template and render it. `place` is where its first line is."""
        spending, printing = budget.BUDGET.set(budget.Budget()), _PRINTER.set(printer)
        try:
            return template().render(values)
        except InputError:
            raise
        except Exception as error:  # A template can cause nearly any of Python's errors.
            raise InputError(_place_of(error, place), *_explain(error, values)) from error
        finally:
            budget.BUDGET.reset(spending)
            _PRINTER.reset(printing)


_AUTHORS = Sandbox()


class Snippet:
    """A template that an author wrote: a statement, a label, a figure or a phrase."""

    def __init__(self, source: str, place: Place) -> None:
        self.source, self.place = source, place
        self.is_fixed = not any(opening in source for opening in ("<<", "<%", "<#"))
        self._template: jinja2.Template | None = None

    def render(self, values: Mapping[str, object], printer: ValuePrinter = as_latex) -> str:
        if self.is_fixed:
            return latex(self.source)
        return _AUTHORS.fill(self._compiled, values, self.place, printer)

    def _compiled(self) -> jinja2.Template:
        self._template = self._template or _AUTHORS.from_string(self.source)
        return self._template


def _place_of(error: Exception, start: Place) -> Place:
    # Jinja rewrites the traceback, so that a template's frames carry its own file and lines.
    frames = [
        (frame.f_code.co_filename, line)
        for frame, line in walk_tb(error.__traceback__)
        if "__jinja_exception__" in frame.f_globals
    ]
    if not frames:
        return start
    file, line = frames[-1]
    if not file.startswith("<"):
        return Place(file, line)
    return start if start.line is None else Place(start.file, start.line + line - 1)


def _explain(error: Exception, values: Mapping[str, object]) -> tuple[str, str]:
    match error:
        case budget.OverBudgetError():
            return f"the template {error}", "Look for a loop that never ends, or simplify it."
        case RecursionError():
            return "the template is nested too deeply", "Look for a macro that calls itself."
        case jinja2.TemplateNotFound():
            return f"the template {error.name} cannot be included here", "Write its text in place."
        case jinja2.TemplateSyntaxError():
            remedy = "Check each << >> and <% %>. In maths, write \\ll for <<."
            return f"the template cannot be read: {str(error.message).rstrip('.')}", remedy
        case jinja2.UndefinedError() if name := re.fullmatch(r"'(\w+)' is undefined", str(error)):
            return f"{name[1]} is not a value that can be printed here", suggest(name[1], values)
        case SecurityError():
            return "the template reaches for something that is not a value", "Use only its named values."
    return f"the template fails: {str(error).rstrip('.')}", "Mend what is between << >> or <% %> there."
