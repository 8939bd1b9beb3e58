"""Uploaded pictures are drawn anew before they are shown, so that nothing else in the file comes along."""

import io
import warnings

from django.utils.translation import gettext as _
from PIL import Image, ImageOps

from labapp.web.errors import Refused

_FORMATS = ("PNG", "JPEG", "WEBP", "GIF", "BMP", "TIFF")


def redrawn(content: bytes, *, longest_side: int, as_format: str, field: str | None = None) -> bytes:
    """The picture's pixels in a file of our own making, which is safe to show and to print."""
    try:
        with warnings.catch_warnings(action="error", category=Image.DecompressionBombWarning):
            picture = ImageOps.exif_transpose(Image.open(io.BytesIO(content), formats=_FORMATS)).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError, Image.DecompressionBombWarning):
        raise Refused(_("This is not a picture that can be read. Use PNG or JPEG."), field) from None
    picture.thumbnail((longest_side, longest_side))
    on_white = Image.new("RGB", picture.size, "white")
    on_white.paste(picture, mask=picture)
    saved = io.BytesIO()
    on_white.save(saved, as_format, quality=85)
    return saved.getvalue()
