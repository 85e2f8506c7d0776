import ssl
import threading

import httpx
import pytest

from spansage.engine.errors import InputError
from spansage.web.certificates import authority_of, make_certificate
from spansage.web.serving import address_of, build_server, listen
from spansage.web.state import LOOPBACK, AppState


def test_a_client_that_trusts_the_authority_reaches_the_server(tmp_path):
    site = AppState(tmp_path / "test.db")
    make_certificate(site.database.path, ["bridges.example"])
    authority = authority_of(site.database.path)
    # At the next start, on another address of the office, the same authority still serves.
    server = build_server(site, *make_certificate(site.database.path, ["192.168.1.20"]))
    trust = ssl.create_default_context(cadata=authority.der)
    trust.verify_flags |= ssl.VERIFY_X509_STRICT
    with site.database, listen(site, LOOPBACK, 0) as listener:
        url = address_of(listener, secure=True)
        thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
        thread.start()
        try:
            with httpx.Client(base_url=url, verify=trust, trust_env=False, timeout=60) as client:
                assert client.get("/trust/authority.crt").content == authority.der
                assert authority.fingerprint in client.get("/trust").text
        finally:
            server.should_exit = True
            thread.join()


@pytest.mark.parametrize("name", ["other.example", "notbridges.example", "203.0.113.5"])
def test_the_authority_signs_only_the_names_that_it_was_made_for(tmp_path, name):
    make_certificate(tmp_path / "test.db", ["bridges.example"])
    with pytest.raises(InputError, match="was not made for"):
        make_certificate(tmp_path / "test.db", [name])
