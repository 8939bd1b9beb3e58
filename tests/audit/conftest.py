from datetime import timedelta

import pytest

from labapp.cli import main
from labapp.equipment import actions as equipment


@pytest.fixture
def certificate(bench, sample):
    return bench.certify(bench.routine(sample))


@pytest.fixture
def calibration(bench):
    """Of the machine that every tensile test then uses."""
    by, first = {"actor": bench.technician, "now": bench.tick()}, bench.now.date() - timedelta(days=100)
    details = {"name": "Machine", "serial": "1", "measures": "force"}
    machine = equipment.add_instrument(code="M-1", details=details, **by)
    values = {"calibrated_date": first, "due_date": first + timedelta(days=365), "certificate_number": "CAL-1"}
    file = equipment.CertificateFile("cal 1.pdf", b"a calibration certificate")
    calibration = equipment.record_calibration(instrument=machine, values=values, file=file, reason="Late", **by).row
    bench.instruments["tensile"] = [machine]
    return calibration


@pytest.fixture
def run(capsys, monkeypatch):
    """The command in this process, on the tests' own database. Gives its exit status, output and errors."""
    monkeypatch.setattr("labapp.commands.lab.open_lab", lambda: None)

    def run(*arguments):
        status = main([str(each) for each in arguments])
        return status, *capsys.readouterr()

    return run
