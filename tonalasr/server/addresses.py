"""Where a server listens, what it may be called there, and the certificate that it makes for those names."""

import ipaddress
import socket
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path

import ifaddr
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

LOOPBACK_NAMES = ("localhost", "127.0.0.1", "::1")
_VALID_DAYS = 90


def _address(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    with suppress(ValueError):
        return ipaddress.ip_address(host)
    return None


def is_loopback(host: str) -> bool:
    return host == "localhost" or bool((address := _address(host)) and address.is_loopback)


def names_of(host: str) -> list[str]:
    """Those by which a server on `host` can be reached, the likeliest first."""
    if is_loopback(host):
        return list(dict.fromkeys((host, *LOOPBACK_NAMES)))
    own = [host]
    if (address := _address(host)) is not None and address.is_unspecified:
        found = (ip.ip for adapter in ifaddr.get_adapters() for ip in adapter.ips if isinstance(ip.ip, str))
        own = sorted(
            (ip for ip in found if not ip.startswith(("127.", "169.254."))),
            key=lambda ip: ip.startswith("172."),
        )
    machine = socket.gethostname().lower()
    return list(dict.fromkeys((*own, machine, f"{machine}.local", *LOOPBACK_NAMES)))


def make_certificate(names: Sequence[str], path: Path) -> bytes:
    """Write a self-signed certificate and its key to one file, and give the certificate in DER."""
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "tonalasr")])
    others = [
        x509.IPAddress(ip) if (ip := _address(name)) else x509.DNSName(name)
        for name in names
        if name.isascii()
    ]
    certificate = (
        x509.CertificateBuilder(subject, subject, key.public_key(), x509.random_serial_number())
        .not_valid_before(now - timedelta(days=1))
        .not_valid_after(now + timedelta(days=_VALID_DAYS))
        .add_extension(x509.SubjectAlternativeName(others), critical=False)
        .add_extension(x509.ExtendedKeyUsage([x509.ExtendedKeyUsageOID.SERVER_AUTH]), critical=False)
        .sign(key, hashes.SHA256())
    )
    pem = serialization.Encoding.PEM
    private = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    path.write_bytes(certificate.public_bytes(pem) + private)
    return certificate.public_bytes(serialization.Encoding.DER)
