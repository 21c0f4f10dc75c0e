"""Starting the Streamlit server."""

import socket

from streamlit.web import cli

from wavecore.locations import APP_FOLDER


def serve(address: str, port: int | None, *, open_browser: bool) -> None:
    """Serve the app until interrupted. Its other settings stand beside ``app.py``."""
    options = {"server.address": address, "server.port": port}
    if not open_browser:
        options["server.headless"] = "true"
    if address in ("0.0.0.0", "::"):
        # Without a name to print, Streamlit asks an outside service for this machine's address.
        options["browser.serverAddress"] = socket.gethostname()
    flags = [f"--{name}={value}" for name, value in options.items() if value is not None]
    cli.main(["run", str(APP_FOLDER / "app.py"), *flags], prog_name="wavecore")
