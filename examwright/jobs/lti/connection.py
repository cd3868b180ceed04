"""`lti`: setting an exam up for an LMS."""

from functools import lru_cache
from pathlib import Path
from urllib.parse import urlsplit

from examwright.faults import InputError
from examwright.jobs.finding import find_seat
from examwright.jobs.stored_exam import seats_of
from examwright.lti.lms import Lms
from examwright.lti.own_key import OwnKey, make_key
from examwright.lti.settings import KEY, SETTINGS, Settings, is_secure, read_settings, settings_text
from examwright.problem_bank.folders import decode, read_file
from examwright.record import issued, online, returned
from examwright.record.online import accounts
from examwright.record.opening import reading
from examwright.saving import save


def set_up(folder: Path, url: str | None) -> Settings:
    """Writes the settings for `url`, and a key if there is none. What has been filled in is kept."""
    with reading(folder) as record:
        students = issued.students(record)
    if url is not None:
        if not is_secure(url) or urlsplit(url).query or urlsplit(url).fragment:
            remedy = "Write one such as https://example.edu/quiz."
            raise InputError(None, f"{url} is not the address of a secure site", remedy)
        path, before = folder / SETTINGS, None
        if path.is_file():
            read_settings(folder)
            before = decode(read_file(path), str(path))
        identify_by = "email" if all(each.email or "@" in each.id for each in students) else "id"
        save(path, settings_text(before, url, identify_by).encode())
    settings = read_settings(folder)
    if not (folder / KEY).exists():
        make_key(folder / KEY)
    return settings


def lms_of(folder: Path) -> Lms:
    """It follows edits to the settings, and otherwise keeps the keys and the token that it has fetched."""
    return _kept(folder / KEY, read_file(folder / KEY), read_settings(folder).model_dump_json())


@lru_cache(maxsize=4)
def _kept(key: Path, key_content: bytes, settings: str) -> Lms:
    return Lms(Settings.model_validate_json(settings), OwnKey(key))


def forget(folder: Path, student: str) -> str:
    """Frees a student's paper for another account, and revokes the link that the old one was given."""
    with reading(folder) as record:
        seat = find_seat(seats_of(record, returned.returns(record)), student).id
    with online.opened(folder) as stored:
        stored.tokens([seat], revoked=[seat])
    with accounts.opened(folder) as known:
        known.forget(seat)
    return seat
