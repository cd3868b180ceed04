"""What is read from a table, and where: the row, the next size, or the two rows to interpolate between."""

from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from examwright.problem_bank.formulas import tree
from examwright.problem_bank.formulas.arithmetic import FAILURES, NoValueError, equal
from examwright.problem_bank.formulas.compiling import compiled
from examwright.problem_bank.formulas.lookups import TABLE_FUNCTIONS, in_row, in_si
from examwright.problem_bank.formulas.tree import Node
from examwright.problem_bank.tables import TableColumn
from examwright.problem_bank.values import Value, Values
from examwright.templates.maths.calculation import Working
from examwright.templates.maths.conditions import Condition, Side, compared
from examwright.templates.maths.leaves import Cell
from examwright.templates.maths.printer import Printer
from examwright.templates.maths.symbols import name_maths

if TYPE_CHECKING:
    from examwright.templates.maths.plans import Plan


class _OfTable:
    def __init__(self, call: tree.Call, plan: "Plan") -> None:
        named = [
            each
            for each in call.operands[: TABLE_FUNCTIONS[call.function][0]]
            if isinstance(each, tree.Column)
        ]
        self._call, self._plan, self._notation = call, plan, plan.notation
        self._table = plan.scope.tables[named[0].table]
        self._columns = [self._table.columns[each.column] for each in named]
        self._title = self._notation.words(self._table.title, self._table.name)
        self._is_whole = call == plan.node  # the step is the cell itself, so it needs no second symbol

    def _cell(self, column: TableColumn, row: int, is_named: bool = False) -> Node:
        cell = column.cells[row]
        if not isinstance(cell, float):
            return tree.Word(cell or "")
        return Cell(
            cell, column.texts[row].removeprefix("+"), column.unit, name_maths(column.name) * is_named
        )

    def _text(self, column: TableColumn, row: int) -> str:
        return Printer(self._notation).maths(self._cell(column, row))

    def _entry(self, column: TableColumn, row: int) -> str:
        return f"{name_maths(column.name)}={self._text(column, row)}"

    def _heading(self, entries: list[str]) -> str:
        return self._title + r"{:}\ " + self._notation.comma.join(entries)


