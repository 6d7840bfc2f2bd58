"""An OpenSSH server of the test's own: on loopback, with keys that are thrown away."""

import os
import shutil
import socket
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.support.hosts import PATIENCE
from tests.support.terminal import terminal
from tui.host.terms import user_name

SSHD = shutil.which("sshd", path=f"{os.environ.get('PATH', '')}:/usr/sbin:/usr/local/sbin")


class Server:
    def __init__(self, folder):
        self.folder, self.port = folder, 0
        self.host_key = self._key("host")

    def _key(self, name):
        path = self.folder / name
        subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", path], check=True)
        return path.with_suffix(".pub").read_text()

    def authorise(self, name, options=""):
        with (self.folder / "authorized_keys").open("a") as file:
            file.write(f"{options} {self._key(name)}".lstrip())

    def client(self, key):
        """The arguments for `ssh`. Nothing of the user's own is read, and no agent is asked."""
        known = self.folder / "known_hosts"
        known.write_text(f"[127.0.0.1]:{self.port} {self.host_key}")
        options = "BatchMode=yes", "IdentitiesOnly=yes", "IdentityAgent=none"
        options += f"UserKnownHostsFile={known}", "StrictHostKeyChecking=yes"
        login = "-i", self.folder / key, "-p", self.port, f"{user_name(os.geteuid())}@127.0.0.1"
        return ["-F", os.devnull, *(f"-o{each}" for each in options), *map(str, login)]

    def terminal(self, key, *command):
        return terminal("-t", *self.client(key), *command, command="ssh", size=(100, 36))

    def start(self, variables):
        """None if someone else took the port first."""
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        settings = {
            "ListenAddress": f"127.0.0.1:{self.port}",
            "HostKey": self.folder / "host",
            "AuthorizedKeysFile": self.folder / "authorized_keys",
            "AuthenticationMethods": "publickey",
            "SetEnv": " ".join(f'"{name}={value}"' for name, value in variables.items()),
            "UsePAM": "yes" if _root_is_locked() else "no",
            "PidFile": "none",
            **dict.fromkeys(("StrictModes", "PermitUserRC", "PrintLastLog"), "no"),
            "DisableForwarding": "yes",
        }
        config = self.folder / "sshd_config"
        config.write_text("".join(f"{name} {value}\n" for name, value in settings.items()))
        process = subprocess.Popen([SSHD, "-De", "-f", config], stderr=subprocess.PIPE, text=True)
        said = ""
        for line in process.stderr:
            if "Server listening" in line:
                return process
            said += line
        process.communicate()
        assert "Address already in use" in said, said
        return None


def _root_is_locked():
    """Without PAM, sshd takes a locked password to mean a locked account."""
    shadow = Path("/etc/shadow")
    return os.geteuid() == 0 and shadow.exists() and "\nroot:!" in f"\n{shadow.read_text()}"


@contextmanager
def sshd(folder):
    """Its logins have the test's XDG folders."""
    if not (SSHD and shutil.which("ssh") and shutil.which("ssh-keygen")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("OpenSSH's sshd is not installed")
    if os.geteuid() == 0 and Path("/run").is_dir():
        # Root's sshd insists on this empty folder, which only its service would have made.
        Path("/run/sshd").mkdir(0o755, exist_ok=True)
    passed = ("XDG_STATE", "XDG_DATA", "XDG_CONFIG", "XDG_CACHE", "PYTHON")
    variables = {name: value for name, value in os.environ.items() if name.startswith(passed)}
    server = Server(folder)
    process = next(filter(None, (server.start(variables | {"LANG": "C.UTF-8"}) for _ in range(5))))
    try:
        yield server
    finally:
        process.terminate()
        process.wait(PATIENCE)
        process.stderr.close()
