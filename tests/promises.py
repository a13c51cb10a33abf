"""Lists what Myosphere promises to programs and scripts, and finds the released promises that no longer hold.

    python -m tests.promises today    prints a line for everything that the present code offers
    python -m tests.promises new      prints only the lines that promises.txt lacks, for a release to append
    python -m tests.promises broken   prints each line of promises.txt that the present code breaks

A line is `KIND SUBJECT`, or `KIND SUBJECT: DETAIL`. The heading of promises.txt explains the kinds.
"""

import argparse
import ast
import dataclasses
import enum
import importlib
import importlib.util
import inspect
import re
import sys
import tempfile
import textwrap
import typing
from collections.abc import Callable
from functools import cache, cached_property
from inspect import Parameter
from pathlib import Path

import typer
from pydantic import BaseModel

import myosphere.cli
from clinic.web.app import create_app
from clinic.web.context import PageContext
from tests.compatibility import broken

RECORD = Path(__file__).with_suffix(".txt")
PACKAGES = ("clinic", "exo", "game", "myosphere", "myosphere_core", "recognizer")
SPECIAL_METHODS = ("__call__", "__contains__", "__enter__", "__exit__", "__getitem__", "__iter__", "__len__")


def released_lines():
    return [line for line in RECORD.read_text("utf-8").splitlines() if line and not line.startswith("#")]


def todays_lines(*, every_way=False):
    """A public class is listed under its own name. With `every_way` it is also listed wherever it is handed out.

    The record is compared with the longer list, so that a private class can be made public.
    """
    root = Path(myosphere.__file__).parents[1]
    modules = public_modules(root)
    public = [getattr(module, name) for module in modules for name in module.__all__]
    lines = [line for module in modules for line in module_lines(module, () if every_way else public)]
    lines += command_lines(typer.main.get_command(myosphere.cli.app), "myosphere")
    with tempfile.TemporaryDirectory() as folder:
        lines += route_lines(create_app(PageContext(Path(folder), dict), token="unused"))
    pages = [root / "README.md", *sorted((root / "docs").glob("*.md"))]
    lines += sorted({line for page in pages for line in program_lines(page.read_text("utf-8"))})
    return list(dict.fromkeys(lines))


def public_modules(root):
    files = [file for package in PACKAGES for file in (root / package).rglob("__init__.py")]
    names = [".".join(file.parent.relative_to(root).parts) for file in files if b"__all__" in file.read_bytes()]
    return [importlib.import_module(name) for name in sorted(names)]


def _line(kind, subject, **facts):
    detail = ", ".join(f"{name}={value!r}" for name, value in facts.items() if value is not None)
    return f"{kind} {subject}: {detail}" if detail else f"{kind} {subject}"


def _is_simple(value):
    """Whether the value can be written in the record, and read back as the same."""
    try:
        return ast.literal_eval(repr(value)) == value
    except (ValueError, SyntaxError):
        return False


# Python names


def module_lines(module, stop_at=()):
    """The names in the module's `__all__`, with their members and those of the objects that they hand out.

    Handed-out objects of the classes in `stop_at` are left out.
    """
    for name in module.__all__:
        value, subject = getattr(module, name), f"{module.__name__}.{name}"
        yield _line("name", subject, value=value if isinstance(value, str | int | float) else None)
        if isinstance(value, tuple):
            yield _line("constant", subject, holds=value)
        elif inspect.isclass(value):
            if not issubclass(value, Exception) and typing.Protocol not in value.__bases__:
                yield f"function {subject}: {_parameters(value)}"
            yield from _member_lines(value, subject, (*stop_at, value))
        elif callable(value):
            yield f"function {subject}: {_parameters(value)}"
            yield from _handed_out_lines(_hints(value).get("return"), f"{subject}()", stop_at)


def _parameters(function, skip=0):
    """The signature without its types. A default that is not a simple value is written as `...`."""
    parameters = []
    for each in list(inspect.signature(function).parameters.values())[skip:]:
        keeps_default = each.default is Parameter.empty or _is_simple(each.default)
        parameters.append(each.replace(annotation=Parameter.empty, default=each.default if keeps_default else ...))
    return str(inspect.Signature(parameters)).replace("=Ellipsis", "=...")


