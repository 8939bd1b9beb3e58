"""Shows beside a form's fields what `samples.checks` has to say of its values."""

from labapp.samples.checks.entries import Examination
from labapp.web.forms import LabForm


class ExaminedForm(LabForm):
    def field_for(self, key: str) -> str:
        """The field at which a value of the actions is spoken of."""
        return key

    def show(self, examination: Examination) -> None:
        """A field says one thing at a time, and first what it could not read."""
        for name in map(self.field_for, examination.missing):
            if self._is_free(name):
                self.add_error(name, self.fields[name].error_messages["required"])
        for refusal in examination.refusals:
            if self._is_free(name := self.field_for(refusal.field or "")):
                self.add_error(name, str(refusal))
        at_fault = set(self.errors)
        for question in examination.questions:
            if (name := self.field_for(question.key)) not in at_fault:
                self.ask_to_confirm(name, question.value, question.words)

    def _is_free(self, name: str) -> bool:
        return name in self.fields and name not in self.errors
