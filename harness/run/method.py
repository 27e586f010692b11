"""How a method's command hands over its result."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from typing import TYPE_CHECKING, Any

import click

from ..writing.results import Json, to_json
from ..writing.terminal import console, notice
from .folder import ReportFolder, report_options
from .options import date_option, json_option

if TYPE_CHECKING:
    from rich.console import RenderableType


@dataclass(frozen=True)
class Delivery:
    """A result, and the view that shows it. The result's `notices` go to standard error."""

    result: Json
    view: Callable[[Json], "RenderableType"]


def delivers(command: Callable[..., Delivery]) -> Callable[..., None]:
    """Give a command that returns a `Delivery` the output options, and act on them."""

    @json_option
    @date_option
    @report_options
    @functools.wraps(command)
    def deliver(
        *args: Any, as_json: bool, date: datetime, folder: ReportFolder | None, **kwargs: Any
    ) -> None:
        delivery = command(*args, **kwargs)
        written = []
        if folder:
            from .report import method_report

            written = folder.write(method_report(delivery.result, delivery.view, date, folder.inputs))
        for text in delivery.result.get("notices", ()):
            notice(text)
        if as_json:
            click.echo(to_json(delivery.result), nl=False)
        else:
            console().print(delivery.view(delivery.result))
        for text in written:
            notice(text)

    return deliver
