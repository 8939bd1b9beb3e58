"""Certificates and packs that were kept outside the lab, where whoever changed its database could not reach them."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import IO

from cryptography import x509

from labapp.audit.chain import Head
from labapp.audit.findings import Findings, NotEvidence
from labapp.audit.pack import layout
from labapp.audit.pack.opening import is_zip, open_pack
from labapp.audit.sealed import foreign_seal, open_certificate, read_whole
from labapp.audit.verification.entries import check_heads
from labapp.certificates.models import Certificate
from labapp.text import Text


@dataclass(frozen=True)
class Witness:
    name: str
    signer: str
    """The fingerprint of the key that sealed it."""
    is_trusted: bool
    head: Head
    pdf_sha256: str = ""


def read_witness(name: str, file: IO[bytes], keys: Sequence[x509.Certificate]) -> Witness:
    """A file whose own seal is broken says nothing about the lab, and is refused as `NotEvidence`."""
    findings = Findings()
    if is_zip(file):
        with open_pack(name, file, keys, findings) as pack:
            if pack.seal and pack.info and (head := pack.head(layout.TRAIL_HEAD_LABEL)):
                return Witness(name, pack.seal.signer.fingerprint, pack.seal.trusted, head)
    else:
        pdf = read_whole(name, file)
        if certificate := open_certificate(name, pdf, keys, findings):
            seal, sha256 = certificate.seal, hashlib.sha256(pdf).hexdigest()
            return Witness(name, seal.signer.fingerprint, seal.trusted, certificate.head, sha256)
    problem = findings.problems.listed[0]
    raise NotEvidence(Text("%(file)s cannot serve as evidence. %(problem)s", file=name, problem=problem))


def check_witnesses(witnesses: Sequence[Witness], findings: Findings) -> None:
    check_heads([(each.name, each.head) for each in witnesses], findings)
    for witness in witnesses:
        findings.checked["outside"] += 1
        if not witness.is_trusted:
            findings.problems.add(foreign_seal(witness.name, witness.signer))
        if witness.pdf_sha256 and not Certificate.objects.filter(pdf=witness.pdf_sha256).exists():
            findings.problems.add(Text("%(file)s is not among this lab's certificates.", file=witness.name))
