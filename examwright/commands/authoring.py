"""Commands for finding, writing and checking problems and exams."""

import click

COMMANDS: tuple[click.Command, ...] = ()
