"""From what the file reader found to what a test keeps. Forces stay in the file's own digits and unit."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from django.utils.translation import gettext as _

from labapp.rules import Quantity
from labapp.samples.models import FatigueRun, Recording, TensileRun, Test
from labapp.text import Text
from labapp.web.errors import Refused
from labapp.web.voice import in_each_language, say

if TYPE_CHECKING:
    from labapp.curves import Channel, Curve, CycleLog, Force, MachineFile, Point


def recordings_in(file: "MachineFile", sha256: str, fall_percent: Decimal) -> Iterator[Recording]:
    if file.cycle_log:
        yield _of_cycles(file.cycle_log, file.notes, sha256)
    for position, curve in enumerate(file.curves):
        yield _of_curve(curve, file.notes, position, fall_percent)


def _of_curve(curve: "Curve", file_notes: Iterable[Text], position: int, fall_percent: Decimal) -> Recording:
    from labapp.curves import analyse, curve_plot

    analysis = analyse(curve, fall=fall_percent / 100)
    points = [analysis.summit, *analysis.later_summits] if analysis.summit else []
    if not points or analysis.maximum.force.newtons > points[-1].force.newtons:
        points.append(analysis.maximum)
    facts = {
        "readings": len(curve),
        "maximum": _written(analysis.maximum.force),
        "first_summit": analysis.summit and _written(analysis.summit.force),
        "points": [_point(point) for point in points],
        "flags": [{"kind": each.kind, **_point(each.point)} for each in (*analysis.flags, *analysis.pauses)],
    }
    notes = [_columns(curve.force_channel, curve.extension_channel, curve.time_channel)]
    if loading := analysis.loading:
        facts |= {"seconds": f"{loading.duration_s:.2f}", "mm_per_min": f"{abs(loading.speed_mm_per_min):.2f}"}
        rate, seconds = Decimal(f"{loading.rate_N_per_s:.3g}"), Decimal(f"{loading.duration_s:.1f}")
        notes.append(Text("Loaded at %(rate)s N/s for %(seconds)s s.", rate=rate, seconds=seconds))
    return Recording(
        position=position,
        name=curve.name.replace("\0", "")[:200],
        kind=Recording.Kind.CURVE,
        facts=facts,
        notes=_in_words([*notes, *file_notes, *curve.notes, *analysis.notes]),
        plot=curve_plot(curve, analysis) | {"name": ""},
        fingerprint=curve.fingerprint,
    )


def _of_cycles(log: "CycleLog", file_notes: Iterable[Text], sha256: str) -> Recording:
    from labapp.curves import cycle_plot

    facts = {
        "cycles": log.cycles,
        "collapsed": log.collapsed,
        "max_force": _written(log.max_force),
        "min_force": log.min_force and _written(log.min_force),
    }
    columns = _columns(log.force_channel, log.min_force_channel, log.cycles_channel)
    remarks = [columns, *file_notes, *log.notes]
    if log.min_force and log.min_force.value < 0:
        below = Quantity(log.min_force.value, log.min_force.unit).rounded()
        remarks.append(
            Text("The minimum force is %(force)s, which is compression. It is entered as nought.", force=below)
        )
    notes = _in_words(remarks)
    return Recording(
        position=0, kind=Recording.Kind.CYCLES, facts=facts, notes=notes, plot=cycle_plot(log), fingerprint=sha256
    )


def _written(force: "Force") -> str:
    # A load cell's zero may drift a little below nought.
    return str(Quantity(max(force.value, Decimal(0)), force.unit).rounded(12))


def _point(point: "Point") -> dict[str, Any]:
    return {"index": point.index, "force": _written(point.force)}


def _columns(*channels: "Channel | None") -> Text:
    used = [f"“{each.header or each.column + 1}” [{each.unit}]".removesuffix(" []") for each in channels if each]
    return Text("Columns read: %(columns)s.", columns=used)


def _in_words(notes: list[Text]) -> dict[str, list[str]]:
    return in_each_language(lambda: [say(note).replace("\0", "") for note in notes])


def take_values_from_recording(test: Test) -> None:
    """What the machine measured is not typed, so it cannot differ from the file that is kept beside it."""
    recording = test.recording
    if recording and (recording.upload.sample_id != test.sample_id or recording.kind != test.kind):
        raise Refused(_("This machine file belongs to another sample, or to another kind of test."), "recording")
    if isinstance(test, TensileRun):
        _take_curve(test, recording)
    elif isinstance(test, FatigueRun) and recording:
        test.max_force = recording.force("max_force")
        test.min_force = recording.force("min_force") or test.min_force
        test.cycles = recording.facts["cycles"] if test.cycles is None else test.cycles
        if test.cycles > recording.facts["cycles"]:
            problem = _("The machine's log reaches only %(cycles)s cycles. A higher count needs a newer log.")
            raise Refused(problem % {"cycles": say(recording.facts["cycles"])}, "cycles")


def _take_curve(run: TensileRun, curve: Recording | None) -> None:
    if curve is None:
        run.summit, run.later_summit_reason = 0, ""
        return
    if run.summit >= len(curve.points):
        raise Refused(_("The curve has no such summit."), "summit")
    if run.summit and not run.later_summit_reason.strip():
        raise Refused(_("Say why the first summit is not the failure."), "later_summit_reason")
    run.later_summit_reason = run.later_summit_reason if run.summit else ""
    run.force = Quantity.from_stored(curve.points[run.summit]["force"])
    if curve.facts["first_summit"] and not run.summit:
        if run.ended == TensileRun.Ending.STOPPED:
            raise Refused(_("The curve has a summit, and the standard counts that as failure."), "ended")
        run.ended = TensileRun.Ending.FAILURE
    if "seconds" in curve.facts:
        run.loading_seconds, run.crosshead_mm_per_min = (Decimal(curve.facts[key]) for key in ("seconds", "mm_per_min"))


def curve_document(run: TensileRun) -> dict[str, Any] | None:
    curve = run.recording
    if curve is None:
        return None
    before = [flag for flag in curve.facts["flags"] if flag["index"] < curve.points[run.summit]["index"]]
    return {
        "sha256": curve.upload.file_id,
        "maximum": curve.facts["maximum"],
        "first_summit": curve.facts["first_summit"],
        "later_summit_reason": run.later_summit_reason or None,
        "dips": [flag["force"] for flag in before if flag["kind"] == "dip"],
        "plateaus": [flag["force"] for flag in before if flag["kind"] == "plateau"],
    }


def log_document(run: FatigueRun) -> dict[str, Any] | None:
    log = run.recording
    if log is None:
        return None
    return {"sha256": log.upload.file_id, "cycles": log.facts["cycles"], "collapsed": log.facts["collapsed"]}
