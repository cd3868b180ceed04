"""Commands that issue papers."""

import click

COMMANDS: tuple[click.Command, ...] = ()
