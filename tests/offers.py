"""What a version offers to programs, as a table that a later version can be held to.

Each offer has a name, such as `route /samples/new/`, and arguments: "required" or "optional" by their names.
A Python argument that can be given by position has that position too.
"""

import argparse
import ast
import inspect
import json
import re
from enum import Enum
from importlib import import_module
from pathlib import Path

from django.urls import URLResolver, get_resolver

import labapp
from labapp import cli

ROOT = Path(labapp.__file__).parent.parent
REQUIRED, OPTIONAL = "required", "optional"
PYTHON = "python "


def offers():
    return dict(sorted({**for_callers(), **{PYTHON + name: arguments_of(name) for name in _python_names()}}.items()))


def for_callers():
    """All but Python's names."""
    return {**dict(_routes(get_resolver())), **dict(_api()), **dict(_commands()), **dict(_settings())}


def as_text(table):
    return "{\n" + ",\n".join(f" {json.dumps(name)}: {json.dumps(each)}" for name, each in table.items()) + "\n}\n"


def breaks(released, today):
    """In words, each way in which a program that was written against `released` could fail `today`."""
    for name, then in released.items():
        if (now := today.get(name)) is None:
            yield f"{name} is gone"
            continue
        for argument in then.keys() - now.keys():
            yield f"{name} has lost {argument}"
        for argument, need in now.items():
            before = then.get(argument, OPTIONAL)
            if need.startswith(REQUIRED) and not before.startswith(REQUIRED):
                yield f"{name} now requires {argument}"
            elif _position(before) not in ("", _position(need)):
                yield f"{name} has moved {argument}"


def _position(need):
    return need.partition(" at ")[2]


def _routes(resolver, prefix="/", namespace=""):
    for each in resolver.url_patterns:
        route = prefix + str(each.pattern)
        if isinstance(each, URLResolver):
            yield from _routes(each, route, f"{each.namespace}:" if each.namespace else namespace)
        elif each.name:
            yield f"route {route} ({namespace}{each.name})", {}


def _api():
    from labapp.api.routes import api

    schema = json.loads(json.dumps(api.get_openapi_schema(path_prefix="/api/v1/")))
    for name, shape in schema["components"]["schemas"].items():
        if "enum" in shape:
            yield f"api values of {name}", dict.fromkeys(shape["enum"], OPTIONAL)
    for path, operations in schema["paths"].items():
        for method, operation in operations.items():
            name = f"api {method.upper()} {path}"
            yield name, {each["name"]: _need(each.get("required")) for each in operation.get("parameters", [])}
            for body in operation.get("requestBody", {}).get("content", {}).values():
                yield from _keys(f"{name} takes", body["schema"], schema, is_sent=True)
            for status, answer in operation["responses"].items():
                for body in answer.get("content", {}).values() if status.startswith("2") else ():
                    yield from _keys(f"{name} {status} gives", body["schema"], schema, is_sent=False)
    yield from _keys("api errors give", {"$ref": "/Problem"}, schema, is_sent=False)


def _keys(name, shape, schema, *, is_sent):
    """An offer for each object at any depth. A key of an answer asks nothing of the caller."""
    if "$ref" in shape:
        shape = schema["components"]["schemas"][shape["$ref"].rpartition("/")[2]]
    if "discriminator" in shape:
        for kind, reference in shape["discriminator"]["mapping"].items():
            yield from _keys(f"{name}({kind})", {"$ref": reference}, schema, is_sent=is_sent)
        return
    within = [*shape.get("anyOf", ()), *shape.get("allOf", ()), shape.get("items"), shape.get("additionalProperties")]
    for each in within:
        if isinstance(each, dict):
            yield from _keys(name, each, schema, is_sent=is_sent)
    if properties := shape.get("properties"):
        yield name, {key: _need(is_sent and key in shape.get("required", ())) for key in properties}
        for key, each in properties.items():
            yield from _keys(f"{name} {key}", each, schema, is_sent=is_sent)


def _need(is_required):
    return REQUIRED if is_required else OPTIONAL


