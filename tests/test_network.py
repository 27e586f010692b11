"""No test reaches for the network."""

import socket

import pytest


def test_a_connection_is_refused_and_noted(no_network):
    with socket.create_server(("127.0.0.1", 0)) as ours, socket.socket() as client:
        for attempt in (client.connect, socket.create_connection):
            with pytest.raises(OSError, match="do not use the network"):
                attempt(ours.getsockname())
    assert len(no_network) == 2
    no_network.clear()


def test_the_plugin_that_downloads_scripts_is_not_loaded(pytestconfig):
    plugins = pytestconfig.pluginmanager.get_plugins()
    assert not [one for one in plugins if getattr(one, "__name__", "").startswith("approvaltests")]
