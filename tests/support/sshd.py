"""An OpenSSH server of the test's own: on loopback, with keys that are thrown away."""

import grp
import os
import pty
import shutil
import socket
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.support.command import leverframe
from tests.support.hosts import PATIENCE, eventually
from tests.support.terminal import terminal
from tui.host.shift_settings import user_name

SSHD = shutil.which("sshd", path=f"{os.environ.get('PATH', '')}:/usr/sbin:/usr/local/sbin")


class Server:
    def __init__(self, folder):
        self.folder, self.port, self.log = folder, 0, folder / "log"
        self.host_key = self._key("host")

    def _key(self, name):
        path = self.folder / name
        subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", path], check=True)
        return path.with_suffix(".pub").read_text()

    def authorise(self, name, options=""):
        with (self.folder / "authorized_keys").open("a") as file:
            file.write(f"{options} {self._key(name)}".lstrip())

    def enrol(self, name):
        """As a teacher does."""
        self._key(name)
        done = leverframe("class", "enrol", name, self.folder / f"{name}.pub")
        with (self.folder / "authorized_keys").open("a") as file:
            file.write(done.stdout)

    def client(self, key):
        """The arguments for `ssh`. Nothing of the user's own is read, and no agent is asked."""
        known = self.folder / "known_hosts"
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
            "MaxStartups": "50",
            "PidFile": "none",
            **dict.fromkeys(("StrictModes", "PermitUserRC", "PrintLastLog"), "no"),
            "DisableForwarding": "yes",
        }
        (self.folder / "known_hosts").write_text(f"[127.0.0.1]:{self.port} {self.host_key}")
        config = self.folder / "sshd_config"
        config.write_text("".join(f"{name} {value}\n" for name, value in settings.items()))
        with self.log.open("w") as log:
            process = subprocess.Popen([SSHD, "-De", "-f", config], stderr=log)
        eventually(lambda: "listening" in self.log.read_text() or process.poll() is not None)
        if process.poll() is None:
            return process
        assert "Address already in use" in self.log.read_text(), self.log.read_text()
        return None


def _root_is_locked():
    """Without PAM, sshd takes a locked password to mean a locked account."""
    shadow = Path("/etc/shadow")
    return os.geteuid() == 0 and shadow.exists() and "\nroot:!" in f"\n{shadow.read_text()}"


def _can_give_terminals():
    """sshd hands each to the group `tty`. All but a few containers create them so."""
    ours, theirs = pty.openpty()
    try:
        os.fchown(theirs, -1, grp.getgrnam("tty").gr_gid)
    except KeyError:
        pass
    except PermissionError:
        return False
    finally:
        os.close(ours)
        os.close(theirs)
    return True


@contextmanager
def sshd(folder):
    """Its logins have the test's XDG folders."""
    do_without = pytest.fail if os.environ.get("CI") else pytest.skip
    if not (SSHD and shutil.which("ssh") and shutil.which("ssh-keygen")):
        do_without("OpenSSH's sshd is not installed")
    if not _can_give_terminals():
        do_without("only root's sshd can give a terminal here: /dev/pts is mounted without gid=5")
    if os.geteuid() == 0 and Path("/run").is_dir():
        # Root's sshd insists on this empty folder, which only its service would have made.
        Path("/run/sshd").mkdir(0o755, exist_ok=True)
    passed = ("XDG_STATE", "XDG_DATA", "XDG_CONFIG", "XDG_CACHE", "PYTHON")
    variables = {name: value for name, value in os.environ.items() if name.startswith(passed)}
    server = Server(folder)
    process = next(filter(None, (server.start(variables | {"LANG": "C.UTF-8"}) for _ in range(5))))
    server.pid = process.pid
    try:
        yield server
    finally:
        process.terminate()
        process.wait(PATIENCE)
        print(server.log.read_text())  # It is shown if the test has failed.
