import subprocess

from labapp.certificates.rendering import render_pdf

_BARE = "A bare page"


def render_bare_page(html, paper, files):
    """For a certificate with the real record and seal, which is much quicker to draw."""
    return render_pdf(f"<p>{_BARE}</p>", paper, files)


def pages_of(pdf):
    """Each page's text as Poppler reads it, with every kind of space and line break as one plain space."""
    text = subprocess.run(["pdftotext", "-raw", "-", "-"], input=pdf, capture_output=True, check=True).stdout.decode()
    assert _BARE not in text, "A test that reads a certificate needs the mark real_pdf."
    return [" ".join(page.split()) for page in text.split("\f")[:-1]]


def text_of(pdf):
    return " ".join(pages_of(pdf))
