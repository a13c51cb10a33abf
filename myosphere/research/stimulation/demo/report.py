"""A run of the bench as one self-contained page, in the style of the clinic's reports."""

import base64
from dataclasses import replace

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined

from game.hand.pose import DIGITS
from myosphere.research.stimulation import hand
from myosphere.research.stimulation.demo import plots
from myosphere.research.stimulation.demo.chain import Run, overall
from myosphere.research.stimulation.demo.drawing import photograph
from myosphere.research.stimulation.demo.movements import NAMES, pose_of
from myosphere.research.ten_movements.models import BEST

_PICTURED_S = 2.0
_TURNED = 25  # Degrees. A bend shows best from the side.


def render(run: Run) -> str:
    column = run.shown[0]
    joint = int(run.trial.amplitudes[:, column].sum(axis=0).argmax())
    step = round(_PICTURED_S * hand.RATE_HZ)
    poses = [
        replace(pose_of(run.answers[shown]), joints=tuple(angles[step, shown]), forearm_rotation=_TURNED)
        for shown in run.shown
        for angles in run.trial.hands.values()
    ]
    loader = ChoiceLoader([PackageLoader("myosphere.research.stimulation.demo", "."), PackageLoader("clinic.reports")])
    templates = Environment(loader=loader, autoescape=True, undefined=StrictUndefined)
    templates.filters["base64"] = lambda content: base64.b64encode(content).decode()
    return templates.get_template("bench.html").render(
        run=run,
        names=NAMES,
        model=BEST,
        example=column,
        joint=f"{('base', 'middle', 'tip')[joint % 3]} joint of the {DIGITS[joint // 3]}{' finger' * (joint > 2)}",
        pictured_s=_PICTURED_S,
        pictures=photograph(poses),
        overall=overall,
        plots={
            "emg": plots.emg(run, column),
            "response": plots.response(run, column, joint),
            "controllers": plots.controllers(run),
            "signal": plots.signal(run.trial.amplitudes[:, column, joint]),
        },
    )
