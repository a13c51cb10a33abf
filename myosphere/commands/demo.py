"""`myosphere demo` has a scripted player calibrate and play. The script is in `myosphere/demo/`."""

import json
from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

import typer

from myosphere.data_folder import data_folder, known_or_new_patient, open_store
from myosphere.options import JsonOption, ModelOption, PatientOption
from myosphere_core.errors import UserError


def demo(
    replay: Annotated[
        Path | None, typer.Option(metavar="DIR", help="One sitting of myo-readings. Without it, the simulated arm.")
    ] = None,
    level: Annotated[str | None, typer.Option(metavar="ID", help="A level's id or file, or `all`.")] = None,
    patient: PatientOption = "Demo",
    headless: Annotated[bool, typer.Option("--headless", help="No window, and faster than real time.")] = False,
    screenshots: Annotated[Path | None, typer.Option(metavar="DIR", help="Save pictures and the report here.")] = None,
    seed: Annotated[int, typer.Option(min=0, help="For the player's reactions and the simulated arm.")] = 0,
    model: ModelOption = "personal",
    glove: Annotated[
        str | None, typer.Option(metavar="sim|sim:soft|sim:linear", help="A simulated glove assists.")
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """A scripted player calibrates and plays, through EMG alone."""
    from clinic import write_report
    from clinic.log.folder import DEMO
    from game.levels import shipped_levels
    from game.session.catalogue import named_level
    from myosphere.demo.arms import replayed_arm, simulated_arm
    from myosphere.demo.display import open_display
    from myosphere.demo.script import DemoScript
    from recognizer.published.catalogue import require_model

    require_model(model)
    if glove not in (None, "sim", "sim:soft", "sim:linear"):
        raise UserError("A script must not move a real glove. Choose --glove sim:soft or sim:linear.")
    levels = shipped_levels() if level == "all" else [named_level(data_folder(), level or shipped_levels()[0].id)]
    demo_arm = replayed_arm(replay) if replay else simulated_arm(seed)
    with ExitStack() as stack:
        store = stack.enter_context(open_store())
        display = stack.enter_context(open_display(headless, screenshots))
        demo_patient = known_or_new_patient(store, patient)
        script = stack.enter_context(DemoScript(store, demo_patient, demo_arm, display, seed, model, glove))
        script.calibrate()
        rounds = []
        for each in levels:
            rounds.append(played := script.play(each))
            outcome = "reached the basket" if played.finished else "did not finish"
            typer.echo(f"{each.title}: {outcome} in {played.time:.0f} s, with {played.falls} fall(s).")
        report = (screenshots or data_folder() / DEMO) / "report.html"
        write_report(store, demo_patient, report)
    if screenshots:
        typer.echo(f"Pictures: {screenshots}")
    typer.echo(f"Report: {report}")
    if as_json:
        finished = [played for played in rounds if played.finished]
        clean = sum(played.falls == 0 for played in finished)
        result = {"rounds": len(rounds), "finished": len(finished), "finished_without_fall": clean}
        typer.echo(json.dumps(result | {"source": demo_arm.arm.kind, "report": str(report)}))
