"""Reading a request, and refusing one."""

from typing import TypeVar

from flask import Response, abort, current_app, jsonify, request
from pydantic import TypeAdapter, ValidationError
from werkzeug.exceptions import HTTPException

from examwright.faults import InputError, os_error
from examwright.jobs.reviewing.changes.deciding import ReadingError
from examwright.jobs.reviewing.changes.stamps import StaleError
from examwright.record.opening import BusyError

Body = TypeVar("Body")


def body(shape: type[Body]) -> Body:
    if not request.is_json:
        abort(415, "Send JSON.")
    try:
        return TypeAdapter(shape).validate_json(request.get_data(), strict=True)
    except ValidationError:
        abort(400, "That request cannot be read. Load the page again.")


def refusal(error: Exception) -> tuple[Response, int]:
    error = os_error(error) if isinstance(error, OSError) else error
    if isinstance(error, HTTPException):
        message, status = str(error.description), error.code or 500
    elif isinstance(error, InputError):
        message, status = str(error.fault), {StaleError: 409, BusyError: 503}.get(type(error), 400)
    else:
        message, status = f"examwright failed ({error!r:.200}). Nothing stored is lost.", 500
        current_app.logger.error(message)
    if "/api/" not in request.path:
        return Response(message, mimetype="text/plain"), status
    about = dict(zip(("seat", "target"), error.about, strict=True)) if isinstance(error, ReadingError) else {}
    return jsonify(error=message, **about), status
