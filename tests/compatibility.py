"""Decides whether a released line of promises.txt still holds. `promises.py` lists what the present code offers."""

import argparse
import ast
import importlib
import importlib.util
import inspect
import runpy
import sys
from contextlib import redirect_stdout
from inspect import Parameter
from pathlib import Path
from unittest import mock

POSITIONAL = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
VARIADIC = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)


def broken(promised, today):
    """The promised lines that do not hold, each with the reason. What today adds is no fault."""
    offered = {subject: detail for subject, _, detail in (line.partition(": ") for line in today)}
    found = []
    for line in promised:
        subject, _, old = line.partition(": ")
        if subject.startswith("program "):
            reason = _program_break(*subject.split()[1:])
        elif subject not in offered:
            reason = "it is gone"
        elif old.startswith("("):
            reason = _signature_break(_read_signature(old), _read_signature(offered[subject]))
        else:
            reason = _facts_break(_read_facts(old), _read_facts(offered[subject]))
        if reason:
            found.append(f"{line}  <- {reason}")
    return found


def _read_signature(text):
    namespace = {}
    exec(f"def function{text}: ...", namespace)
    return list(inspect.signature(namespace["function"]).parameters.values())


def _signature_break(old, new):
    """Why a call that suited the old parameters might fail, or mean something else, with the new ones."""
    by_name, kept = {each.name: each for each in new}, set()
    for place, was in enumerate(old):
        if was.kind in VARIADIC:
            if was.kind not in [each.kind for each in new]:
                return f"`{was}` is gone"
            continue
        in_place = new[place] if place < len(new) and new[place].kind in POSITIONAL else None
        now = in_place if was.kind == Parameter.POSITIONAL_ONLY else by_name.get(was.name)
        if now is None or now.kind in VARIADIC:
            return f"`{was.name}` is gone"
        if was.kind in POSITIONAL and now is not in_place:
            return f"`{was.name}` has lost its position"
        if now.kind == Parameter.POSITIONAL_ONLY != was.kind:
            return f"`{was.name}` can no longer be given by name"
        if was.default is not Parameter.empty and now.default is Parameter.empty:
            return f"`{was.name}` has become required"
        if was.default not in (Parameter.empty, ..., now.default):
            return f"the default of `{was.name}` has changed"
        kept.add(now.name)
    added = [each for each in new if each.name not in kept and each.kind not in VARIADIC]
    return next((f"`{each.name}` is new and required" for each in added if each.default is Parameter.empty), "")


def _read_facts(text):
    return {each.arg: ast.literal_eval(each.value) for each in ast.parse(f"f({text})", mode="eval").body.keywords}


def _facts_break(old, new):
    """A limit may be widened or dropped, and every other promised fact must stay as it is."""
    is_kept = {
        "requires": lambda was, now: set(now) <= set(was),
        "choices": lambda was, now: was is not None and set(was) <= set(now),
        "least": lambda was, now: was is not None and now <= was,
        "most": lambda was, now: was is not None and now >= was,
    }
    changed = [name for name in is_kept if name in new and not is_kept[name](old.get(name), new[name])]
    changed += [name for name in old if name not in (*is_kept, "holds") and new.get(name) != old[name]]
    if not set(old.get("holds", ())) <= set(new.get("holds", ())):
        changed.append("holds")
    return ", ".join(f"`{name}` is now {new.get(name)!r}" for name in changed)


class _Parsed(BaseException):
    """Stops a program once it has accepted its arguments, and before it does any work."""


def _program_break(module, *words):
    """Why `python -m module words` would not start. The program's work is never run."""
    parse = argparse.ArgumentParser.parse_args

    def parse_and_stop(parser, *_):
        parse(parser, words)
        raise _Parsed

    try:
        if not (spec := importlib.util.find_spec(module)):
            return "it is gone"
        source = Path(spec.origin).read_text("utf-8")
        if '__name__ == "__main__"' not in source:
            return "it no longer runs as a program"
        if ".parse_args(" in source:
            with mock.patch.object(argparse.ArgumentParser, "parse_args", parse_and_stop), redirect_stdout(sys.stderr):
                runpy.run_path(spec.origin, run_name="__main__")
        elif main := runpy.run_path(spec.origin).get("main"):
            inspect.signature(main).bind(*words)
    except _Parsed:
        pass
    except ImportError as error:
        return f"it cannot be imported ({error})"
    except (SystemExit, TypeError):
        return "it refuses these arguments"
    return ""
