"""A problem's tables and charts, with their headings, symbols and units, as LaTeX for its data sheets."""

from examwright.faults import Place
from examwright.problem_bank.problem import Chart, Problem, Quantity
from examwright.problem_bank.tables import Table
from examwright.problem_bank.units import Unit
from examwright.problem_bank.values import Value
from examwright.templates.markdown import Text
from examwright.templates.maths.quantities import given_maths, unit_maths
from examwright.templates.maths.symbols import symbol_maths
from examwright.templates.paper.charts import ChartLine, Plot, plot_latex
from examwright.templates.paper.data_sheets import DataTable, data_table_latex
from examwright.templates.tex.escaping import latex


def table_latex(problem: Problem, table: Table, decimal: str | None, line_ems: float = 42) -> str:
    """`line_ems` is the width of the page's text, in ems of its type."""
    place = problem.file.place("tables", table.name)
    columns = [table.columns[name] for name in table.headings]
    headers = (
        _with_unit(_words(table.headings[column.name], place, decimal), column.unit) for column in columns
    )
    rows = (tuple(column.texts[row] for column in columns) for row in table.printed_rows)
    return data_table_latex(
        DataTable(_words(table.title, place, decimal), tuple(headers), tuple(rows), decimal), line_ems
    )


def chart_latex(problem: Problem, chart: Chart, decimal: str | None) -> str:
    place = problem.file.place("charts", chart.y.name)
    lines = []
    for curve in chart.curves:
        settings = (
            _setting(problem.quantities[name], value, place, decimal) for name, value in curve.values.items()
        )
        lines.append(ChartLine(latex(", ".join(settings)), curve.points))
    x_label, y_label = (
        _with_unit(f"{_words(quantity.label, place, decimal)} ${symbol_maths(quantity)}$", quantity.unit)
        for quantity in (chart.x, chart.y)
    )
    title = _words(chart.title, place, decimal)
    return plot_latex(Plot(title, x_label, y_label, tuple(lines), chart.log_x, chart.log_y, decimal))


def _setting(quantity: Quantity, value: Value, place: Place, decimal: str | None) -> str:
    if isinstance(value, str):
        return _words(quantity.words[value], place, decimal)
    return f"${symbol_maths(quantity)} = {given_maths(value, quantity.unit, decimal)}$"


def _words(markdown: str, place: Place, decimal: str | None) -> str:
    return Text(markdown, place, inline=True, decimal=decimal).latex({})


def _with_unit(words: str, unit: Unit) -> str:
    return latex(f"{words} (${unit_maths(unit)}$)" if unit.text else words)
