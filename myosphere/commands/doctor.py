import json
from typing import Annotated

import typer

from myosphere.options import AddressOption, GloveOption, JsonOption, PortOption, SourceOption, make_source


def doctor(
    wait: Annotated[float, typer.Option(min=0, help="Seconds to look for the armband.")] = 10.0,
    source: SourceOption = "auto",
    port: PortOption = None,
    address: AddressOption = None,
    glove: GloveOption = None,
    as_json: JsonOption = False,
) -> None:
    """Check the data, the computer, the armband and the glove, and name the remedy for each problem."""
    from myosphere.doctor import computer, data, devices
    from myosphere.doctor.findings import Check, examine

    checks: dict[str, Check] = {
        "data": data.log,
        "disk": data.disk,
        "backups": data.backups,
        "calibrations": data.calibrations,
        "levels": data.levels,
        "errors": data.errors,
        "shortcut": computer.shortcut,
        "sound": computer.sound,
        "display": computer.display,
        "recognizer": computer.recognizer,
        "armband": lambda: devices.armband(make_source(source, port, address), wait),
        "glove": lambda: devices.glove(glove),
    }
    results: dict[str, dict[str, object]] = {}
    for name, check in checks.items():
        found = examine(check)
        typer.echo(f"{'ok     ' if found.ok else 'PROBLEM'}  {name}: {' '.join(found.facts)}".rstrip())
        results[name] = {"ok": found.ok, "detail": found.detail}
        for problem in found.problems:
            typer.echo(f"           {problem.cause}\n           Remedy: {problem.remedy}")
        if found.problems:
            results[name]["remedies"] = [problem.remedy for problem in found.problems]
    if as_json:
        typer.echo(json.dumps(results))
