"""The host's end of the cable."""

from exo.link.link import Drive, Hello, Link, Report
from exo.link.transport import SerialTransport, Transport, glove_ports

__all__ = ["Drive", "Hello", "Link", "Report", "SerialTransport", "Transport", "glove_ports"]
