"""Finding the sample or the test that an address names."""

from typing import Any

from django.shortcuts import get_object_or_404

from labapp.samples.models import Sample, Test


def sample_or_404(number: str) -> Sample:
    return get_object_or_404(Sample.objects.select_related("customer", "maker"), number=number)


def entry_or_404(number: str, entry: int) -> Test:
    sample = sample_or_404(number)
    test = get_object_or_404(Test, sample=sample, number=entry).typed
    test.sample = sample
    return test


def about(sample: Sample, title: str) -> dict[str, Any]:
    """The context of a form that belongs to a sample."""
    return {"sample": sample, "title": title, "back": sample.get_absolute_url()}
