import pytest

from examwright.jobs.checking.check import check
from examwright.jobs.subjects import load_subject
from examwright.problem_bank import shipped


@pytest.mark.parametrize("name", [*shipped.names(shipped.PROBLEMS), *shipped.names(shipped.PAPERS)])
def test_what_is_shipped_has_no_error_and_no_unacknowledged_warning(name):
    findings = check(load_subject(name), use_tex=False)
    assert list(map(str, findings.errors + findings.warnings)) == []
