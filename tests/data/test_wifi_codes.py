import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from device.data.wifi import Security, network_of


@pytest.mark.parametrize(
    ("text", "name", "password", "security"),
    [
        ("WIFI:T:WPA;S:Home;P:hunter22;;", "Home", "hunter22", Security.WPA),
        ("wifi:p:hunter22;s:Home;", "Home", "hunter22", Security.WPA),
        (r"WIFI:S:Zoë\'s \"a\;b\" \\;T:SAE;P:a\:b\;c;;", 'Zoë\'s "a;b" \\', "a:b;c", Security.SAE),
        ('WIFI:S:"ABCD";T:WPA2;P:"12345678";;', "ABCD", "12345678", Security.WPA),
        ("WIFI:S:436166c3a9;T:WEP;P:0123456789;;", "Café", "0123456789", Security.WEP),
        ("WIFI:S:20242024;T:WPA;P:hunter22;;\r\n", "20242024", "hunter22", Security.WPA),
        ("WIFI:S:a;b;T:WPA;P:hunter;22;;", "a;b", "hunter;22", Security.WPA),
        (r"WIFI:T:WPA;S:Home\;P:hunter22;;", "Home\\", "hunter22", Security.WPA),
        ("WIFI:T:WPA;S:Home\nP:hunter22", "Home", "hunter22", Security.WPA),
        (r"WIFI:S:A\/B;T:WPA;P:hunter\/2\.2;;", "A/B", "hunter/2.2", Security.WPA),
        ("WIFI:T:WPA;S:Home;CH:6;P:hunter22;V:1;;", "Home", "hunter22", Security.WPA),
        ("WIFI:T:WPA;S:Home;P:hunter22;;SN 4471", "Home", "hunter22", Security.WPA),
        ("WIFI:S:Cafe;T:nopass;P:;;", "Cafe", None, Security.OPEN),
        ("WIFI:S:Cafe;;", "Cafe", None, Security.OPEN),
        ("WIFI:T:WPA2-EAP;S:Work;E:PEAP;I:me;P:hunter22;;", "Work", None, Security.ENTERPRISE),
    ],
)
def test_codes_as_their_makers_write_them(text, name, password, security):
    network = network_of(text)
    assert (network.name, network.security) == (name, security)
    assert next(iter(network.passwords), None) == password
    assert "hunter" not in repr(network)


@pytest.mark.parametrize(
    "text",
    [
        "https://example.com/",
        "WIFI:T:WPA;P:hunter22;;",
        "WIFI:T:WPA;S:Home;;",
        r"WIFI:P:a\\;S:hunter22;S:Home;;",
        f"WIFI:S:{'x' * 33};;",
    ],
)
def test_a_code_that_names_no_one_network(text):
    assert network_of(text) is None


@pytest.mark.parametrize("ending", [";;", ";H:false;;"])
@pytest.mark.parametrize(
    ("written", "password"),
    [
        (r"hunter\=22", r"hunter\=22"),
        (r"hunter\\22", r"hunter\\22"),
        (r"hunter\/2\,2", r"hunter\/2,2"),
        ("hunter22\\", "hunter22\\"),
        ("hunter;V:22", "hunter;V:22"),
        ("hunter;;22", "hunter;;22"),
        ("hunter22;", "hunter22;"),
        ("hunter%2622", "hunter&22"),
        ("hunter&amp;22", "hunter&22"),
        ("hunter22 ", "hunter22"),
        (r"hunter\\,22", "hunter,22"),
    ],
)
def test_a_password_that_was_escaped_wrongly_or_not_at_all_is_tried(written, password, ending):
    assert password in network_of(f"WIFI:T:WPA;S:Home;P:{written}{ending}").passwords


def test_a_plain_password_is_tried_only_once():
    assert network_of("WIFI:T:WPA;P:hunter22;S:Home;;").passwords == ("hunter22",)


awkward = st.lists(st.sampled_from("\\;,:\"' %PS0aé家"), min_size=1, max_size=10).map("".join)


@given(awkward, awkward, st.booleans())
def test_any_name_and_password_come_through_their_escapes(name, password, hidden):
    def escaped(text):
        return re.sub(r'([\\;,:"])', r"\\\1", text)

    network = network_of(f"WIFI:T:WPA;S:{escaped(name)};P:{escaped(password)};H:{hidden};;")
    assert name.encode() in network.names
    assert (network.passwords[0], network.hidden) == (password, hidden)
