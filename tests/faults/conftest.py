import pytest

from tests.faults.approving import sign_in


@pytest.fixture
def submitted(bench, sample):
    bench.submit(bench.routine(sample))
    return sample


@pytest.fixture
def reviewer(bench):
    return sign_in(bench.reviewer)
