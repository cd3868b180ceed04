import threading

import pytest

from examwright.faults import InputError
from examwright.jobs.reviewing import session as session_module
from examwright.jobs.reviewing.session import ReviewSession
from examwright.jobs.tables.results import write_results
from examwright.record.opening import changing
from tests.support.web.reviewing import results


def total(exam, student):
    return next(row["total"] for row in results(exam, "grades.csv") if row["student"] == student)


def test_the_results_follow_a_decision_while_the_page_is_open(marker, session, exam, monkeypatch):
    written = threading.Event()
    monkeypatch.setattr(
        session_module, "write_results", lambda *given: (write_results(*given), written.set())
    )
    marker.act("1002", "Q1.ways", "tick", ticks=[0])
    with session.keeping_results():
        assert written.wait(60)
        assert total(exam, "1002") == "6"  # T 2, F 0, ways 2, stress 2, energy 0


def test_a_results_file_that_cannot_be_written_loses_no_decision(marker, session, exam):
    blocked = exam / "results" / "grades.xlsx"
    blocked.unlink()
    blocked.mkdir()
    with pytest.raises(InputError, match=r"grades\.xlsx.*Every decision is saved"), session.keeping_results():
        marker.act("1002", "total", "give", text="7")
    assert total(exam, "1002") == "7"
    blocked.rmdir()
    with ReviewSession(exam).keeping_results():
        pass
    assert blocked.is_file()


def test_the_page_can_be_read_while_a_command_holds_the_record(marker, exam, monkeypatch):
    monkeypatch.setattr(session_module, "_WAIT_TO_WRITE", 0.01)
    seen = marker.row("1002", "total")["seen"]
    with changing(exam, "grade") as record:
        record.commit()
        record.db.execute("BEGIN EXCLUSIVE")
        assert len(marker.get("queue")["items"]) == 5
        assert marker.act("1002", "total", "give", seen, text="7").status_code == 503
    assert marker.act("1002", "total", "give", seen, text="7").status_code == 200
