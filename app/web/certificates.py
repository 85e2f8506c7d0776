"""A certificate authority for one office, so that its phones can use HTTPS on its own network."""

import os
import socket
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address, ip_network
from pathlib import Path
from typing import NamedTuple

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

from spansage.engine.errors import InputError, Place, error_text, quote
from spansage.engine.text import Text

AUTHORITY_LIFE = timedelta(days=3650)
SERVER_LIFE = timedelta(days=397)  # browsers refuse longer; it is made again at each start
_PRIVATE_NETWORKS = (
    *("10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "169.254.0.0/16", "100.64.0.0/10"),
    *("127.0.0.0/8", "::1/128", "fc00::/7"),
)
_NOT_COVERED = Text(
    "this authority was not made for {name}; delete the folder to make another,"
    " which every device must then trust again",
    "この認証局は {name} には使えません。フォルダーを削除すると作り直せますが、"
    "各端末で信頼の設定をやり直す必要があります",
)
_UNUSABLE = Text(
    "the certificates cannot be made or read: {cause}",
    "証明書を作成または読み込みできません：{cause}",
)


class PublicAuthority(NamedTuple):
    """An authority's public certificate, and its SHA-256 fingerprint for people to compare."""

    der: bytes
    fingerprint: str


def https_folder(database_file: Path) -> Path:
    """Return the folder of the keys. It is outside the data folder, so no backup holds them."""
    return database_file.with_name(f"{database_file.name}.https")


def authority_of(database_file: Path) -> PublicAuthority | None:
    """Return the authority that `serve --https` made for a database, if it has."""
    if not (path := https_folder(database_file) / "authority.pem").is_file():
        return None
    certificate = x509.load_pem_x509_certificate(path.read_bytes())
    fingerprint = certificate.fingerprint(hashes.SHA256()).hex(" ").upper()
    return PublicAuthority(certificate.public_bytes(serialization.Encoding.DER), fingerprint)


def own_names() -> list[str]:
    """Return this machine's names, and the private addresses that its name stands for."""
    machine = socket.gethostname().lower()
    names = [machine, f"{machine.partition('.')[0]}.local"]
    with suppress(OSError):
        found = (str(entry[4][0]) for entry in socket.getaddrinfo(machine, None, socket.AF_INET))
        names += [name for name in found if _is_within(_general_name(name), _private_networks())]
    return [name for name in names if name.isascii()]


def make_certificate(database_file: Path, names: Iterable[str]) -> tuple[Path, Path]:
    """Write a server certificate for these names, and return its file and its key's."""
    folder = https_folder(database_file)
    try:
        wanted = list(dict.fromkeys(map(_general_name, ["localhost", "127.0.0.1", *names])))
        folder.mkdir(0o700, parents=True, exist_ok=True)
        if not (folder / "authority.pem").exists():
            _make_authority(folder, wanted)
        _make_server(folder, wanted)
    except (OSError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(_UNUSABLE.format(cause=error_text(error)), Place(str(folder))) from None
    return folder / "server.pem", folder / "server.key"


def _general_name(name: str) -> x509.GeneralName:
    with suppress(ValueError):
        return x509.IPAddress(ip_address(name))
    return x509.DNSName(name.lower().encode("idna").decode())


def _private_networks() -> list[x509.GeneralName]:
    return [x509.IPAddress(ip_network(network)) for network in _PRIVATE_NETWORKS]


def _is_within(name: x509.GeneralName, permitted: Iterable[x509.GeneralName]) -> bool:
    alike = [each.value for each in permitted if type(each) is type(name)]
    if isinstance(name, x509.IPAddress):
        return any(name.value in network for network in alike)
    return any(f".{name.value}".endswith(f".{domain}") for domain in alike)


def _make_authority(folder: Path, names: Sequence[x509.GeneralName]) -> None:
    """It is limited to the office's names and private addresses, so it cannot vouch for a bank."""
    permitted = [*_private_networks(), x509.DNSName("local")]
    for name in names:
        if not _is_within(name, permitted):
            is_address = isinstance(name, x509.IPAddress)
            permitted.append(x509.IPAddress(ip_network(name.value)) if is_address else name)
    key = ec.generate_private_key(ec.SECP256R1())
    subject = _subject(f"Spansage office authority {os.urandom(3).hex()}")
    builder = _builder(subject, subject, key, AUTHORITY_LIFE, is_authority=True)
    builder = builder.add_extension(x509.NameConstraints(permitted, None), critical=True)
    _write(folder / "authority", key, builder.sign(key, hashes.SHA256()))


def _make_server(folder: Path, names: Sequence[x509.GeneralName]) -> None:
    authority = x509.load_pem_x509_certificate((folder / "authority.pem").read_bytes())
    signer = serialization.load_pem_private_key((folder / "authority.key").read_bytes(), None)
    assert isinstance(signer, ec.EllipticCurvePrivateKey)
    constraints = authority.extensions.get_extension_for_class(x509.NameConstraints).value
    for name in names:
        if not _is_within(name, constraints.permitted_subtrees or ()):
            raise InputError(_NOT_COVERED.format(name=quote(name.value)), Place(str(folder)))
    key = ec.generate_private_key(ec.SECP256R1())
    builder = _builder(_subject("Spansage server"), authority.subject, key, SERVER_LIFE)
    for extension in (
        x509.SubjectAlternativeName(names),
        x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH]),
        x509.AuthorityKeyIdentifier.from_issuer_public_key(signer.public_key()),
    ):
        builder = builder.add_extension(extension, critical=False)
    _write(folder / "server", key, builder.sign(signer, hashes.SHA256()))


def _subject(name: str) -> x509.Name:
    return x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, name)])


def _builder(
    subject: x509.Name,
    issuer: x509.Name,
    key: ec.EllipticCurvePrivateKey,
    life: timedelta,
    *,
    is_authority: bool = False,
) -> x509.CertificateBuilder:
    start = datetime.now(UTC) - timedelta(days=1)  # a phone's clock may be behind
    unused = ("content_commitment", "key_encipherment", "data_encipherment", "key_agreement")
    usage = x509.KeyUsage(
        digital_signature=True,
        key_cert_sign=is_authority,
        crl_sign=is_authority,
        **dict.fromkeys((*unused, "encipher_only", "decipher_only"), False),
    )
    serial, public = x509.random_serial_number(), key.public_key()
    return (
        x509.CertificateBuilder(issuer, subject, public, serial, start, start + life)
        .add_extension(x509.BasicConstraints(is_authority, 0 if is_authority else None), True)
        .add_extension(usage, critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(public), critical=False)
    )


def _write(stem: Path, key: ec.EllipticCurvePrivateKey, certificate: x509.Certificate) -> None:
    pem, key_file = serialization.Encoding.PEM, stem.with_suffix(".key")
    key_file.touch(0o600)
    plain = serialization.NoEncryption()
    key_file.write_bytes(key.private_bytes(pem, serialization.PrivateFormat.PKCS8, plain))
    stem.with_suffix(".pem").write_bytes(certificate.public_bytes(pem))
