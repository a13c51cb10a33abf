"""Helpers that send, compare and alter hand-over files."""

import json

from clinic.handover import envelope, import_log_file, write_log_file


def send(source, patient, target, folder):
    return import_log_file(target, write_log_file(source, patient, folder))


def dump(store):
    with store.database.reading() as connection:
        return list(connection.iterdump())


def rewrite(path, kind, change):
    """Changes the file's JSON, and gives it a checksum that fits."""
    header, lines = envelope.unpack(path, kind)
    parts = [json.loads(line) for line in lines]
    change(parts)
    path.write_bytes(envelope.pack(kind, header.patient_id, [json.dumps(part).encode() for part in parts]))
