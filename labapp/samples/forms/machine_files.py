from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from labapp.samples.actions.machine_files import FileReading
from labapp.samples.forms.examined import ExaminedForm
from labapp.samples.models import Recording, Sample, Test
from labapp.samples.queries.files import Chart, chart_of, other_uses, set_aside
from labapp.web.forms import LabForm, version_field


class WithRecording(ExaminedForm):
    """For a form whose values can come from a machine's file. Call `offer_machine_file` once it has its fields."""

    sample: Sample
    test: Test | None
    recording: Recording | None = None
    reading: FileReading | None = None
    """Of a file that has just been sent."""

    def offer_machine_file(self, kind: str) -> None:
        self.recording_kind = kind
        self.recordings = Recording.objects.filter(upload__sample=self.sample, kind=kind).select_related("upload")
        chosen = self.data.get("recording") if self.is_bound else self.test and self.test.recording_id
        if str(chosen).isdecimal() and len(str(chosen)) < 18:
            self.recording = self.recordings.filter(pk=int(str(chosen))).first()
        self.initial["recording"] = chosen
        self.fields["recording"] = forms.ModelChoiceField(self.recordings, required=False, widget=forms.HiddenInput)
        for name in self.recording.measured_keys if self.recording else ():
            self.fields.pop(name, None)

    def is_multipart(self) -> bool:
        return True

    def chart(self) -> Chart | None:
        return chart_of(self.sample, self.recording) if self.recording else None

    def set_aside(self) -> list[str]:
        return set_aside(self.recording) if self.recording else []

    def curves_of_the_file(self) -> list[Recording]:
        if not self.recording:
            return []
        together = self.recordings.filter(upload=self.recording.upload).defer("plot").order_by("pk")
        alike = {each.position: each for each in together if each.answers == self.recording.answers}
        return list(alike.values()) if len(alike) > 1 else []

    def other_uses(self) -> list[str]:
        return other_uses(self.recording, self.test) if self.recording else []


class AttachmentFields(LabForm):
    caption = forms.CharField(label=_("Caption"), max_length=200, required=False)
    is_printed = forms.BooleanField(label=_("Print this photo on the certificate"), required=False)


class AttachForm(AttachmentFields):
    field_order = ["file"]

    file = forms.FileField(label=_("Photo or document"), help_text=_("Up to 25 MB."))


class AttachmentForm(AttachmentFields):
    version = version_field()

    def __init__(self, *args: Any, is_picture: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not is_picture:
            del self.fields["is_printed"]
