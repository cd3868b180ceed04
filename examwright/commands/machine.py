"""Commands for trying examwright on this machine."""

import click

COMMANDS: tuple[click.Command, ...] = ()
