"""Commands that mark what comes back."""

import click

COMMANDS: tuple[click.Command, ...] = ()
