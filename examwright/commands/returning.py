"""Commands that give results back to students and to the LMS."""

import click

COMMANDS: tuple[click.Command, ...] = ()