def _member_lines(cls, subject, seen):
    owners = [owner for owner in reversed(cls.__mro__) if _is_ours(owner)]
    attributes = {name: found for owner in owners for name, found in _attributes(owner).items()}
    methods = {}
    for name in {name for owner in owners for name in vars(owner)}:
        member = inspect.getattr_static(cls, name, None)
        if isinstance(member, property):
            attributes[name] = _hints(member.fget).get("return"), member.fset is not None
        elif isinstance(member, cached_property):
            attributes[name] = _hints(member.func).get("return"), True
        elif inspect.isfunction(member) or isinstance(member, staticmethod | classmethod):
            methods[name] = member
        elif member is not None and not hasattr(BaseModel, name):
            attributes.setdefault(name, (None, False))
    places = {name: place for place, name in enumerate(getattr(cls, "_fields", ()), start=1)}  # A NamedTuple unpacks.
    for name, (hint, writable) in sorted(attributes.items()):
        if not name.startswith("_"):
            yield _line("attribute", f"{subject}.{name}", writable=writable or None, place=places.get(name))
            yield from _handed_out_lines(hint, f"{subject}.{name}", seen)
    for name, member in sorted(methods.items()):
        if name in SPECIAL_METHODS:
            yield f"special {subject}.{name}"
        elif not name.startswith("_"):
            function, is_method = getattr(cls, name), inspect.isfunction(member)
            yield f"{'method' if is_method else 'function'} {subject}.{name}: {_parameters(function, int(is_method))}"
            yield from _handed_out_lines(_hints(function).get("return"), f"{subject}.{name}()", seen)


def _handed_out_lines(hint, subject, seen):
    """An object of a private class is named by the way to reach it, so that its class may be renamed or moved."""
    for cls in _classes_in(hint):
        if cls not in seen:
            yield from _member_lines(cls, subject, (*seen, cls))


def _classes_in(hint):
    """Our own classes in a type hint, such as `Patient` in `list[Patient] | None`."""
    origin = typing.get_origin(hint) or hint
    if origin is Callable:
        return []
    inner = [cls for argument in typing.get_args(hint) for cls in _classes_in(argument)]
    return [origin, *inner] if inspect.isclass(origin) and _is_ours(origin) else inner


def _is_ours(cls):
    return cls.__module__.partition(".")[0] in PACKAGES


def _attributes(cls):
    """The class's own fields and what its methods assign to `self`, each with its type and whether it can be set."""
    is_frozen = (
        issubclass(cls, tuple)
        or (dataclasses.is_dataclass(cls) and cls.__dataclass_params__.frozen)
        or (issubclass(cls, BaseModel) and cls.model_config.get("frozen"))
    )
    found = {name: (hint, not is_frozen) for name, hint in _hints(cls).items() if not hasattr(BaseModel, name)}
    namespace = _namespace(sys.modules[cls.__module__])
    for method in ast.parse(textwrap.dedent(inspect.getsource(cls))).body[0].body:
        if isinstance(method, ast.FunctionDef):
            typed = {each.arg: each.annotation for each in ast.walk(method.args) if isinstance(each, ast.arg)}
            for name, source in _assignments_to_self(method):
                if not name.startswith("_") and found.get(name, (None,))[0] is None:
                    found[name] = _type_of(source, typed, namespace), True
    return found


def _assignments_to_self(method):
    """Each attribute's name, with its annotation if it has one, and otherwise with the assigned expression."""
    for node in ast.walk(method):
        pairs = []
        if isinstance(node, ast.AnnAssign):
            pairs = [(node.target, node.annotation)]
        for target in node.targets if isinstance(node, ast.Assign) else ():
            targets = getattr(target, "elts", [target])
            is_pairwise = isinstance(target, ast.Tuple) and isinstance(node.value, ast.Tuple)
            pairs += zip(targets, node.value.elts if is_pairwise else [node.value] * len(targets), strict=False)
        for target, source in pairs:
            if isinstance(target, ast.Attribute) and ast.unparse(target.value) == "self":
                yield target.attr, source


