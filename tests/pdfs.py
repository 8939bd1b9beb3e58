import subprocess

from labapp.certificates.rendering import render_pdf

_BARE = "A bare page"


def render_bare_page(html, paper, files=None):
    """Much quicker to draw. A certificate still gets the real record and seal."""
    return render_pdf(f"<p>{_BARE}</p>", paper, files)


def pages_of(pdf):
    """Each page's text as Poppler reads it, with every kind of space and line break as one plain space."""
    text = subprocess.run(["pdftotext", "-raw", "-", "-"], input=pdf, capture_output=True, check=True).stdout.decode()
    assert _BARE not in text, "A test that reads a PDF needs the mark real_pdf."
    return [" ".join(page.split()) for page in text.split("\f")[:-1]]


def text_of(pdf):
    return " ".join(pages_of(pdf))