def _commands():
    for name in cli.COMMANDS:
        parser, arguments = argparse.ArgumentParser(add_help=False), {}
        import_module(f"labapp.commands.{name}").add_arguments(parser)
        positional = [each for each in parser._actions if not each.option_strings]
        for each in parser._actions:
            for flag in each.option_strings or [f"argument {positional.index(each) + 1}"]:
                arguments[flag] = _need(each.required and each.nargs != "*")
                arguments |= {f"{flag} {choice}": OPTIONAL for choice in each.choices or ()}
        yield f"command {name}", arguments


def _settings():
    for path in ROOT.glob("labapp/**/*.py"):
        for name in re.findall(r'"(CHAINLAB_[A-Z_]+|DATABASE_URL)"', path.read_text()):
            yield f"setting {name}", {}
    from labapp.accounts.models import Lab

    yield "settings of a lab", {field.name: OPTIONAL for field in Lab._meta.fields}


def _python_names():
    """As `module:name`, with the methods and members of each class."""
    defined, names = {}, set()
    for path in sorted(ROOT.glob("labapp/**/*.py")):
        parts = path.relative_to(ROOT).with_suffix("").parts
        module, own = ".".join(parts).removesuffix(".__init__"), _public_names(path)
        if "__all__" in path.read_text():
            names |= {f"{module}:{name}" for name in getattr(import_module(module), "__all__", ())}
        if "actions" in parts:
            names |= {f"{module}:{name}" for name in own}
        for name in own:
            defined.setdefault(name, []).append(module)
    names |= set(_in_the_docs(defined))
    return names | {f"{name}.{member}" for name in names for member in _members(_found(name))}


def _public_names(path):
    names = []
    for node in ast.parse(path.read_text()).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.append(node.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            names += [each.id for each in targets if isinstance(each, ast.Name)]
    return [name for name in names if not name.startswith("_") and name != "logger"]


def _in_the_docs(defined):
    """Full names and imports anywhere; bare ones in the page for developers, where only one module has them."""
    for page in (ROOT / "README.md", *ROOT.glob("docs/**/*.md")):
        text = page.read_text()
        for module, name in re.findall(r"\b(labapp(?:\.\w+)+)\.(\w+)", text):
            if module in defined.get(name, ()):
                yield f"{module}:{name}"
        for module, listed in re.findall(r"from (labapp[\w.]*) import ([\w, ]+)", text):
            yield from (f"{module}:{name.strip()}" for name in listed.split(","))
        for name in re.findall(r"`@?(?:\w+\.)?(\w+)(?:\(\))?`", text) if page.name == "architecture.md" else ():
            is_a_file = any((ROOT / folder / name).exists() for folder in ("labapp", "scripts"))
            if len(defined.get(name, ())) == 1 and not is_a_file:
                yield f"{defined[name][0]}:{name}"


def _members(thing):
    if not inspect.isclass(thing):
        return []
    ours = [each for each in thing.__mro__ if each.__module__.startswith("labapp")]
    return [name for each in ours for name in vars(each) if not name.startswith("_") and name != "model_config"]


def _found(name):
    module, _colon, path = name.partition(":")
    thing = import_module(module)
    for step in path.split("."):
        thing = getattr(thing, step)
    return thing


def arguments_of(name):
    """None where the name leads nowhere. A name that has moved still counts while it can be imported as before."""
    try:
        thing = _found(name)
    except (ImportError, AttributeError):
        return None
    is_ours = getattr(thing, "__module__", "").startswith("labapp")
    if not (is_ours and callable(thing)) or (inspect.isclass(thing) and issubclass(thing, Enum)):
        return {}
    try:
        parameters = inspect.signature(thing).parameters.values()
    except ValueError:  # an exception that takes what Python's own take
        return {}
    arguments = {}
    for position, each in enumerate(parameters, 1):
        if each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            arguments["*" if each.kind is each.VAR_POSITIONAL else "**"] = OPTIONAL
        else:
            place = "" if each.kind is each.KEYWORD_ONLY else f" at {position}"
            arguments[each.name] = _need(each.default is each.empty) + place
    return arguments