def _type_of(expression, typed_parameters, namespace):
    """The type of a parameter that is stored as it is, or else the outermost of our classes in the expression."""
    if isinstance(expression, ast.Name):
        expression = typed_parameters.get(expression.id) or expression
    named = (namespace.get(node.id) for node in ast.walk(expression) if isinstance(node, ast.Name))
    return next((cls for cls in named if inspect.isclass(cls) and _is_ours(cls)), None)


def _hints(value):
    namespace = _namespace(sys.modules[value.__module__]) if value.__module__ in sys.modules else {}
    if inspect.isclass(value):
        annotations = inspect.get_annotations(value)
        value = type(value.__name__, (), {"__annotations__": annotations, "__module__": value.__module__})
    return typing.get_type_hints(value, namespace, namespace)


@cache
def _namespace(module):
    """The module's names, with those that it imports only for type checking."""
    namespace = dict(vars(module))
    for node in ast.parse(inspect.getsource(module)).body:
        if isinstance(node, ast.If) and ast.unparse(node.test).endswith("TYPE_CHECKING"):
            exec(compile(ast.Module(node.body, []), module.__name__, "exec"), namespace)
    return namespace


# Commands, routes and programs


def command_lines(command, subject):
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    options = [each for each in command.params if each.param_type_name == "option"]
    required = [f"argument {place}" for place, each in enumerate(arguments, start=1) if each.required]
    required += [each.opts[0] for each in options if each.required]
    runs_alone = getattr(command, "invoke_without_command", True)
    yield _line("command", subject, requires=(*required, *(() if runs_alone else ("a subcommand",))))
    for place, each in enumerate(arguments, start=1):
        yield _line("argument", f"{subject} {place}", name=each.name, **_value_facts(each))
    for each in options:
        for spelling in (*each.opts, *each.secondary_opts):
            yield _line("option", f"{subject} {spelling}", **_value_facts(each))
    context = typer.Context(command)
    for spelling in command.context_settings.get("help_option_names", ()):
        yield _line("option", f"{subject} {spelling}", takes="nothing")
    for name in sorted(command.list_commands(context)) if hasattr(command, "list_commands") else ():
        yield from command_lines(command.get_command(context, name), f"{subject} {name}")


def _value_facts(parameter):
    hint = parameter.type_descriptor.annotation
    hint = typing.get_args(hint)[0] if typing.get_origin(hint) is list else hint
    choices = typing.get_args(hint) if typing.get_origin(hint) is typing.Literal else None
    if isinstance(hint, enum.EnumType):
        choices = tuple(each.value for each in hint)
    default = parameter.default.value if isinstance(parameter.default, enum.Enum) else parameter.default
    return {
        "takes": {bool: "nothing", int: "integer", float: "number"}.get(hint, "text"),
        "many": parameter.multiple or parameter.nargs != 1 or None,
        "choices": choices,
        "least": parameter.min,
        "most": parameter.max,
        "default": default if _is_simple(default) else None,
    }


def route_lines(app):
    """A variable part of an address is written by its type, because a browser never sees its name."""
    lines = []
    for rule in app.url_map.iter_rules():
        address = re.sub(r"<(?:([^:>]+):)?\w+>", lambda variable: f"<{variable[1] or 'string'}>", rule.rule)
        addresses = [address]
        if choice := re.search(r"<any\((.*?)\)>", address):
            addresses = [address.replace(choice[0], word.strip()) for word in choice[1].split(",")]
        lines += [f"route {each} {method}" for each in addresses for method in rule.methods - {"HEAD", "OPTIONS"}]
    return sorted(lines)


def program_lines(page):
    """Each `python -m` line in a page of the manual, with its optional parts written out."""
    for line in re.findall(r"python -m ([^`#\n]*)", page):
        yield "program " + " ".join(line.replace("[", "").replace("]", "").split())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("what", choices=["today", "new", "broken"])
    what = parser.parse_args().what
    lines = todays_lines(every_way=what == "broken")
    if what == "new":
        released = set(released_lines())
        lines = [line for line in lines if line not in released]
    elif what == "broken":
        lines = broken(released_lines(), lines)
    sys.stdout.writelines(f"{line}\n" for line in lines)
    sys.exit(what == "broken" and bool(lines))