class Reading(_OfTable):
    """`lookup`, `next_up`, `next_down` and the interpolations. A way is the row or the two rows used."""

    def __init__(self, call: tree.Call, plan: "Plan") -> None:
        super().__init__(call, plan)
        self._keys = [(self._table.columns[key], compiled(value, plan.scope)) for key, value in call.keys]
        self._at = None if call.function == "lookup" else Side(call.operands[-1], plan)
        self._sizes = in_si(self._columns[0])
        self._rows: dict[tuple[Value, ...], list[int]] = {}
        self._sides: dict[int, Side] = {}
        self._texts: dict[tuple[int, ...], list[str]] = {}

    def take(self, values: Values, working: Working) -> Hashable:
        rows = self._rows_for(tuple(read(values) for _, read in self._keys))
        if self._at is None:
            working.add((self._heading(self._entries((rows[0],))),), is_reason=self._is_whole)
            return (rows[0],)
        at = self._at.read(values)
        same = [row for row in rows if equal(self._sizes[row], at)][:1]
        below = [row for row in rows if self._sizes[row] < at][-1:] * (not same)
        above = [row for row in rows if self._sizes[row] > at][:1] * (not same)
        sides = [*map(self._side, below), self._at, *map(self._side, above)]
        between = compared(sides, ["<"] * (len(sides) - 1), values, working)
        used = tuple(same or {"next_up": above, "next_down": below}.get(self._call.function, below + above))
        if not used or (len(self._columns) == 2 and not same and len(used) < 2):
            raise NoValueError("it reads outside its table")
        working.add((self._heading([*self._entries(used), between]),), is_reason=True)
        return used

    def becomes(self, way: Hashable) -> Node:
        assert isinstance(way, tuple)
        if len(way) == 1:
            return self._cell(self._columns[-1], way[0], is_named=self._at is None and not self._is_whole)
        (x0, x1), (y0, y1) = ([self._cell(column, row) for row in way] for column in self._columns)
        x = self._call.operands[-1]
        if self._call.function == "interpolate":
            return _of("+", y0, _of("*", _of("/", _of("-", x, x0), _of("-", x1, x0)), _of("-", y1, y0)))
        logs = [tree.Call("ln", (_of("/", each, x0),)) for each in (x, x1)]
        return _of("*", y0, _of("**", _of("/", y1, y0), _of("/", *logs)))

    def _rows_for(self, keys: tuple[Value, ...]) -> list[int]:
        """In rising order of the first column."""
        if keys not in self._rows:
            tests = [(in_si(column), key) for (column, _), key in zip(self._keys, keys, strict=True)]
            rows = [
                row
                for row in range(len(self._sizes))
                if all(column.cells[row] is not None for column in self._columns)
                and all(cells[row] is not None and equal(cells[row], key) for cells, key in tests)
            ]
            if not rows:
                raise NoValueError("no row fits")
            self._rows[keys] = sorted(rows, key=lambda row: self._sizes[row] or 0.0)
        return self._rows[keys]

    def _side(self, row: int) -> Side:
        if row not in self._sides:
            self._sides[row] = Side(self._cell(self._columns[0], row), self._plan)
        return self._sides[row]

    def _entries(self, rows: tuple[int, ...]) -> list[str]:
        if rows not in self._texts:
            entries = self._texts[rows] = [self._key(index, rows[0]) for index in range(len(self._keys))]
            if self._at is None and not (self._is_whole and entries):
                entries.append(self._entry(self._columns[0], rows[0]))
        return self._texts[rows]

    def _key(self, index: int, row: int) -> str:
        """By the problem's own symbol and words, where a given or a step picks the row."""
        column, picker = self._keys[index][0], self._call.keys[index][1]
        if not isinstance(picker, tree.Name):
            return self._entry(column, row)
        cell = column.cells[row]
        text = self._notation.value(picker.name, cell) if isinstance(cell, str) else self._text(column, row)
        return f"{self._notation.symbol(picker.name)}={text}"


class FirstRow(_OfTable):
    """`first`: the row that fits, and why it does."""

    def __init__(self, call: tree.Call, plan: "Plan") -> None:
        super().__init__(call, plan)
        self._tests = {}
        for row, cell in enumerate(self._columns[0].cells):
            try:
                if cell is not None:
                    self._tests[row] = compiled(in_row(call.operands[1], self._table, row), plan.scope)
            except FAILURES:
                continue  # a row with a blank cell is not on offer
        self._shown: dict[int, tuple[str, Condition]] = {}

    def take(self, values: Values, working: Working) -> Hashable:
        row = next((row for row, fits in self._tests.items() if fits(values)), None)
        if row is None:
            raise NoValueError("no row fits")
        if row not in self._shown:
            heading = self._heading([self._entry(self._columns[0], row)])
            self._shown[row] = heading, Condition(self._in_row(self._call.operands[1], row), self._plan)
        heading, condition = self._shown[row]
        working.add((heading,))
        condition.explain(values, working)
        return row

    def becomes(self, way: Hashable) -> Node:
        assert isinstance(way, int)
        return self._cell(self._columns[0], way, is_named=not self._is_whole)

    def _in_row(self, node: Node, row: int) -> Node:
        """As `in_row`, but each cell keeps its column's symbol."""
        change = partial(self._in_row, row=row)
        match node:
            case tree.Column(self._table.name, name):
                return self._cell(self._table.columns[name], row, is_named=True)
            case tree.Call(function, operands) if function in TABLE_FUNCTIONS:
                count = TABLE_FUNCTIONS[function][0]
                rest = tree.with_children(replace(node, operands=operands[count:]), change)
                assert isinstance(rest, tree.Call)
                return replace(rest, operands=operands[:count] + rest.operands)
        return tree.with_children(node, change)


def _of(operator: str, *operands: Node) -> Node:
    return tree.Operation(operator, operands)
