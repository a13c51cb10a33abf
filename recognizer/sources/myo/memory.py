"""Remembers which armband is the patient's, so that a neighbour's is never taken."""

import json
import logging
import threading
from collections.abc import Sequence
from pathlib import Path

from myosphere_core.errors import UserError
from myosphere_core.files import write_atomically
from myosphere_core.settings import read_settings
from recognizer.sources.myo.faults import LinkError, LinkFault
from recognizer.sources.myo.link import NearbyArmband

VERSION = 1
_log = logging.getLogger(__name__)


class ArmbandMemory:
    """The address of the patient's armband, kept in a file. Any thread may use it.

    Each link has its own address, since macOS hides the real one behind a UUID. A fault in the file never keeps anyone
    from playing: the address then lasts until the program ends.
    """

    def __init__(self, path: Path | None, chosen: str | None = None) -> None:
        self._lock = threading.Lock()
        self._path = path
        self._damaged = False
        self._chosen = _normal_address(chosen)
        self._addresses = self._load(path) if path else {}

    def choose(self, address: str | None) -> None:
        """Accept only this armband from now on; with None, forget and accept any."""
        with self._lock:
            self._chosen = _normal_address(address)
            if not self._chosen:
                self._store({})

    def wants(self, address: str) -> bool:
        """Tell whether this is the chosen armband or, if none is chosen, a remembered one."""
        with self._lock:
            return address == self._chosen if self._chosen else address in self._addresses.values()

    def knows(self, address: str) -> bool:
        """Tell whether this armband is remembered from an earlier connection."""
        with self._lock:
            return address in self._addresses.values()

    def pick(self, link: str, nearby: Sequence[NearbyArmband]) -> str:
        """Return the address to connect to. `nearby` lists the armbands nearest first."""
        if not nearby:
            raise LinkError(LinkFault.NO_ARMBAND)
        for armband in nearby:
            if self.wants(armband.address):
                return armband.address
        nearest = nearby[0].address
        with self._lock:
            # An address learnt over the other link counts too, unless one is a UUID and the other is not.
            comparable = any((":" in known) == (":" in nearest) for known in self._addresses.values())
            if self._chosen or link in self._addresses or comparable:
                raise LinkError(LinkFault.ONLY_OTHERS)
        return nearest

    def remember(self, link: str, address: str) -> None:
        """Note a working connection. A newly chosen armband replaces the old one on every link."""
        with self._lock:
            if self._chosen not in (None, address):
                return  # Another armband was chosen in the meantime.
            new = address not in self._addresses.values()
            kept = {} if new and self._chosen else self._addresses
            self._chosen = None
            self._store({**kept, link: address})

    def _load(self, path: Path) -> dict[str, str]:
        try:
            if not path.exists():
                return {}
            match read_settings(path):
                case {"version": int(version) | float(version)} if version > VERSION:
                    _log.warning("The armband file is from a newer Myosphere, and is left as it is.")
                    self._path = None
                    return {}
                case {"version": 1 | "1", "addresses": dict(found)} if all(isinstance(a, str) for a in found.values()):
                    return {
                        link.lower(): normal for link, address in found.items() if (normal := _normal_address(address))
                    }
            cause = "it needs a version number and addresses"
        except (UserError, OSError) as error:
            cause = str(error)
        _log.warning("%s cannot be read (%s), so the nearest armband will be taken.", path.name, cause)
        self._damaged = True
        return {}

    def _store(self, addresses: dict[str, str]) -> None:
        changed, self._addresses = addresses != self._addresses, addresses
        if not (changed and self._path):
            return
        try:
            if self._damaged and self._path.is_file():
                self._path.replace(self._path.with_name(self._path.name + ".damaged"))
            self._damaged = False
            write_atomically(self._path, json.dumps({"version": VERSION, "addresses": addresses}, indent=2).encode())
        except (UserError, OSError) as error:
            _log.warning("The armband cannot be remembered: %s", error)


def _normal_address(address: str | None) -> str | None:
    text = (address or "").strip().upper()
    # Windows and Myo Connect write addresses with dashes. A macOS UUID has only four.
    return (text.replace("-", ":") if text.count("-") == 5 else text) or None
