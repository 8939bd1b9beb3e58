"""The customers and makers that the lab knows."""

from labapp.samples.models import Customer, Maker

_MOST_SUGGESTIONS = 2000


def recent_names(model: type[Customer | Maker]) -> list[str]:
    """To suggest while one is typed."""
    return sorted(model.objects.order_by("-pk").values_list("name", flat=True)[:_MOST_SUGGESTIONS])
