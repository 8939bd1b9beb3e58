"""The form of each kind of test."""

from labapp.samples.forms.base import TestForm
from labapp.samples.forms.chain_tests import LengthForm, PreloadForm, TensileForm, VisualForm
from labapp.samples.forms.dimensions import DimensionsForm
from labapp.samples.forms.fatigue import RunForm
from labapp.samples.forms.wear import WearForm

_FORMS = (VisualForm, DimensionsForm, PreloadForm, LengthForm, TensileForm, RunForm, WearForm)

TEST_FORMS: dict[str, type[TestForm]] = {form.kind: form for form in _FORMS}
