"""Content as LaTeX, HTML or plain text. Calling a renderer prints a span."""

from abc import ABC, abstractmethod
from collections.abc import Mapping

from examwright.templates.content.model import Equation, Given, Line, Remark
from examwright.templates.markdown import Text
from examwright.templates.spans import Maths, Span, Strong, Typed, Words


class Renderer(ABC):
    def __call__(self, span: Span) -> str:
        match span:
            case str():
                return self.text(span)
            case Words():
                return span.text.printed(self.markdown, span.values)
            case Maths():
                return self.maths(span.latex)
            case Typed():
                return self.typed(span.text)
            case Strong():
                return self.strong(self(span.inside))
        return self.join([self(piece) for piece in span])

    def line(self, line: Line) -> str:
        return self.equation(line) if isinstance(line, Equation) else self.remark(line)

    def remark(self, remark: Remark) -> str:
        marks = "" if remark.marks is None else f" [{remark.marks.maths.replace('{,}', ',')}]"
        return self((remark.says, marks))

    def given(self, given: Given) -> str:
        if given.amounts:
            return self.maths("=".join((given.symbol, *given.amounts)))
        return self.text(f"{given.name.replace('_', ' ')}: {given.word}")

    def typed(self, text: str) -> str:
        return self.text(text)

    def join(self, printed: list[str]) -> str:
        return "".join(printed)

    @abstractmethod
    def text(self, text: str) -> str: ...

    @abstractmethod
    def markdown(self, text: Text, values: Mapping[str, object]) -> str: ...

    @abstractmethod
    def maths(self, maths: str) -> str: ...

    @abstractmethod
    def strong(self, printed: str) -> str: ...

    @abstractmethod
    def equation(self, equation: Equation) -> str: ...
